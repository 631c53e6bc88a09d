/* Follows the state of each table, and writes it to a checkpoint. */
#include "vertex_rt/engine/saving.h"

#include "vertex_rt/engine/resuming.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/engine/supersteps.h"

#include <fenv.h>
#include <inttypes.h>
#include <stdio.h>

const char *const stage_names[] = {"absent", "carried", "running", "in round", "finished"};

const char *group_name(const char *kind, uint64_t identity)
{
    char *name = saving()->group;
    snprintf(name, sizeof saving()->group, "%s %016" PRIx64, kind, identity);
    return name;
}

Shape waiting_shape(const Table *table)
{
    Shape shape = shape_of_row(table, 0);
    for (int i = 0; table->aggregate == VRT_SUM && i < WAITING_FIELDS; i++)
        shape_add(&shape, false);
    return shape;
}

void saving_start(void)
{
    if (!checkpoint_is_on())
        return;
    saving()->tables = program_allocate((table_registry()->len + 1) * sizeof(TableState));
    saving()->ended_loops = program_array(sizeof(uint64_t));
    for (guint i = 0; i < table_registry()->len; i++)
        saving()->tables[i].identity = identity_of_table(table_registry()->pdata[i]);
    resuming_start();
}

uint64_t options_of_calls(void)
{
    uint64_t options = engine_may_merge();
    for (guint i = 0; saving()->loop && i < epoch()->derived->len; i++) {
        const Table *table = ((Derived *)epoch()->derived->pdata[i])->table;
        options += table->is_output ? state_of(table)->identity : 0;
    }
    return options;
}

/* ---- What the program does ---- */

bool vrt_is_output(const VrtTable *head)
{
    const Table *table = (const Table *)head;
    if (saving()->tables)
        state_of(table)->lacks_rounds = !table->is_output;
    return table->is_output;
}

bool vrt_may_merge(void)
{
    for (guint i = 0; i < epoch()->derived->len; i++) {
        Table *table = ((Derived *)epoch()->derived->pdata[i])->table;
        table->is_incomplete |= engine_may_merge();
        if (saving()->tables)
            state_of(table)->needs_merging = engine_may_merge();
    }
    return engine_may_merge();
}

/* A fetched copy depends on the sharding, and is simply fetched again. */
void saving_note_epoch(bool ended)
{
    if (!saving()->tables || supersteps()->in_inner_loop)
        return;
    for (guint i = 0; i < epoch()->derived->len; i++) {
        const Table *table = ((Derived *)epoch()->derived->pdata[i])->table;
        state_of(table)->loop = saving()->loop;
        if (!table->is_fetched)
            state_of(table)->stage = !ended           ? STAGE_RUNNING
                                     : saving()->loop ? STAGE_IN_ROUND
                                                      : STAGE_FINISHED;
    }
}

void saving_note_carry(const Table *table, const Table *older)
{
    if (saving()->tables)
        state_of(table)->is_carried = true;
    if (saving()->tables && older)
        state_of(older)->is_older = true;
}

void saving_note_round(uint64_t loop, const int64_t *round)
{
    if (!saving()->tables)
        return;
    for (guint i = 0; i < table_registry()->len; i++) {
        TableState *state = &saving()->tables[i];
        if (state->loop != loop)
            continue;
        state->earlier_rows = state->is_carried ? 0 : ((Table *)table_registry()->pdata[i])->count;
        state->stage = state->is_carried && !(round && state->is_older) ? STAGE_ABSENT
                       : round                                          ? STAGE_CARRIED
                                                                        : STAGE_FINISHED;
    }
    saving()->loop = round ? loop : 0;
    saving()->round = round ? *round : 0;
    if (!round)
        g_array_append_val(saving()->ended_loops, loop);
}

void saving_note_batches(uint64_t pipeline, const GPtrArray *batched, const GPtrArray *fed,
                         const uint64_t *next)
{
    bool is_kept = false;
    if (!saving()->tables)
        return;
    for (guint i = 0; i < batched->len; i++) {
        const Table *table = batched->pdata[i];
        is_kept |= table->is_output;
        state_of(table)->stage = table->is_output ? STAGE_FINISHED : STAGE_ABSENT;
    }
    for (guint i = 0; i < fed->len; i++)
        state_of(fed->pdata[i])->stage = next ? STAGE_CARRIED : STAGE_FINISHED;
    saving()->pipeline = next ? pipeline : 0;
    saving()->next_batch = next ? *next : 0;
    if (!next && !is_kept)
        g_array_append_val(saving()->ended_loops, pipeline);
}

/* ---- Writing ---- */

typedef struct {
    const Table *table;
    const Derived *derived; /* NULL unless the table is recursive and running */
    Shape shape, waiting_shape;
    Records rows, waiting, carried;
} Writing;

/* Rows that merging has handled, or that other ranks hold too, are simply run again. */
static bool is_waiting(const Derived *derived, VrtRow row)
{
    const Table *table = derived->table;
    if (epoch()->merging || derived->sweeping ||
        (table->space->kind == SPACE_REPLICATED && table->aggregate != VRT_SUM))
        return true;
    return derived->runs_in_order ? row >= derived->ran : table->head.state[row] & ROW_QUEUED;
}

