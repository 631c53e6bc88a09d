/* The membership of a VRT_PAIRS table. A vertex's partners are in a hash set of its own, until it
 * has been sent enough of them to earn a bit per possible partner. A proxy earns bits too, which
 * combines at the sender. */
#ifndef VRT_STORE_PAIRS_H
#define VRT_STORE_PAIRS_H

#include "vertex_rt/store/pair_batch.h"
#include "vertex_rt/store/table.h"

/* While the bits take at most so many words, any vertex may earn some, and they are taken to be in
 * cache. */
enum { PAIRS_NEAR_WORDS = 1 << 21 };

void pairs_open(Table *table);
void pairs_release(Table *table);

static inline uint64_t pair_hash(VrtVertex vertex, VrtVertex partner)
{
    return hash_word((uint64_t)vertex << 32 | partner);
}

/* Notes the pairs, and keeps in the list those that are new. For a proxy without bits, all are
 * taken to be. The caller then adds their rows or sends them. */
void pairs_keep_new(Table *table, Partners *offered);

/* Likewise for one pair. Returns whether it is new. */
static inline bool pairs_add(Table *table, VrtVertex vertex, VrtVertex partner)
{
    const VrtPairBits *bits = &table->head.bits[vertex];
    if (partner >= bits->count) {
        Partners one = {vertex, &(VrtVertex){partner}, 1};
        pairs_keep_new(table, &one);
        return one.count;
    }
    uint64_t *word = &table->head.words[bits->start + partner / 64], old = *word;
    *word |= UINT64_C(1) << partner % 64;
    return *word != old;
}

void pairs_list(Table *table, VrtVertex vertex, VrtVertex partner);

/* Adds the row of a new pair to an own vertex. */
static inline VrtRow pairs_link(Table *table, VrtVertex vertex, VrtVertex partner)
{
    if (table->traits & VRT_LISTED)
        pairs_list(table, vertex, partner);
    if (!(table->traits & VRT_UNCHAINED))
        return table_link(table, vertex, &VRT_I(partner));
    VrtRow row = table_append(table, vertex, &VRT_I(partner));
    table->head.state[row] = ROW_PRESENT;
    return row;
}

#endif
