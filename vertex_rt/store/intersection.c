/* The vertices that two rows have in common. One row is held as a bit per vertex for as long as it
 * is asked about. The others are packed once: hubs have the lowest numbers, so most of a long row
 * falls into a few blocks of bits. Where a vertex has several rows for one address, as parallel
 * edges give, bits will not do and the two sorted rows are merged. */
#include "vertex_rt/store/intersection.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/store/lanes.h"

#include <pthread.h>

enum { WORTH_A_BLOCK = 8 }; /* vertices */

typedef struct {
    uint32_t block, rest;
} Start;

/* All threads of a crew read the same, and the first to find them out of date packs them again. */
typedef struct PackedRows {
    pthread_mutex_t lock;
    uint64_t version;
    VrtVertex vertices;
    size_t longest;
    Array repeats; /* of bool, per vertex */
    Array starts, places, blocks, rest;
} PackedRows;

struct VrtIntersection {
    const Table *held, *scanned;
    const Lanes *lanes;
    uint64_t held_version, scanned_version;
    VrtVertex held_vertex;
    bool held_repeats;
    Array bits, list;
    const PackedRows *packed;
};

PackedRows *packed_rows_of(Table *table)
{
    if (!table->packed)
        table->packed = PROGRAM_NEW(
            PackedRows, .lock = PTHREAD_MUTEX_INITIALIZER, .repeats = {.width = sizeof(bool)},
            .starts = {.width = sizeof(Start)}, .places = {.width = sizeof(uint32_t)},
            .blocks = {.width = BLOCK_BITS / 8}, .rest = {.width = sizeof(VrtVertex)});
    return table->packed;
}

VrtIntersection *vrt_intersection(const VrtTable *held, const VrtTable *scanned)
{
    return PROGRAM_NEW(VrtIntersection, .held = (const Table *)held,
                       .scanned = (const Table *)scanned, .lanes = lanes_chosen(),
                       .bits = {.width = BLOCK_BITS / 8}, .list = {.width = sizeof(VrtVertex)});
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

static void pack_row(PackedRows *packed, const VrtVertex *at, const VrtVertex *end, Start *next)
{
    array_ensure(&packed->rest, next->rest + (size_t)(end - at));
    packed->longest = MAX(packed->longest, (size_t)(end - at));
    while (at < end) {
        uint32_t place = *at / BLOCK_BITS;
        if (end - at < WORTH_A_BLOCK || at[WORTH_A_BLOCK - 1] / BLOCK_BITS != place) {
            ((VrtVertex *)packed->rest.data)[next->rest++] = *at++;
            continue;
        }
        array_ensure(&packed->places, next->block + 1);
        array_ensure(&packed->blocks, next->block + 1);
        ((uint32_t *)packed->places.data)[next->block] = place;
        uint64_t *words = (uint64_t *)packed->blocks.data + (size_t)next->block++ * BLOCK_WORDS;
        for (; at < end && *at / BLOCK_BITS == place; at++)
            words[*at % BLOCK_BITS / 64] |= UINT64_C(1) << *at % 64;
    }
}

static void pack_table(PackedRows *packed, const Table *table)
{
    const VrtVertex *vertices = table->columns->values.data;
    Start next = {0, 0};
    packed->version = 0;
    packed->vertices = table->space->count;
    array_refill(&packed->blocks, 0);
    array_reserve(&packed->repeats, packed->vertices);
    array_reserve(&packed->starts, (size_t)packed->vertices + 1);
    for (VrtVertex vertex = 0; vertex < packed->vertices; vertex++) {
        VrtSpan rows = vrt_rows(&table->head, vertex);
        ((bool *)packed->repeats.data)[vertex] = has_repeats(table, vertex);
        if (vrt_any(rows))
            pack_row(packed, vertices + rows.row, vertices + rows.end, &next);
        ((Start *)packed->starts.data)[vertex + 1] = next;
    }
    packed->version = table->version;
}

static void unlock(PackedRows **packed)
{
    pthread_mutex_unlock(&(*packed)->lock);
}

/* A thread that runs out of memory meanwhile ends, and must not keep the lock. */
static const PackedRows *pack_once(Table *table)
{
    pthread_mutex_lock(&packed_rows_of(table)->lock);
    __attribute__((cleanup(unlock))) PackedRows *packed = table->packed;
    if (packed->version != table->version)
        pack_table(packed, table);
    return packed;
}

static __attribute__((noinline)) void catch_up(VrtIntersection *both)
{
    const PackedRows *packed = both->packed = pack_once((Table *)both->scanned);
    both->scanned_version = both->scanned->version;
    both->held_version = both->held->version;
    both->held_vertex = VRT_NONE;
    array_ensure(&both->list, packed->longest + 1);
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
    const PackedRows *packed = both->packed;
    if (!packed || scanned >= packed->vertices || both->held_repeats ||
        ((bool *)packed->repeats.data)[scanned])
        return false;
    const Start *start = (Start *)packed->starts.data + scanned;
    *row = (PackedRow){(uint32_t *)packed->places.data + start->block,
                       (uint64_t *)packed->blocks.data + (size_t)start->block * BLOCK_WORDS,
                       start[1].block - start->block, (VrtVertex *)packed->rest.data + start->rest,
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
