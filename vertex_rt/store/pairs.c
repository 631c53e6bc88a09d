#include "vertex_rt/store/pairs.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/shortage.h"

#include <stdlib.h>
#include <string.h>

enum {
    WORDS_PER_MISS = 2, /* a vertex earns this much of its bits each time that it lacks one */
    WORDS_PER_SLOT = 2, /* a set gives way to bits of this size, even beyond PAIRS_NEAR_WORDS */
    FEWEST_SLOTS = 4,
    SLOTS_PER_LINE = 16, /* of cache */
    BITS_PER_LINE = 512,
};

/* By open addressing. A slot holds a partner plus 1, or 0. */
typedef struct {
    uint32_t *slots;
    uint32_t count, size;
} PartnerSet;

/* All sets of a table. They are on the C heap, which reuses what growing ones leave behind. */
typedef struct PartnerSets {
    Array all; /* of PartnerSet, by vertex; kept, since the program might free it too early */
} PartnerSets;

static void free_sets(void *freed)
{
    PartnerSets *sets = freed;
    for (size_t vertex = 0; vertex < sets->all.capacity; vertex++)
        free(((PartnerSet *)sets->all.data)[vertex].slots);
    array_release(&sets->all);
    g_free(sets);
}

void pairs_open(Table *table)
{
    table->pairs.bits = (Array){.width = sizeof(VrtPairBits), .mirror = &table->head.bits};
    table->pairs.words = (Array){.width = sizeof(uint64_t), .mirror = &table->head.words};
    table->pairs.lists = (Array){.width = sizeof(VrtSpan), .mirror = &table->head.lists};
    table->pairs.partners = (Array){.width = sizeof(VrtVertex), .mirror = &table->head.partners};
    table->pairs.sets = program_own(g_new0(PartnerSets, 1), free_sets);
    table->pairs.sets->all.width = sizeof(PartnerSet);
    space_attach(table->space, &table->pairs.sets->all);
    array_keep(&table->pairs.sets->all);
    space_attach(table->space, &table->pairs.bits);
    if (table->traits & VRT_LISTED)
        space_attach(table->space, &table->pairs.lists);
}

void pairs_release(Table *table)
{
    space_detach(table->space, &table->pairs.bits);
    array_release(&table->pairs.words);
    space_detach(table->space, &table->pairs.lists);
    array_release(&table->pairs.partners);
    if (table->pairs.sets)
        g_ptr_array_remove_fast(table->space->attached, &table->pairs.sets->all);
    g_clear_pointer(&table->pairs.sets, program_release);
    table->pairs.words_used = table->pairs.partners_used = table->pairs.slots = 0;
}

/* A list's room is a power of two. A full one moves and leaves its old place as it is, since a rule
 * may be going through it. */
void pairs_list(Table *table, VrtVertex vertex, VrtVertex partner)
{
    VrtSpan *list = &table->head.lists[vertex];
    size_t count = list->end - list->row, start = table->pairs.partners_used;
    if ((count & (count - 1)) == 0) {
        table->pairs.partners_used += MAX(2 * count, 1);
        if (table->pairs.partners_used >= VRT_NONE)
            vrt_fail(table->where,
                     "%s has reached the limit of 2^30 rows on a rank; use more ranks",
                     table->name);
        array_ensure(&table->pairs.partners, table->pairs.partners_used);
        memcpy(table->head.partners + start, table->head.partners + list->row,
               count * sizeof partner);
        *list = (VrtSpan){(VrtRow)start, (VrtRow)(start + count)};
    }
    table->head.partners[list->end++] = partner;
}

/* ---- Sets ---- */

static PartnerSet *set_of(const Table *table, VrtVertex vertex)
{
    return (PartnerSet *)table->pairs.sets->all.data + vertex;
}

static inline uint32_t first_slot(const PartnerSet *set, VrtVertex partner)
{
    return (uint32_t)((partner * UINT64_C(0x9e3779b97f4a7c15) >> 32) * set->size >> 32);
}

static inline uint32_t *find_slot(const PartnerSet *set, VrtVertex partner)
{
    uint32_t at = first_slot(set, partner);
    while (set->slots[at] && set->slots[at] != partner + 1)
        at = at + 1 == set->size ? 0 : at + 1;
    return &set->slots[at];
}

static void drop_set(Table *table, PartnerSet *set)
{
    table->pairs.slots -= set->size;
    free(set->slots);
    *set = (PartnerSet){0};
}

static bool is_full(const PartnerSet *set)
{
    return set->count >= set->size / 2;
}

