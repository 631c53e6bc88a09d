/* An owner does not know which ranks mention a vertex, so it tells them all. A record is whether
 * the cell has a row, the vertex's id, and the row if there is one. */
#include "vertex_rt/engine/echo.h"

#include "bsp/exchange.h"
#include "vertex_rt/store/merge.h"

static void revise(Revision *copy, VrtVertex vertex, const VrtValue *values)
{
    VrtValue stored[MOST_COLUMNS];
    revision_begin(copy, vertex);
    if (values) {
        table_stored_row(copy->table, values, stored);
        revision_add(copy, vertex, stored);
    }
    revision_end(copy, vertex);
}

static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    Revision *copy = context;
    Space *space = copy->table->space;
    Shape shape = shape_of_row(copy->table, 1);
    VrtValue buffer[MOST_COLUMNS];
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        bool has_row = from++->i;
        VrtVertex vertex = vrt_find_vertex(&space->head, wire_take_value(&from, space->of_strings));
        const VrtValue *values = has_row ? wire_take(&from, &shape, buffer) : NULL;
        if (vertex != VRT_NONE)
            revise(copy, vertex, values);
    }
}

void echo_changes(Revision *copy, const Revision *source)
{
    const Table *table = source->table;
    Shape whole = shape_of_row(table, 0), key = {0};
    VrtValue row[MOST_COLUMNS];
    shape_add(&key, table->space->of_strings);
    bsp_listen(1, receive, copy);
    for (size_t i = 0; i < source->changed.count; i++) {
        VrtVertex vertex = vertex_set_at(&source->changed, i);
        bool has_row = vrt_has(&table->head, vertex);
        const Shape *shape = has_row ? &whole : &key;
        table_read_row(table, vertex, vertex, row);
        revise(copy, vertex, has_row ? row + 1 : NULL);
        for (int step = 1; step < bsp_size(); step++) {
            VrtValue *to = bsp_reserve(0, (bsp_rank() + step) % bsp_size(),
                                       (1 + wire_words(shape, row)) * sizeof *to);
            to->i = has_row;
            wire_put(to + 1, shape, row);
            vrt_messages++;
        }
    }
    bsp_end_superstep(NULL);
}
