/* R-MAT is from Chakrabarti, Zhan and Faloutsos, with the Graph500's parameters and shuffled ids.
 */
#include "tools/gen/graphs.h"

#include "tools/gen/random.h"
#include "vertex_rt/base/array.h"
#include "vertex_rt/base/sort.h"

#include <stdbool.h>

/* The chances of the four quadrants, as running totals out of 2^16. */
enum { TOP_LEFT = 37356, TOP_RIGHT = 49807, BOTTOM_LEFT = 62259 };

/* The same for both directions of an edge. */
static uint64_t edge_hash(const ArcWriter *writer, int64_t a, int64_t b)
{
    uint64_t low = (uint64_t)(a < b ? a : b), high = (uint64_t)(a < b ? b : a);
    return scramble(scramble(scramble(~writer->seed) + low) + high);
}

static void write_arc(const ArcWriter *writer, int64_t from, int64_t to)
{
    writer->write(writer->context, from, to, (int)(edge_hash(writer, from, to) % 255) + 1);
}

static void shuffle_ids(uint32_t *ids, size_t count, uint64_t *counter)
{
    for (size_t i = 0; i < count; i++) {
        size_t other = scramble((*counter)++) % (i + 1);
        ids[i] = ids[other];
        ids[other] = (uint32_t)i;
    }
}

static void draw_edge(int scale, uint64_t *counter, uint64_t *from, uint64_t *to)
{
    uint64_t random = 0;
    *from = *to = 0;
    for (int bit = 0; bit < scale; bit++) {
        random = bit % 4 ? random >> 16 : scramble((*counter)++);
        unsigned chance = random & 0xffff;
        bool lower = chance >= TOP_RIGHT;
        *from = *from << 1 | lower;
        *to = *to << 1 | (chance >= (lower ? BOTTOM_LEFT : TOP_LEFT));
    }
}

void generate_rmat(ArcWriter writer, int scale, int edge_factor)
{
    size_t vertices = (size_t)1 << scale, count = 2 * vertices * (size_t)edge_factor;
    Array id_array = {.width = sizeof(uint32_t)}, arc_array = {.width = sizeof(uint64_t)};
    array_reserve(&id_array, vertices);
    array_reserve(&arc_array, count);
    uint32_t *ids = id_array.data;
    uint64_t *arcs = arc_array.data, counter = scramble(writer.seed), from, to;
    shuffle_ids(ids, vertices, &counter);
    for (size_t i = 0; i < count; i += 2) {
        draw_edge(scale, &counter, &from, &to);
        arcs[i] = (uint64_t)ids[from] << 32 | ids[to];
        arcs[i + 1] = (uint64_t)ids[to] << 32 | ids[from];
    }
    sort_records(arcs, count, 1);
    for (size_t i = 0; i < count; i++)
        if (arcs[i] >> 32 != (uint32_t)arcs[i] && (i == 0 || arcs[i] != arcs[i - 1]))
            write_arc(&writer, (int64_t)(arcs[i] >> 32), (uint32_t)arcs[i]);
    array_release(&id_array);
    array_release(&arc_array);
}

void generate_grid(ArcWriter writer, int64_t width, int64_t height, int missing_percent)
{
    for (int64_t id = 0; id < width * height; id++) {
        int64_t neighbours[] = {id - width, id % width ? id - 1 : -1,
                                (id + 1) % width ? id + 1 : -1, id + width};
        for (int i = 0; i < 4; i++)
            if (neighbours[i] >= 0 && neighbours[i] < width * height &&
                (int)((edge_hash(&writer, id, neighbours[i]) >> 32) % 100) >= missing_percent)
                write_arc(&writer, id, neighbours[i]);
    }
}
