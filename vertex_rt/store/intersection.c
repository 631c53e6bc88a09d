/* The vertices that two rows have in common. One row is held as a bit per vertex for as long as it
 * is asked about. The others are packed once: hubs have the lowest numbers, so most of a long row
 * falls into a few blocks of bits. Where a vertex has several rows for one address, as parallel
 * edges give, bits will not do and the two sorted rows are merged. */
#include "vertex_rt/store/intersection.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/store/lanes.h"

enum { WORTH_A_BLOCK = 8 }; /* vertices */

typedef struct {
    uint32_t block, rest;
} Start;

struct VrtIntersection {
    const Table *held, *scanned;
    const Lanes *lanes;
    uint64_t held_version, scanned_version;
    VrtVertex held_vertex, packed_vertices;
    bool held_repeats;
    Array bits, list;
    Array repeats; /* of bool, per scanned vertex */
    Array starts, places, blocks, rest;
};

VrtIntersection *vrt_intersection(const VrtTable *held, const VrtTable *scanned)
{
    VrtIntersection *both = program_allocate(sizeof(VrtIntersection));
    *both = (VrtIntersection){.held = (const Table *)held,
                              .scanned = (const Table *)scanned,
                              .lanes = lanes_chosen(),
                              .bits = {.width = BLOCK_BITS / 8},
                              .list = {.width = sizeof(VrtVertex)},
                              .repeats = {.width = sizeof(bool)},
                              .starts = {.width = sizeof(Start)},
                              .places = {.width = sizeof(uint32_t)},
                              .blocks = {.width = BLOCK_BITS / 8},
                              .rest = {.width = sizeof(VrtVertex)}};
    return both;
}

bool has_repeats(const Table *table, VrtVertex vertex)
{
    const VrtVertex *vertices = table->columns->values.data;
    bool any = false;
    if (table->width == 1 && !(table->traits & VRT_MULTISET))
        return false;
    for (VrtSpan rows = vrt_rows(&table->head, vertex); rows.row + 1 < rows.end; rows.row++)
        any |= vertices[rows.row] == vertices[rows.row + 1];
    return any;
}

/* Returns the number of matches, and lists them if asked to. */
static size_t merge_rows(VrtIntersection *both, VrtVertex held, VrtVertex scanned, bool listed)
{
    const VrtVertex *left = both->held->columns->values.data,
                    *right = both->scanned->columns->values.data;
    VrtSpan a = vrt_rows(&both->held->head, held), b = vrt_rows(&both->scanned->head, scanned);
    size_t count = 0;
    for (; a.row < a.end; a.row++) {
        while (b.row < b.end && right[b.row] < left[a.row])
            b.row++;
        for (VrtRow row = b.row; row < b.end && right[row] == left[a.row]; row++, count++)
            if (listed) {
                array_ensure(&both->list, count + 1);
                ((VrtVertex *)both->list.data)[count] = right[row];
            }
    }
    return count;
}

static void pack_row(VrtIntersection *both, const VrtVertex *at, const VrtVertex *end, Start *next)
{
    array_ensure(&both->rest, next->rest + (size_t)(end - at));
    array_ensure(&both->list, (size_t)(end - at) + 1);
    while (at < end) {
        uint32_t place = *at / BLOCK_BITS;
        if (end - at < WORTH_A_BLOCK || at[WORTH_A_BLOCK - 1] / BLOCK_BITS != place) {
            ((VrtVertex *)both->rest.data)[next->rest++] = *at++;
            continue;
        }
        array_ensure(&both->places, next->block + 1);
        array_ensure(&both->blocks, next->block + 1);
        ((uint32_t *)both->places.data)[next->block] = place;
        uint64_t *words = (uint64_t *)both->blocks.data + (size_t)next->block++ * BLOCK_WORDS;
        for (; at < end && *at / BLOCK_BITS == place; at++)
            words[*at % BLOCK_BITS / 64] |= UINT64_C(1) << *at % 64;
    }
}

static void pack_table(VrtIntersection *both)
{
    const Table *table = both->scanned;
    const VrtVertex *vertices = table->columns->values.data;
    Start next = {0, 0};
    both->scanned_version = table->version;
    both->packed_vertices = table->space->count;
    array_refill(&both->blocks, 0);
    array_reserve(&both->repeats, both->packed_vertices);
    array_reserve(&both->starts, (size_t)both->packed_vertices + 1);
    for (VrtVertex vertex = 0; vertex < both->packed_vertices; vertex++) {
        VrtSpan rows = vrt_rows(&table->head, vertex);
        ((bool *)both->repeats.data)[vertex] = has_repeats(table, vertex);
        if (vrt_any(rows))
            pack_row(both, vertices + rows.row, vertices + rows.end, &next);
        ((Start *)both->starts.data)[vertex + 1] = next;
    }
}

static __attribute__((noinline)) void catch_up(VrtIntersection *both)
{
    if (both->scanned_version != both->scanned->version)
        pack_table(both);
    both->held_version = both->held->version;
    both->held_vertex = VRT_NONE;
    array_refill(&both->bits, 0);
    array_reserve(&both->bits, both->held->columns->space->count / BLOCK_BITS + 1);
}

static void flip_held_bits(VrtIntersection *both)
{
    const VrtVertex *vertices = both->held->columns->values.data;
    uint64_t *bits = both->bits.data;
    for (VrtSpan rows = vrt_rows(&both->held->head, both->held_vertex); rows.row < rows.end;
         rows.row++)
        bits[vertices[rows.row] / 64] ^= UINT64_C(1) << vertices[rows.row] % 64;
}

/* Returns false if the rows must be merged. */
static inline bool prepare(VrtIntersection *both, VrtVertex held, VrtVertex scanned, PackedRow *row)
{
    if (both->held_version != both->held->version ||
        both->scanned_version != both->scanned->version)
        catch_up(both);
    if (held != both->held_vertex) {
        if (both->held_vertex != VRT_NONE)
            flip_held_bits(both);
        both->held_vertex = held;
        both->held_repeats = has_repeats(both->held, held);
        flip_held_bits(both);
    }
    if (scanned >= both->packed_vertices || both->held_repeats ||
        ((bool *)both->repeats.data)[scanned])
        return false;
    const Start *start = (Start *)both->starts.data + scanned;
    *row = (PackedRow){(uint32_t *)both->places.data + start->block,
                       (uint64_t *)both->blocks.data + (size_t)start->block * BLOCK_WORDS,
                       start[1].block - start->block, (VrtVertex *)both->rest.data + start->rest,
                       start[1].rest - start->rest};
    return true;
}

int64_t vrt_count_common(VrtIntersection *both, VrtVertex held, VrtVertex scanned)
{
    PackedRow row;
    return (int64_t)(prepare(both, held, scanned, &row) ? both->lanes->count(&row, both->bits.data)
                                                        : merge_rows(both, held, scanned, false));
}

VrtCommon vrt_common(VrtIntersection *both, VrtVertex held, VrtVertex scanned)
{
    PackedRow row;
    array_ensure(&both->list, 1);
    size_t count = prepare(both, held, scanned, &row)
                       ? both->lanes->list(&row, both->bits.data, both->list.data)
                       : merge_rows(both, held, scanned, true);
    return (VrtCommon){both->list.data, (VrtVertex *)both->list.data + count};
}