static void grow_set(Table *table, PartnerSet *set)
{
    size_t size = MIN(2 * (size_t)set->size + FEWEST_SLOTS, UINT32_MAX);
    PartnerSet larger = {calloc(size, sizeof(uint32_t)), set->count, (uint32_t)size};
    if (!larger.slots)
        shortage_fail("could not get room for more pairs");
    for (uint32_t at = 0; at < set->size; at++)
        if (set->slots[at])
            *find_slot(&larger, set->slots[at] - 1) = set->slots[at];
    drop_set(table, set);
    table->pairs.slots += size;
    *set = larger;
}

static void prefetch_slots(const PartnerSet *set, const Partners *offered)
{
    bool is_whole = offered->count * SLOTS_PER_LINE > set->size;
    for (uint32_t at = 0; is_whole && at < set->size; at += SLOTS_PER_LINE)
        prefetch(&set->slots[at]);
    for (size_t i = 0; !is_whole && i < offered->count; i++)
        prefetch(&set->slots[first_slot(set, offered->partners[i])]);
}

/* ---- Bits ---- */

static inline bool set_bit(uint64_t *words, VrtVertex partner)
{
    uint64_t old = words[partner / 64];
    words[partner / 64] |= UINT64_C(1) << partner % 64;
    return words[partner / 64] != old;
}

/* A vertex whose partners have outgrown its bits gets new ones, and the old are not used again. */
static void earn_bits(Table *table, const Partners *offered)
{
    VrtPairBits *bits = &table->head.bits[offered->vertex], old = *bits;
    PartnerSet *set = set_of(table, offered->vertex);
    size_t words = table->columns->space->capacity / 64 + 1, start = table->pairs.words_used;
    bits->misses = (uint32_t)MIN(bits->misses + offered->count, UINT32_MAX);
    bool has_room =
        (size_t)set->size * WORDS_PER_SLOT >= words || start + words <= PAIRS_NEAR_WORDS;
    if (bits->misses < words / WORDS_PER_MISS || old.count >= table->columns->space->count ||
        !has_room || start + words > UINT32_MAX)
        return;
    array_ensure(&table->pairs.words, table->pairs.words_used += words);
    *bits = (VrtPairBits){(uint32_t)start, (uint32_t)MIN(64 * words, UINT32_MAX), 0};
    memcpy(table->head.words + start, table->head.words + old.start, old.count / 8);
    for (uint32_t at = 0; at < set->size; at++)
        if (set->slots[at])
            set_bit(table->head.words + start, set->slots[at] - 1);
    drop_set(table, set);
}

/* ---- Both ---- */

static void keep_unfiltered(Bloom *filter, Partners *offered)
{
    size_t kept = 0;
    for (size_t i = 0; i < offered->count; i++) {
        VrtVertex partner = offered->partners[kept] = offered->partners[i];
        kept += bloom_add(filter, pair_hash(offered->vertex, partner));
    }
    offered->count = kept;
}

/* Most are known already, so the branch is cheaper than a store for each. */
static void keep_unmarked(uint64_t *words, Partners *offered)
{
    VrtVertex *kept = offered->partners;
    for (const VrtVertex *at = kept, *end = at + offered->count; at < end; at++)
        if (!(words[*at / 64] >> *at % 64 & 1)) {
            set_bit(words, *at);
            *kept++ = *at;
        }
    offered->count = (size_t)(kept - offered->partners);
}

static bool add_to_set(Table *table, PartnerSet *set, VrtVertex partner)
{
    if (is_full(set))
        grow_set(table, set);
    uint32_t *slot = find_slot(set, partner);
    if (*slot)
        return false;
    *slot = partner + 1;
    set->count++;
    return true;
}

void pairs_keep_new(Table *table, Partners *offered)
{
    bool is_own = space_owns(table->space, offered->vertex);
    if (table->filter && is_own) {
        keep_unfiltered(table->filter, offered);
        return;
    }
    earn_bits(table, offered);
    VrtPairBits bits = table->head.bits[offered->vertex];
    if (bits.count >= table->columns->space->count) {
        for (size_t at = 0; offered->count > bits.count / BITS_PER_LINE && at < bits.count;
             at += BITS_PER_LINE)
            prefetch(table->head.words + bits.start + at / 64);
        keep_unmarked(table->head.words + bits.start, offered);
        return;
    }
    PartnerSet *set = set_of(table, offered->vertex);
    size_t kept = 0;
    if (set->size)
        prefetch_slots(set, offered);
    for (size_t i = 0; i < offered->count; i++) {
        VrtVertex partner = offered->partners[i];
        if (partner < bits.count ? set_bit(table->head.words + bits.start, partner)
                                 : !is_own || add_to_set(table, set, partner))
            offered->partners[kept++] = partner;
    }
    offered->count = kept;
}

bool vrt_has_pair(const VrtTable *head, VrtVertex vertex, VrtVertex partner)
{
    const PartnerSet *set = set_of((const Table *)head, vertex);
    if (partner < head->bits[vertex].count)
        return vrt_pair_is_marked(head, vertex, partner);
    return set->size && *find_slot(set, partner);
}