/* While sweeping, the cell holds the increment, and `pending` what has been passed on. */
static void add_waiting_row(Writing *writing, VrtRow row, VrtValue *values)
{
    const Table *table = writing->table;
    VrtValue *more = values + table_arity(table), *total = more - 1;
    if (table->aggregate == VRT_SUM) {
        more[WAITING_HAS_RUN].i = (table->head.state[row] & ROW_RAN) != 0;
        more[WAITING_INCREMENT] = ((VrtValue *)table->pending.data)[row];
        more[WAITING_START].f = 0;
    }
    if (writing->derived->sweeping) {
        double increment = total->f;
        total->f += more[WAITING_INCREMENT].f;
        more[WAITING_HAS_RUN].i = true;
        more[WAITING_INCREMENT].f = increment;
        more[WAITING_START].f = ((double *)writing->derived->starts.data)[row];
    }
    records_add(&writing->waiting, &writing->waiting_shape, values);
}

static void write_row(void *context, VrtVertex vertex, VrtRow row)
{
    Writing *writing = context;
    const TableState *state = state_of(writing->table);
    VrtValue values[MOST_COLUMNS + WAITING_FIELDS] = {0};
    table_read_row(writing->table, vertex, row, values);
    if (state->stage != STAGE_FINISHED && (state->is_older || row < state->earlier_rows))
        records_add(&writing->carried, &writing->shape, values);
    else if (writing->derived && is_waiting(writing->derived, row))
        add_waiting_row(writing, row, values);
    else
        records_add(&writing->rows, &writing->shape, values);
}

static void write_table(const Table *table, TableState *state)
{
    const Derived *derived = &epoch()->by_number[table->number];
    bool lasting = state->stage == STAGE_FINISHED;
    if (lasting && state->copies == 2)
        return;
    state->copies += lasting;
    Writing writing = {table,
                       state->stage == STAGE_RUNNING && epoch()->recursive ? derived : NULL,
                       shape_of_row(table, 0),
                       waiting_shape(table),
                       records_open((BspLabel){state->identity, RECORDS_ROWS}, lasting),
                       records_open((BspLabel){state->identity, RECORDS_WAITING}, false),
                       records_open((BspLabel){state->identity, RECORDS_CARRIED}, false)};
    if (table->space->kind != SPACE_REPLICATED || bsp_rank() == 0)
        table_each_place(table, write_row, &writing);
    records_close(&writing.rows);
    records_close(&writing.waiting);
    records_close(&writing.carried);
}

static void describe_table(GKeyFile *manifest, const Table *table, const TableState *state)
{
    const char *group = group_name("table", state->identity);
    g_key_file_set_string(manifest, group, "name", table->name);
    g_key_file_set_string(manifest, group, "stage", stage_names[state->stage]);
    if (state->loop && !state->is_carried)
        g_key_file_set_uint64(manifest, group, "keeps-rounds-of", state->loop);
    if (state->lacks_rounds)
        g_key_file_set_boolean(manifest, group, "lacks-rounds", true);
    if (state->needs_merging)
        g_key_file_set_boolean(manifest, group, "needs-merging", true);
}

/* Vertices without rows are left out, unless the visit is what gives the table its rows. */
static void write_visited(void)
{
    const Table *table = saving()->visiting;
    const Space *space = table->space;
    Records records = records_open((BspLabel){0, RECORDS_VISITED}, false);
    Shape shape = {1, space->of_strings, {space->of_strings}};
    for (VrtVertex vertex = space_next_own(space, 0); vertex < space->count;
         vertex = space_next_own(space, vertex + 1))
        if (vertex < saving()->cursor ||
            (saving()->visited.width && ((bool *)saving()->visited.data)[vertex]))
            if (table->traits & VRT_CELLS
                    ? vrt_has(&table->head, vertex)
                    : !table->sealed || vrt_any(vrt_rows(&table->head, vertex)))
                records_add(&records, &shape, &space->head.ids[vertex]);
    records_close(&records);
}

static void save(GKeyFile *manifest)
{
    for (guint i = 0; i < table_registry()->len; i++)
        if (saving()->tables[i].stage != STAGE_ABSENT) {
            describe_table(manifest, table_registry()->pdata[i], &saving()->tables[i]);
            write_table(table_registry()->pdata[i], &saving()->tables[i]);
        }
    for (guint i = 0; i < saving()->ended_loops->len; i++)
        g_key_file_set_boolean(
            manifest, group_name("loop", g_array_index(saving()->ended_loops, uint64_t, i)),
            "ended", true);
    if (saving()->loop)
        g_key_file_set_int64(manifest, group_name("loop", saving()->loop), "round",
                             saving()->round);
    if (saving()->pipeline)
        g_key_file_set_uint64(manifest, group_name("loop", saving()->pipeline), "batch",
                              saving()->next_batch);
    if (saving()->calls != ALL_CALLS) {
        g_key_file_set_integer(manifest, "epoch", "call", saving()->calls - 1);
        g_key_file_set_uint64(manifest, "epoch", "options", options_of_calls());
    }
    if (saving()->calls != ALL_CALLS && saving()->visiting)
        write_visited();
    if (bsp_reduce_one(saving()->calls == ALL_CALLS && fetestexcept(FE_OVERFLOW), BSP_MAX))
        g_key_file_set_boolean(manifest, "epoch", "overflowed", true);
}

Saver *saving_saver(void)
{
    return resuming_is_behind() ? NULL : save;
}
