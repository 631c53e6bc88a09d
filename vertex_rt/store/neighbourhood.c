/* The inner levels of a pattern, such as the fourth corner of a clique, all lie among the
 * neighbours of its first vertex. Those are the members of its neighbourhood, and are numbered from
 * 0. What another vertex has in common with them is found once and kept as a bit per member.
 * Intersecting any number of vertices then takes a few words each (after kClist: Danisch, Balalau
 * and Sozio 2018).
 *
 * If the members are numbered in order of id, a comparison such as `d > b` is a range of bits. */
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/sort.h"
#include "vertex_rt/store/intersection.h"
#include "vertex_rt/store/lanes.h"

#include <string.h>

enum { MOST_TERMS = 64, MOST_POOLED_WORDS = 1 << 23 };

/* A vertex's bits are the words from `first` up to `end`, and all others are 0. */
typedef struct {
    uint32_t stamp; /* it is out of date unless this is the neighbourhood's */
    uint32_t first, end;
    bool repeats;
    size_t offset; /* of the first in the pool */
} Bits;

typedef struct {
    const Table *table;
    VrtIntersection *both;
    uint64_t version;
    Array bits; /* of Bits, per vertex */
} Side;

typedef struct {
    const Table *table;
    VrtVertex vertex;
    size_t origin; /* where in the pool its word 0 would be; may wrap round */
} Term;

struct VrtNeighbourhood {
    const Table *held;
    const Lanes *lanes;
    bool by_id, held_repeats;
    VrtVertex vertex;
    uint64_t version;
    uint32_t stamp;
    size_t count, pooled;
    Array members; /* of pairs of words: an id in unsigned order, and its vertex */
    Array numbers; /* per vertex, if it is a member */
    Array pool, folded, list;
    Side sides[MOST_TERMS];

    /* What has been kept since vrt_keep_all(): members from `from` up to `to` that all terms have.
     */
    size_t from, to;
    Term terms[MOST_TERMS];
    size_t excluded[MOST_TERMS];
    int term_count, excluded_count;
    bool repeats;
};

VrtNeighbourhood *vrt_neighbourhood(const VrtTable *held, bool by_id)
{
    VrtNeighbourhood *near = program_allocate(sizeof(VrtNeighbourhood));
    near->held = (const Table *)held;
    near->lanes = lanes_chosen();
    near->by_id = by_id;
    near->members.width = 2 * sizeof(uint64_t);
    near->numbers.width = near->list.width = sizeof(VrtVertex);
    near->pool.width = near->folded.width = sizeof(uint64_t);
    return near;
}

static inline uint64_t member_word(const VrtNeighbourhood *near, size_t number, int which)
{
    return ((const uint64_t *)near->members.data)[2 * number + (size_t)which];
}

static void forget_bits(VrtNeighbourhood *near)
{
    near->pooled = 0;
    if (++near->stamp)
        return;
    near->stamp = 1;
    for (Side *side = near->sides; side->table; side++)
        array_refill(&side->bits, 0);
}

static __attribute__((noinline)) void number_members(VrtNeighbourhood *near, VrtVertex vertex)
{
    const Space *space = near->held->columns->space;
    const VrtVertex *addresses = near->held->columns->values.data;
    VrtSpan rows = vrt_rows(&near->held->head, vertex);
    array_ensure(&near->members, (size_t)vrt_count(rows) + 1);
    array_ensure(&near->numbers, space->count);
    array_ensure(&near->folded, (size_t)vrt_count(rows) / 64 + 1);
    uint64_t *members = near->members.data;
    near->count = 0;
    for (VrtRow row = rows.row; row < rows.end; row++)
        if (row == rows.row || addresses[row] != addresses[row - 1]) {
            members[2 * near->count] =
                near->by_id ? ordered_word(space->head.ids[addresses[row]], false) : 0;
            members[2 * near->count++ + 1] = addresses[row];
        }
    if (near->by_id)
        sort_records(members, near->count, 2);
    for (size_t number = 0; number < near->count; number++)
        ((VrtVertex *)near->numbers.data)[members[2 * number + 1]] = (VrtVertex)number;
    near->held_repeats = (int64_t)near->count < vrt_count(rows);
    near->vertex = vertex;
    near->version = near->held->version;
    forget_bits(near);
}

void vrt_keep_all(VrtNeighbourhood *near, VrtVertex held)
{
    if (held != near->vertex || near->version != near->held->version)
        number_members(near, held);
    if (near->pooled > MOST_POOLED_WORDS)
        forget_bits(near);
    near->from = 0;
    near->to = near->count;
    near->term_count = near->excluded_count = 0;
    near->repeats = near->held_repeats;
}

/* ---- Taking members away ---- */

static __attribute__((noinline)) void renew_side(VrtNeighbourhood *near, Side *side,
                                                 const Table *table)
{
    if (!side->table)
        *side = (Side){
            table, vrt_intersection(&near->held->head, &table->head), 0, {.width = sizeof(Bits)}};
    if (side->version != table->version)
        array_refill(&side->bits, 0);
    side->version = table->version;
    array_ensure(&side->bits, MAX(table->space->count, 1));
}

