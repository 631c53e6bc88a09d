#include "vertex_rt/store/bulk.h"

enum { LOOK_AHEAD = 16 };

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
