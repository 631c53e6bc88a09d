/* Where a pair for a VRT_PAIRS table goes. One whose bit is in cache is settled at once.
 * Under bsp the others wait in batches, which are sorted by vertex and then merged into the table
 * or shipped. */
#ifndef VRT_ENGINE_PAIRING_H
#define VRT_ENGINE_PAIRING_H

#include "vertex_rt/engine/state.h"
#include "vertex_rt/store/pairs.h"

static inline bool pairing_batches(const Table *table, VrtVertex vertex)
{
    bool is_far = table->pairs.words_used > PAIRS_NEAR_WORDS / 2;
    return (is_far || !table->head.bits[vertex].count) && epoch()->mode == MODE_BSP &&
           !table->filter;
}

void pairing_put(Derived *derived, VrtVertex vertex, const VrtVertex *partners, size_t count);

/* Ships the pairs that wait at proxies. */
void pairing_ship(Derived *derived);

/* Merges those that wait at own vertices. */
void pairing_merge(Derived *derived);

#endif
