/* A partition in place, in the manner of Axtmann et al.'s IPS4o. Values are dealt into a buffer per
 * subshard, and each full buffer is written back over values already read. Those blocks are then
 * swapped into order. Both passes stream, and neither needs a second copy of the table. */
#include "vertex_rt/store/subshards.h"

#include <string.h>

enum { SUBSHARD_ROWS = 1 << 14, MOST_SUBSHARDS = 2048, BLOCK_ROWS = 256 };

typedef struct {
    GArray *subshards;
    Array subshard_of; /* of uint16_t, per vertex */
    Array buffers;
    Array places; /* of uint32_t, per block: where it belongs */
    size_t blocks;
} Partition;

/* Returns whether the rows are in order of vertex already. */
static bool count_rows(Table *table)
{
    const VrtVertex *vertices = table->vertices.data;
    VrtRow *counts = table->head.first;
    bool ordered = true;
    for (VrtRow row = 0, end = table->count, last = 0; row < end; last = vertices[row++]) {
        counts[vertices[row]]++;
        ordered &= vertices[row] >= last;
    }
    return ordered;
}

static GArray *cut(Table *table)
{
    GArray *subshards = g_array_new(FALSE, FALSE, sizeof(Subshard));
    VrtRow *first = table->head.first, enough = MAX(SUBSHARD_ROWS, table->count / MOST_SUBSHARDS);
    Subshard current = {0};
    while (current.end < table->space->count) {
        VrtRow rows = first[current.end];
        first[current.end++] = current.count;
        current.count += rows;
        current.longest = MAX(current.longest, rows);
        if (current.count >= enough || current.end == table->space->count) {
            g_array_append_val(subshards, current);
            current = (Subshard){current.end, current.end, current.start + current.count, 0, 0};
        }
    }
    return subshards;
}

static inline __attribute__((always_inline)) void deal(Partition *partition, const Table *table,
                                                       char *values, size_t width)
{
    const VrtVertex *vertices = table->vertices.data;
    const uint16_t *subshard_of = partition->subshard_of.data;
    const Subshard *subshards = (Subshard *)partition->subshards->data;
    uint32_t *places = partition->places.data;
    char *buffers = partition->buffers.data;
    VrtRow dealt[MOST_SUBSHARDS + 2] = {0};
    size_t written = 0, block = BLOCK_ROWS * width;
    for (size_t row = 0, end = table->count; row < end; row++) {
        size_t to = subshard_of[vertices[row]], at = dealt[to]++;
        memcpy(buffers + to * block + at % BLOCK_ROWS * width, values + row * width, width);
        if (at % BLOCK_ROWS == BLOCK_ROWS - 1) {
            places[written] = (uint32_t)((subshards[to].start + at) / BLOCK_ROWS);
            memcpy(values + written++ * block, buffers + to * block, block);
        }
    }
    for (size_t to = 0; to < partition->subshards->len; to++)
        if (dealt[to] % BLOCK_ROWS) {
            places[written] = (uint32_t)((subshards[to].start + dealt[to]) / BLOCK_ROWS);
            memcpy(values + written++ * block, buffers + to * block, block);
        }
}

/* Follows each cycle of the permutation backwards, so that every block moves once. */
static void order_blocks(Partition *partition, char *values, size_t block)
{
    const uint32_t *places = partition->places.data;
    g_autofree uint32_t *sources = g_new(uint32_t, partition->blocks);
    char held[BLOCK_ROWS * sizeof(uint64_t)];
    for (size_t i = 0; i < partition->blocks; i++)
        sources[places[i]] = (uint32_t)i;
    for (size_t start = 0; start < partition->blocks; start++) {
        if (sources[start] == start)
            continue;
        memcpy(held, values + start * block, block);
        for (size_t hole = start, from; sources[hole] != hole; hole = from) {
            from = sources[hole];
            sources[hole] = (uint32_t)hole;
            memcpy(values + hole * block, from == start ? held : values + from * block, block);
        }
    }
}

static void partition_array(Partition *partition, Table *table, Array *array)
{
    array_make_room(array, partition->blocks * BLOCK_ROWS);
    if (array->width == sizeof(uint32_t))
        deal(partition, table, array->data, sizeof(uint32_t));
    else
        deal(partition, table, array->data, sizeof(uint64_t));
    order_blocks(partition, array->data, BLOCK_ROWS * array->width);
}

static void partition_table(Table *table, GArray *subshards)
{
    Partition partition = {subshards,
                           {.width = sizeof(uint16_t)},
                           {.width = sizeof(uint64_t)},
                           {.width = sizeof(uint32_t)},
                           0};
    array_reserve(&partition.subshard_of, table->space->count);
    for (guint i = 0; i < subshards->len; i++) {
        Subshard *subshard = &g_array_index(subshards, Subshard, i);
        subshard->start = partition.blocks * BLOCK_ROWS;
        partition.blocks += ((size_t)subshard->count + BLOCK_ROWS - 1) / BLOCK_ROWS;
        for (VrtVertex vertex = subshard->first; vertex < subshard->end; vertex++)
            ((uint16_t *)partition.subshard_of.data)[vertex] = (uint16_t)i;
    }
    array_make_room(&partition.buffers, (size_t)subshards->len * BLOCK_ROWS);
    array_reserve(&partition.places, partition.blocks);
    for (int i = 0; i < table->width; i++)
        partition_array(&partition, table, &table->columns[i].values);
    partition_array(&partition, table, &table->vertices);
    array_release(&partition.subshard_of);
    array_release(&partition.buffers);
    array_release(&partition.places);
}

GArray *subshards_gather(Table *table)
{
    bool ordered = count_rows(table);
    g_autoptr(GArray) subshards = cut(table);
    if (!ordered && subshards->len > 1)
        partition_table(table, subshards);
    return g_steal_pointer(&subshards);
}
