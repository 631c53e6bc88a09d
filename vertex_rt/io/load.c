/* Each rank parses its own byte range of each file, and sends every row to the owner of its key,
 * who turns the ids into vertex numbers and appends the row. */
#include "vertex_rt/io/load.h"

#include "bsp/exchange.h"
#include "vertex_rt/engine/wire.h"
#include "vertex_rt/io/fields.h"
#include "vertex_rt/run/report.h"
#include "vertex_rt/store/bulk.h"

#include <inttypes.h>

enum { BATCH_VALUES = 2048 };

typedef struct {
    const Input *input;
    Table *target;
    Shape shape;
    FieldParser parser;
} Loader;

static void store_rows(const Loader *loader, const VrtValue *rows, size_t count)
{
    Table *table = loader->target;
    size_t stride = (size_t)loader->shape.count;
    table_expect(table, count);
    if (loader->input->table->keyed)
        space_resolve(table->space, rows++, stride, count,
                      (VrtVertex *)table->vertices.data + table->count);
    table_append_columns(table, rows, stride, count);
}

static void receive_rows(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    const Loader *loader = context;
    VrtValue buffer[MOST_COLUMNS] = {0};
    if (!loader->shape.has_strings)
        store_rows(loader, batch, size / sizeof *buffer / (size_t)loader->shape.count);
    else
        for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;)
            store_rows(loader, wire_take(&from, &loader->shape, buffer), 1);
}

static inline __attribute__((always_inline)) void
send_numbers(const Space *space, const VrtValue *rows, size_t count, size_t arity)
{
    for (const VrtValue *row = rows; row < rows + count * arity; row += arity)
        memcpy(bsp_reserve(0, space_owner(space, *row), arity * sizeof *row), row,
               arity * sizeof *row);
}

static void send_rows(const Loader *loader, const VrtValue *rows, size_t count)
{
    const Space *space = loader->target->space;
    const Shape *shape = &loader->shape;
    if (!shape->has_strings && bsp_size() == 1)
        store_rows(loader, rows, count);
    else if (!shape->has_strings && shape->count == 2)
        send_numbers(space, rows, count, 2);
    else if (!shape->has_strings && shape->count == 3)
        send_numbers(space, rows, count, 3);
    else
        for (; count-- > 0; rows += shape->count)
            wire_put(
                bsp_reserve(0, space_owner(space, *rows), wire_words(shape, rows) * sizeof *rows),
                shape, rows);
}

static void swap_ends(VrtValue *rows, size_t count, int arity)
{
    for (; count-- > 0; rows += arity) {
        VrtValue first = rows[0];
        rows[0] = rows[1];
        rows[1] = first;
    }
}

static bool parse_block(Loader *loader, Block block)
{
    VrtValue rows[BATCH_VALUES];
    while (block.at < block.end && !loader->parser.error) {
        size_t count =
            fields_parse(&loader->parser, &block, rows, BATCH_VALUES / (size_t)loader->shape.count);
        send_rows(loader, rows, count);
        if (loader->input->undirected) {
            swap_ends(rows, count, loader->shape.count);
            send_rows(loader, rows, count);
        }
    }
    return !loader->parser.error;
}

/* The first bad line of the file is the one reported, whichever rank finds one first. */
static void report_first_error(const Loader *loader, const char *name)
{
    int64_t culprit = bsp_reduce_one(loader->parser.error ? bsp_rank() : bsp_size(), BSP_MIN);
    if (culprit == bsp_size())
        return;
    int64_t line = bsp_reduce_one(bsp_rank() <= culprit ? loader->parser.lines : 0, BSP_SUM) + 1;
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
                     .parser = fields_for(input->table, input->undirected)};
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
    sample_choose_sharding(inputs);
    for (guint i = 0; i < inputs->len; i++)
        load_file(&g_array_index(inputs, Input, i));
    layout_loaded_tables();
}
