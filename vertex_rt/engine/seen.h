/* Drops repeated rows of a set of vertex pairs before they cost a hash probe or a packet.
 *
 * A vertex that is sent many rows gets a bit for each vertex that can be its partner. Proxies do
 * too, which combines at the sender. It is only a cache: a row that it does not know goes on as
 * usual. */
#ifndef VRT_ENGINE_SEEN_H
#define VRT_ENGINE_SEEN_H

#include "vertex_rt/store/table.h"

typedef struct {
    uint32_t start; /* in `words`, of the vertex's bits */
    uint32_t bits;  /* 0 until it has any; `start` then counts its rows */
} SeenVertex;

typedef struct {
    const Table *table; /* NULL if the table is not such a set */
    Array vertices, words;
    size_t words_used;
} Seen;

void seen_begin(Seen *seen, const Table *table);
void seen_end(Seen *seen);
void seen_count_row(Seen *seen, SeenVertex *entry);

/* Whether the row was sent before. Notes it, if it can. */
static inline bool seen_before(Seen *seen, VrtVertex vertex, const VrtValue *row)
{
    if (!seen->table)
        return false;
    VrtVertex partner = vrt_vertex(&seen->table->columns->space->head, *row);
    SeenVertex *entry = (SeenVertex *)seen->vertices.data + vertex;
    if (partner >= entry->bits) {
        seen_count_row(seen, entry);
        return false;
    }
    uint64_t *word = (uint64_t *)seen->words.data + entry->start + partner / 64;
    uint64_t bit = UINT64_C(1) << partner % 64;
    if (*word & bit)
        return true;
    *word |= bit;
    return false;
}

#endif
