#include "vertex_rt/store/bulk.h"

#include "bsp/tasks.h"

enum { LOOK_AHEAD = 16, STRETCH_ROWS = 2048 };

void space_resolve(Space *space, const VrtValue *ids, size_t stride, size_t count,
                   VrtVertex *vertices)
{
    for (size_t i = 0; i < count; i++) {
        if (i + LOOK_AHEAD < count)
            id_map_prefetch(&space->map, (uint64_t)ids[(i + LOOK_AHEAD) * stride].i);
        vertices[i] = space_vertex(space, ids[i * stride]);
    }
}

void table_append_columns(Table *table, const VrtValue *rows, size_t stride, size_t count)
{
    size_t first = table->count;
    for (int c = 0; c < table->width; c++) {
        Column column = table->columns[c]; /* a copy, which the compiler knows no store to change */
        if (column.space)
            space_resolve(column.space, rows + c, stride, count,
                          (VrtVertex *)column.values.data + first);
        else
            for (size_t i = 0; i < count; i++)
                column_store(&column, first + i, rows[i * stride + c]);
    }
    table->count += (VrtRow)count;
}

/* ---- With helpers ---- */

typedef struct {
    Table *table;
    const VrtValue *rows;
    size_t count;
} Appending;

/* An id that has no number yet gets VRT_NONE. */
static void find_numbers(const Space *space, const VrtValue *ids, size_t stride, size_t count,
                         VrtVertex *vertices)
{
    const IdMap map = space->map;
    for (size_t i = 0; i < count; i++) {
        if (i + LOOK_AHEAD < count)
            id_map_prefetch(&map, (uint64_t)ids[(i + LOOK_AHEAD) * stride].i);
        vertices[i] = id_map_find(&map, (uint64_t)ids[i * stride].i);
    }
}

static void append_stretch(void *context, size_t index)
{
    const Appending *appending = context;
    const Table *table = appending->table;
    size_t stride = (size_t)table_arity(table), skipped = index * STRETCH_ROWS,
           count = MIN(appending->count - skipped, STRETCH_ROWS), first = table->count + skipped;
    const VrtValue *rows = appending->rows + skipped * stride;
    find_numbers(table->space, rows++, stride, count, (VrtVertex *)table->vertices.data + first);
    for (int c = 0; c < table->width; c++) {
        Column column = table->columns[c];
        if (column.space)
            find_numbers(column.space, rows + c, stride, count,
                         (VrtVertex *)column.values.data + first);
        else
            for (size_t i = 0; i < count; i++)
                column_store(&column, first + i, rows[i * stride + c]);
    }
}

static void number_new_ids(Space *space, const Appending *appending, int position, Array *column)
{
    VrtVertex *vertices = (VrtVertex *)column->data + appending->table->count;
    size_t stride = (size_t)table_arity(appending->table);
    for (size_t i = 0, count = appending->count; i < count; i++)
        if (vertices[i] == VRT_NONE)
            vertices[i] = space_vertex(space, appending->rows[i * stride + (size_t)position]);
}

void table_append_in_crew(Table *table, const VrtValue *rows, size_t count)
{
    Appending appending = {table, rows, count};
    table_expect(table, count);
    bsp_share((count + STRETCH_ROWS - 1) / STRETCH_ROWS, append_stretch, &appending);
    number_new_ids(table->space, &appending, 0, &table->vertices);
    for (int c = 0; c < table->width; c++)
        if (table->columns[c].space)
            number_new_ids(table->columns[c].space, &appending, c + 1, &table->columns[c].values);
    table->count += (VrtRow)count;
}
