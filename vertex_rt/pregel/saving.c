/* A checkpoint of a hand-written program, taken between supersteps: vertices, the edges of those
 * that have changed any, messages, aggregators and the rows written so far.
 *
 * master() may keep static variables. What it could read in each superstep, which is two counts and
 * the aggregators, is saved as its history, and it is run
 * through all of them again, with no effect but on those variables. */
#include "vertex_rt/checkpoint/checkpoint.h"
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/checkpoint/records.h"
#include "vertex_rt/pregel/pointers.h"
#include "vertex_rt/pregel/pregel.h"
#include "vertex_rt/store/merge.h"

#include <stdlib.h>

enum { IS_AWAKE = 1, HAS_EDGES = 2 };

static size_t id_words(VrtVertex vertex)
{
    return wire_value_words(worker()->space->head.ids[vertex], worker()->space->of_strings);
}

static VrtValue *put_id(VrtValue *to, VrtVertex vertex)
{
    return wire_put_value(to, worker()->space->head.ids[vertex], worker()->space->of_strings);
}

static VrtVertex take_vertex(const VrtValue **from)
{
    return space_vertex(worker()->space, wire_take_value(from, worker()->space->of_strings));
}

static VrtValue *put_bytes(VrtValue *to, const void *bytes, size_t size)
{
    to->i = (int64_t)size;
    if (size)
        memcpy(to + 1, bytes, size);
    return to + 1 + words_for(size);
}

/* ---- Saving ---- */

/* The id, flags, the value's size and bytes, and a count of edges with a target and a value each.
 */
static void save_vertex(Records *records, VrtVertex vertex, const void *value, size_t size)
{
    const Node *node = node_at(vertex);
    size_t edges = node->has_changed ? node->edge_count : 0;
    size_t words = id_words(vertex) + 3 + words_for(size) + edges;
    for (size_t edge = 0; edge < edges; edge++)
        words += id_words(node->targets[edge]);
    VrtValue *to = put_id(records_reserve(records, words), vertex);
    to++->i = (node->awake ? IS_AWAKE : 0) | (node->has_changed ? HAS_EDGES : 0);
    to = put_bytes(to, value, size);
    to++->i = (int64_t)edges;
    for (size_t edge = 0; edge < edges; edge++) {
        to = put_id(to, node->targets[edge]);
        to++->f = node->values ? node->values[edge] : 1;
    }
}

static void save_by_program(Records *records, VrtVertex vertex)
{
    char *bytes = NULL;
    size_t size = 0;
    FILE *to = open_memstream(&bytes, &size);
    if (to)
        pregel_spec.program.save_value(to, value_of(vertex));
    if (!to || fclose(to) != 0)
        vrt_fail(NULL, "%s is out of memory in save_value()", bsp_who());
    save_vertex(records, vertex, bytes, size);
    free(bytes);
}

static void save_vertices(void)
{
    const PregelProgram *program = &pregel_spec.program;
    const Space *space = worker()->space;
    Records records = records_open((BspLabel){0, RECORDS_VERTICES}, false);
    g_autoptr(GArray) memory = mapped_ranges();
    for (VrtVertex vertex = space_next_own(space, 0); vertex < space->count;
         vertex = space_next_own(space, vertex + 1)) {
        if (!node_at(vertex)->exists)
            continue;
        if (program->save_value)
            save_by_program(&records, vertex);
        else if (!holds_pointer(memory, value_of(vertex), program->value_size))
            save_vertex(&records, vertex, value_of(vertex), program->value_size);
        else
            vrt_fail(NULL,
                     "the value of vertex %s seems to hold a pointer or a name's id, which a "
                     "checkpoint cannot keep; give the program save_value and load_value",
                     vrt_format(space->head.ids[vertex], worker()->edges->key.type)->bytes);
    }
    records_close(&records);
}

/* The data's size and bytes, and a count of receivers with their ids. */
static void save_message(void *records, PregelMessage message, const VrtVertex *receivers,
                         size_t count)
{
    size_t words = 2 + words_for(message.size);
    for (size_t i = 0; i < count; i++)
        words += id_words(receivers[i]);
    VrtValue *to = put_bytes(records_reserve(records, words), message.data, message.size);
    to++->i = (int64_t)count;
    for (size_t i = 0; i < count; i++)
        to = put_id(to, receivers[i]);
}

typedef struct {
    Records records;
    Shape shape;
} Output;

static void save_row(void *output, const VrtValue *row)
{
    records_add(&((Output *)output)->records, &((Output *)output)->shape, row);
}

static BspLabel label_of(const Table *output)
{
    return (BspLabel){identity_of_table(output), RECORDS_ROWS};
}

static size_t view_words(void)
{
    return 2 + pregel_spec.aggregators->len;
}

static void read_view(VrtValue *view)
{
    view[0].i = worker()->all_vertices;
    view[1].i = worker()->all_edges;
    memcpy(view + 2, aggregators_readable(), pregel_spec.aggregators->len * sizeof *view);
}

void saving_note_master(void)
{
    if (!checkpoint_is_on())
        return;
    if (!worker()->history)
        worker()->history = program_array(sizeof(VrtValue));
    g_array_set_size(worker()->history, worker()->history->len + (guint)view_words());
    read_view(&g_array_index(worker()->history, VrtValue, worker()->history->len - view_words()));
}

/* The last view is the present one. */
static void save_master(void)
{
    Records records = records_open((BspLabel){0, RECORDS_MASTER}, false);
    for (guint at = 0; worker()->history && at < worker()->history->len; at += (guint)view_words())
        memcpy(records_reserve(&records, view_words()),
               &g_array_index(worker()->history, VrtValue, at), view_words() * sizeof(VrtValue));
    read_view(records_reserve(&records, view_words()));
    records_close(&records);
}

