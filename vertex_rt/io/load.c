/* Each rank parses its own byte range of each file, and sends every row to the owner of its key,
 * who turns the ids into vertex numbers and appends the row. */
#include "vertex_rt/io/load.h"

#include "bsp/exchange.h"
#include "vertex_rt/engine/wire.h"
#include "vertex_rt/io/fields.h"
#include "vertex_rt/run/report.h"

#include <inttypes.h>

enum { PREFETCH_ROWS = 16 };

typedef struct {
    const Input *input;
    Table *target;
    Shape shape;
    FieldParser parser;
    int64_t lines; /* that this rank has finished */
    /* Rows come in runs of one key, so each side remembers the last. */
    VrtValue sent_key, received_key;
    int owner;
    VrtVertex vertex;
} Loader;

static inline void prefetch_addresses(const Table *table, const VrtValue *row)
{
    prefetch(space_first_entry(table->space, row[0]));
    for (int i = 0; i < table->width; i++)
        if (table->columns[i].space)
            prefetch(space_first_entry(table->columns[i].space, row[i + 1]));
}

static inline void store_row(Loader *loader, const VrtValue *row, bool keyed)
{
    Table *table = loader->target;
    VrtValue stored[MOST_COLUMNS];
    if (keyed && (loader->vertex == VRT_NONE || row[0].i != loader->received_key.i)) {
        loader->received_key = row[0];
        loader->vertex = vrt_vertex(&table->space->head, row[0]);
    }
    for (int i = 0; i < table->width; i++) {
        Space *space = table->columns[i].space;
        stored[i] = space ? VRT_I(vrt_vertex(&space->head, row[i + keyed])) : row[i + keyed];
    }
    table_append(table, keyed ? loader->vertex : VRT_ONLY_VERTEX, stored);
}

static void receive_rows(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    Loader *loader = context;
    VrtValue buffer[MOST_COLUMNS] = {0};
    bool keyed = loader->input->table->keyed, look_ahead = keyed && !loader->shape.has_strings;
    ptrdiff_t ahead = (ptrdiff_t)PREFETCH_ROWS * loader->shape.count;
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        if (look_ahead && ahead < end - from)
            prefetch_addresses(loader->target, from + ahead);
        store_row(loader, wire_take(&from, &loader->shape, buffer), keyed);
    }
}

static bool reject_key(Loader *loader, int64_t key, int column)
{
    const Table *table = loader->input->table;
    loader->parser.error = g_strdup_printf(
        "column %d: the key %" PRId64 " is outside the range %" PRId64 "..%" PRId64 " of %s",
        column, key, table->space->low, table->space->high, table->name);
    return false;
}

static inline bool send_row(Loader *loader, const VrtValue *row, int key_column)
{
    const Space *space = loader->target->space;
    if (loader->owner < 0 || row[0].i != loader->sent_key.i) {
        if (space->kind == SPACE_RANGE && (row[0].i < space->low || row[0].i > space->high))
            return reject_key(loader, row[0].i, key_column);
        loader->sent_key = row[0];
        loader->owner = space_owner(space, row[0]);
    }
    size_t size = wire_words(&loader->shape, row) * sizeof *row;
    wire_put(bsp_reserve(0, loader->owner, size), &loader->shape, row);
    return true;
}

static inline bool send_both_ways(Loader *loader, VrtValue *row)
{
    if (!send_row(loader, row, 1))
        return false;
    if (!loader->input->undirected)
        return true;
    VrtValue first = row[0];
    row[0] = row[1];
    row[1] = first;
    return send_row(loader, row, 2);
}

static bool parse_block(Loader *loader, Block block)
{
    VrtValue row[MOST_COLUMNS] = {0};
    for (const char *at = block.at; at < block.end; at = next_line(at, block.end)) {
        LineKind kind = fields_parse(&loader->parser, &at, row);
        if (kind == LINE_BAD || (kind == LINE_ROW && !send_both_ways(loader, row)))
            return false;
        loader->lines++;
    }
    return true;
}

/* The first bad line of the file is the one reported, whichever rank finds one first. */
static void report_first_error(const Loader *loader, const char *name)
{
    int64_t culprit = bsp_reduce_one(loader->parser.error ? bsp_rank() : bsp_size(), BSP_MIN);
    if (culprit == bsp_size())
        return;
    int64_t line = bsp_reduce_one(bsp_rank() <= culprit ? loader->lines : 0, BSP_SUM) + 1;
    static _Thread_local char where[4096];
    g_snprintf(where, sizeof where, "%s:%" PRId64, name, line);
    if (bsp_rank() == culprit)
        vrt_fail(where, "%s", loader->parser.error);
    bsp_reduce_one(0, BSP_SUM); /* never completes: the failure ends this rank */
}

static void check_same_file_everywhere(const char *path)
{
    int64_t size = input_size(path), extremes[] = {size, -size};
    bsp_reduce(extremes, 2, BSP_MAX);
    if (extremes[0] != -extremes[1])
        vrt_fail(path, "the ranks see files of different sizes here; each host needs the same one");
}

static void load_file(const Input *input)
{
    Loader loader = {.input = input,
                     .target = table_for_input(input->table),
                     .shape = shape_of_row(input->table, 0),
                     .parser = fields_for(input->table),
                     .owner = -1,
                     .vertex = VRT_NONE};
    Reader reader;
    if (!loader.shape.count)
        report_usage("-i: %s has no columns to read", input->table->name);
    check_same_file_everywhere(input->path);
    bsp_listen(1, receive_rows, &loader);
    reader_open(&reader, input->path, bsp_rank(), bsp_size());
    for (Block block; reader_next(&reader, &block) && parse_block(&loader, block);)
        bsp_poll();
    if (reader.line_too_long)
        loader.parser.error = g_strdup("the line is longer than the limit of 1 MB");
    reader_close(&reader);
    bsp_end_superstep(NULL);
    report_first_error(&loader, reader.name);
    if (bsp_reduce_one(loader.parser.saw_extra_columns, BSP_MAX))
        report_note("%s has more columns than the %d of %s; the rest are ignored", reader.name,
                    loader.shape.count, input->table->name);
}

void load_inputs(const GArray *inputs)
{
    layout_choose_sharding(inputs);
    for (guint i = 0; i < inputs->len; i++)
        load_file(&g_array_index(inputs, Input, i));
    layout_loaded_tables();
}