static __attribute__((noinline)) Bits find_bits(VrtNeighbourhood *near, const Side *side,
                                                VrtVertex vertex)
{
    VrtCommon common = vrt_common(side->both, near->vertex, vertex);
    const VrtVertex *numbers = near->numbers.data;
    size_t end = near->count / 64 + 1, first = 0;
    if (common.at == common.end)
        return (Bits){.stamp = near->stamp};
    array_ensure(&near->pool, near->pooled + end);
    uint64_t *words = memset((uint64_t *)near->pool.data + near->pooled, 0, end * sizeof *words);
    for (; common.at < common.end; common.at++)
        words[numbers[*common.at] / 64] |= UINT64_C(1) << numbers[*common.at] % 64;
    while (!words[end - 1])
        end--;
    while (!words[first])
        first++;
    near->pooled += end;
    return (Bits){near->stamp, (uint32_t)first, (uint32_t)end, has_repeats(side->table, vertex),
                  near->pooled - end + first};
}

void vrt_keep_common(VrtNeighbourhood *near, const VrtTable *head, VrtVertex vertex)
{
    const Table *table = (const Table *)head;
    Side *side = near->sides;
    if (near->from >= near->to)
        return;
    while (side->table && side->table != table)
        side++;
    if (!side->table || side->version != table->version || vertex >= side->bits.capacity)
        renew_side(near, side, table);
    Bits *bits = (Bits *)side->bits.data + vertex;
    if (bits->stamp != near->stamp)
        *bits = find_bits(near, side, vertex);
    near->from = MAX(near->from, (size_t)bits->first * 64);
    near->to = MIN(near->to, (size_t)bits->end * 64);
    near->repeats |= bits->repeats;
    near->terms[near->term_count++] = (Term){table, vertex, bits->offset - bits->first};
}

void vrt_keep_ids(VrtNeighbourhood *near, VrtRelation relation, int64_t id)
{
    uint64_t word = ordered_word(VRT_I(id), false);
    size_t below = 0;
    if (near->from >= near->to)
        return;
    for (size_t count = near->count, half; count > 0; count = half) {
        half = count / 2;
        below += member_word(near, below + half, 0) < word ? count - half : 0;
    }
    size_t up_to = below + (below < near->count && member_word(near, below, 0) == word);
    if (relation == VRT_EQUAL || relation >= VRT_ABOVE)
        near->from = MAX(near->from, relation == VRT_ABOVE ? up_to : below);
    if (relation != VRT_UNEQUAL && relation < VRT_ABOVE)
        near->to = MIN(near->to, relation == VRT_BELOW ? below : up_to);
    if (relation == VRT_UNEQUAL && below < up_to)
        near->excluded[near->excluded_count++] = below;
}

/* ---- What is left ---- */

static inline const uint64_t *words_of(const VrtNeighbourhood *near, int term, size_t first)
{
    return (const uint64_t *)near->pool.data + (near->terms[term].origin + first);
}

/* Returns the bits that are left, from the word that has `from`. */
static const uint64_t *fold(VrtNeighbourhood *near, size_t first, size_t words)
{
    uint64_t *folded = memset(near->folded.data, 0xff, words * sizeof *folded);
    for (int term = 0; term < near->term_count; term++)
        for (size_t at = 0; at < words; at++)
            folded[at] &= words_of(near, term, first)[at];
    folded[0] &= UINT64_MAX << near->from % 64;
    folded[words - 1] &= UINT64_MAX >> (63 - (near->to - 1) % 64);
    for (int i = 0; i < near->excluded_count; i++)
        if (near->excluded[i] >= near->from && near->excluded[i] < near->to)
            folded[near->excluded[i] / 64 - first] &= ~(UINT64_C(1) << near->excluded[i] % 64);
    return folded;
}

static size_t combinations(const VrtNeighbourhood *near, VrtVertex member)
{
    VrtValue id = near->held->columns->space->head.ids[member];
    int64_t count = vrt_count(vrt_rows_with(&near->held->head, near->vertex, 1, &id));
    for (const Term *term = near->terms; term < near->terms + near->term_count; term++)
        count =
            vrt_multiply(count, vrt_count(vrt_rows_with(&term->table->head, term->vertex, 1, &id)),
                         term->table->where);
    return (size_t)count;
}

VrtCommon vrt_kept(VrtNeighbourhood *near)
{
    size_t first = near->from / 64, count = 0;
    size_t words = near->from < near->to ? (near->to - 1) / 64 - first + 1 : 0;
    const uint64_t *folded = words ? fold(near, first, words) : NULL;
    array_ensure(&near->list, near->count + 1);
    for (size_t at = 0; at < words; at++)
        for (uint64_t bits = folded[at]; bits; bits &= bits - 1) {
            VrtVertex member =
                (VrtVertex)member_word(near, (first + at) * 64 + (size_t)__builtin_ctzll(bits), 1);
            size_t times = near->repeats ? combinations(near, member) : 1;
            array_ensure(&near->list, count + times);
            while (times-- > 0)
                ((VrtVertex *)near->list.data)[count++] = member;
        }
    return (VrtCommon){near->list.data, (VrtVertex *)near->list.data + count};
}

int64_t vrt_count_kept(VrtNeighbourhood *near)
{
    if (near->from >= near->to)
        return 0;
    if (near->repeats) {
        VrtCommon kept = vrt_kept(near);
        return kept.end - kept.at;
    }
    size_t first = near->from / 64, words = (near->to - 1) / 64 - first + 1;
    if (near->term_count == 2 && !near->by_id)
        return (int64_t)near->lanes->count_both(words_of(near, 0, first), words_of(near, 1, first),
                                                words);
    const uint64_t *folded = fold(near, first, words);
    return (int64_t)near->lanes->count_both(folded, folded, words);
}