static void save(GKeyFile *manifest)
{
    Records messages = records_open((BspLabel){0, RECORDS_MESSAGES}, false);
    g_key_file_set_int64(manifest, "pregel", "superstep", worker()->superstep);
    save_vertices();
    inbox_each_message(save_message, &messages);
    records_close(&messages);
    for (guint i = 0; i < pregel_spec.outputs->len; i++) {
        const Table *table = worker()->outputs[i];
        Output output = {records_open(label_of(table), false), shape_of_row(table, 0)};
        table_each_row(table, save_row, &output);
        records_close(&output.records);
    }
    if (bsp_rank() == 0)
        save_master();
}

Saver *saving_pregel_saver(void)
{
    return save;
}

/* ---- Resuming ---- */

static const VrtValue *skip_id(const VrtValue *at)
{
    return at + 1 + (worker()->space->of_strings ? words_for((size_t)at->i) : 0);
}

static const VrtValue *skip_vertex(void *unused, const VrtValue *at)
{
    (void)unused;
    at = skip_id(at) + 1;
    at += 1 + words_for((size_t)at->i);
    for (int64_t edges = at++->i; edges > 0; edges--)
        at = skip_id(at) + 1;
    return at;
}

static void load_value(VrtVertex vertex, const void *bytes, size_t size)
{
    const PregelProgram *program = &pregel_spec.program;
    if (!program->load_value) {
        memcpy(value_of(vertex), bytes, MIN(size, program->value_size));
        return;
    }
    FILE *from = fmemopen((void *)bytes, size, "r");
    if (!from)
        vrt_fail(NULL, "%s is out of memory in load_value()", bsp_who());
    memset(value_of(vertex), 0, program->value_size);
    program->load_value(from, value_of(vertex));
    fclose(from);
}

static const VrtValue *take_saved_vertex(void *unused, const VrtValue *at)
{
    (void)unused;
    VrtVertex vertex = take_vertex(&at);
    int64_t flags = at++->i;
    graph_catch_up();
    if (flags & HAS_EDGES)
        graph_delete(vertex);
    node_at(vertex)->exists = true;
    worker()->own_vertices++;
    if (flags & IS_AWAKE)
        graph_wake(vertex);
    load_value(vertex, at + 1, (size_t)at->i);
    at += 1 + words_for((size_t)at->i);
    for (int64_t edges = at++->i; edges > 0; edges--) {
        VrtVertex target = take_vertex(&at);
        graph_add_edge(vertex, target, at++->f);
    }
    return at;
}

static void take_vertices(void)
{
    const Space *space = worker()->space;
    worker()->own_vertices = 0;
    worker()->awake_count = 0;
    for (VrtVertex vertex = 0; vertex < space->count; vertex++)
        node_at(vertex)->exists = node_at(vertex)->awake = false;
    records_deal((BspLabel){0, RECORDS_VERTICES}, space, skip_vertex, take_saved_vertex, NULL);
    graph_catch_up();
    for (VrtVertex vertex = 0; vertex < space->count; vertex++)
        if (!node_at(vertex)->exists)
            graph_delete(vertex);
}

static const VrtValue *send_again(void *ids, const VrtValue *at)
{
    PregelMessage message = {at + 1, (size_t)at->i};
    at += 1 + words_for(message.size);
    size_t count = (size_t)at++->i;
    array_ensure(ids, count);
    for (size_t i = 0; i < count; i++)
        ((PregelId *)((Array *)ids)->data)[i] = wire_take_value(&at, worker()->space->of_strings).i;
    pregel_send_bytes_to_many(((Array *)ids)->data, count, message.data, message.size);
    return at;
}

static void take_messages(void)
{
    Array ids = {.width = sizeof(PregelId)};
    compute_listen();
    worker()->phase = PHASE_COMPUTE;
    records_read((BspLabel){0, RECORDS_MESSAGES}, send_again, &ids);
    worker()->phase = PHASE_NONE;
    array_release(&ids);
    messages_ship();
    bsp_end_superstep(NULL);
    graph_catch_up();
    inbox_turn();
    vrt_messages = 0;
}

static void take_row(void *table, const VrtValue *row)
{
    table_merge(table, VRT_ONLY_VERTEX, row);
}

static const VrtValue *take_view(void *last_superstep, const VrtValue *view)
{
    worker()->all_vertices = view[0].i;
    worker()->all_edges = view[1].i;
    memcpy(aggregators_readable(), view + 2, pregel_spec.aggregators->len * sizeof *view);
    if (pregel_spec.program.master && worker()->superstep < *(int64_t *)last_superstep) {
        saving_note_master();
        worker()->phase = PHASE_MASTER;
        worker()->replaying = true;
        pregel_spec.program.master();
        worker()->replaying = false;
        worker()->phase = PHASE_NONE;
        worker()->superstep++;
    }
    return view + view_words();
}

void saving_resume_pregel(void)
{
    if (!checkpoint_resumed())
        return;
    int64_t superstep = g_key_file_get_int64(checkpoint_resumed(), "pregel", "superstep", NULL);
    take_vertices();
    take_messages();
    for (guint i = 0; i < pregel_spec.outputs->len; i++) {
        Shape shape = shape_of_row(worker()->outputs[i], 0);
        records_read_rows(label_of(worker()->outputs[i]), &shape, take_row, worker()->outputs[i]);
    }
    records_read((BspLabel){0, RECORDS_MASTER}, take_view, &superstep);
    worker()->superstep = superstep;
    if (bsp_rank() == 0)
        orders_ship();
    bsp_end_superstep(NULL);
}
