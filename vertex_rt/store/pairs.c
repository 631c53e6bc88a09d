#include "vertex_rt/store/pairs.h"

#include <string.h>

enum {
    WORDS_PER_MISS = 2,    /* a vertex earns this much of its bits each time that it lacks one */
    SPARE_WORDS = 1 << 21, /* beyond these, bits take no more room than hashing all rows would */
    WORDS_PER_ROW = 2,
};

void pairs_open(Table *table)
{
    table->pairs.bits = (Array){.width = sizeof(VrtPairBits), .mirror = &table->head.bits};
    table->pairs.words = (Array){.width = sizeof(uint64_t), .mirror = &table->head.words};
    table->pairs.lists = (Array){.width = sizeof(VrtSpan), .mirror = &table->head.lists};
    table->pairs.partners = (Array){.width = sizeof(VrtVertex), .mirror = &table->head.partners};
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
    table->pairs.words_used = table->pairs.partners_used = table->pairs.hashed = 0;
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

/* An entry of the index is the pair itself, complemented so that 0 is free. */
static inline uint64_t entry_of(VrtVertex vertex, VrtVertex partner)
{
    return ~((uint64_t)vertex << 32 | partner);
}

static inline uint64_t *find_entry(const Array *index, uint64_t wanted)
{
    for (size_t at = hash_word(wanted);; at++) {
        uint64_t *entry = (uint64_t *)index->data + (at & (index->capacity - 1));
        if (!*entry || *entry == wanted)
            return entry;
    }
}

static bool needs_entry(const Table *table, uint64_t entry)
{
    return entry && (VrtVertex)~entry >= table->head.bits[~entry >> 32].count;
}

/* Drops the pairs that have got bits since they were hashed. */
static void rebuild_index(Table *table)
{
    Array fresh = {.width = sizeof(uint64_t)};
    const uint64_t *old = table->index.data;
    table->pairs.hashed = 0;
    for (size_t i = 0; i < table->index.capacity; i++)
        table->pairs.hashed += needs_entry(table, old[i]);
    array_reserve(&fresh, (size_t)1 << g_bit_storage(5 * table->pairs.hashed / 2 + 16));
    for (size_t i = 0; i < table->index.capacity; i++)
        if (needs_entry(table, old[i]))
            *find_entry(&fresh, old[i]) = old[i];
    array_swap(&table->index, &fresh);
    array_release(&fresh);
}

/* A vertex whose partners have outgrown its bits gets new ones, and the old are not used again. */
static bool earn_bits(Table *table, VrtVertex vertex)
{
    VrtPairBits *bits = &table->head.bits[vertex];
    size_t words = table->columns->space->capacity / 64 + 1, start = table->pairs.words_used;
    if (++bits->misses < words / WORDS_PER_MISS ||
        start + words > MIN(SPARE_WORDS + WORDS_PER_ROW * (size_t)table->count, UINT32_MAX))
        return false;
    array_ensure(&table->pairs.words, table->pairs.words_used += words);
    *bits = (VrtPairBits){(uint32_t)start, (uint32_t)MIN(64 * words, UINT32_MAX), 0};
    const VrtVertex *partners = table->columns->values.data;
    for (VrtRow row = table->head.first[vertex]; row != VRT_NONE; row = table->head.next[row])
        table->head.words[start + partners[row] / 64] |= UINT64_C(1) << partners[row] % 64;
    return true;
}

bool pairs_add_unmarked(Table *table, VrtVertex vertex, VrtVertex partner)
{
    if (table->filter && space_owns(table->space, vertex))
        return bloom_add(table->filter, pair_hash(vertex, partner));
    if (earn_bits(table, vertex))
        return pairs_add(table, vertex, partner);
    if (!space_owns(table->space, vertex))
        return true;
    if (3 * table->pairs.hashed >= 2 * table->index.capacity)
        rebuild_index(table);
    uint64_t *entry = find_entry(&table->index, entry_of(vertex, partner));
    if (*entry)
        return false;
    *entry = entry_of(vertex, partner);
    table->pairs.hashed++;
    return true;
}

bool vrt_has_pair(const VrtTable *head, VrtVertex vertex, VrtVertex partner)
{
    const Table *table = (const Table *)head;
    if (partner < head->bits[vertex].count)
        return vrt_pair_is_marked(head, vertex, partner);
    return table->pairs.hashed && *find_entry(&table->index, entry_of(vertex, partner));
}
