#include "vertex_rt/store/grouping.h"

enum { LOOK_AHEAD = 16 };

/* Replaces each row's vertex by the row's new place. Returns whether any row has to move. */
static bool find_places(Table *table)
{
    VrtVertex *vertices = table->vertices.data;
    VrtRow *first = table->head.first, count = table->count, moves = 0;
    for (VrtRow row = 0; row < count; row++)
        first[vertices[row]]++;
    for (VrtVertex vertex = 1, end = table->space->count; vertex < end; vertex++)
        first[vertex] += first[vertex - 1];
    for (VrtRow row = count; row-- > 0;) {
        vertices[row] = --first[vertices[row]];
        moves |= vertices[row] ^ row;
    }
    return moves;
}

static inline __attribute__((always_inline)) void
scatter(char *to, const char *from, const VrtRow *places, size_t count, size_t width)
{
    for (size_t row = 0; row < count; row++) {
        if (row + LOOK_AHEAD < count)
            prefetch(to + places[row + LOOK_AHEAD] * width);
        memcpy(to + places[row] * width, from + row * width, width);
    }
}

void grouping_arrange(Table *table)
{
    if (!find_places(table))
        return;
    for (Column *column = table->columns; column < table->columns + table->width; column++) {
        Array moved = {.width = column->values.width};
        array_make_room(&moved, table->count);
        if (moved.width == sizeof(uint32_t))
            scatter(moved.data, column->values.data, table->vertices.data, table->count,
                    sizeof(uint32_t));
        else
            scatter(moved.data, column->values.data, table->vertices.data, table->count,
                    sizeof(uint64_t));
        array_swap(&column->values, &moved);
        array_release(&moved);
    }
    table->capacity = table->count;
}
