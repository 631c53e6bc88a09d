/* The membership of a VRT_PAIRS table. Pairs are hashed until their vertex has been sent enough of
 * them to earn a bit per possible partner. A proxy earns bits too, which combines at the sender. */
#ifndef VRT_STORE_PAIRS_H
#define VRT_STORE_PAIRS_H

#include "vertex_rt/store/table.h"

void pairs_open(Table *table);
void pairs_release(Table *table);

static inline uint64_t pair_hash(VrtVertex vertex, VrtVertex partner)
{
    return hash_word((uint64_t)vertex << 32 | partner);
}

/* Returns whether a pair that has no bit is new. A proxy's is always taken to be. */
bool pairs_add_unmarked(Table *table, VrtVertex vertex, VrtVertex partner);

/* Notes the pair, and returns whether it is new. The caller then adds its row or sends it. */
static inline bool pairs_add(Table *table, VrtVertex vertex, VrtVertex partner)
{
    const VrtPairBits *bits = &table->head.bits[vertex];
    if (partner >= bits->count)
        return pairs_add_unmarked(table, vertex, partner);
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
    return table_link(table, vertex, &VRT_I(partner));
}

#endif
