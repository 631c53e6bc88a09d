/* Collects pairs of vertices and sorts them by the first, so that all that is known of that vertex
 * is fetched from memory once for many pairs. */
#ifndef VRT_STORE_PAIR_BATCH_H
#define VRT_STORE_PAIR_BATCH_H

#include "vertex_rt/store/space.h"

/* A vertex's partners are a chain of chunks. */
enum { CHUNK_WORDS = 16 };

typedef struct {
    Space *firsts, *seconds;
    Array ends;    /* of uint32_t per vertex: the word after its last partner, or 0 */
    Array words;   /* of uint32_t */
    Array links;   /* of uint32_t per chunk: the end of the one before it, or 0 */
    Array touched; /* of VrtVertex: those that have partners */
    size_t used, touched_count;
    Array seen;  /* a bit per partner, which is 0 between calls */
    Array taken; /* of VrtVertex */
} PairBatch;

/* The batch must stay at its address until it is closed. A zeroed one may be closed too. */
void pair_batch_open(PairBatch *batch, Space *firsts, Space *seconds);
void pair_batch_close(PairBatch *batch);

/* Returns its start. `end` is the vertex's present one. */
uint32_t pair_batch_add_chunk(PairBatch *batch, VrtVertex vertex, uint32_t end);

static inline void pair_batch_add(PairBatch *batch, VrtVertex vertex, const VrtVertex *partners,
                                  size_t count)
{
    uint32_t end = ((uint32_t *)batch->ends.data)[vertex];
    for (size_t i = 0; i < count; i++) {
        if (end % CHUNK_WORDS == 0)
            end = pair_batch_add_chunk(batch, vertex, end);
        ((uint32_t *)batch->words.data)[end++] = partners[i];
    }
    ((uint32_t *)batch->ends.data)[vertex] = end;
}

/* A vertex with its partners, which last until the next call. */
typedef struct {
    VrtVertex vertex;
    VrtVertex *partners;
    size_t count;
} Partners;

/* Call it once for each index below `touched_count`, and then pair_batch_clear(). */
Partners pair_batch_take(PairBatch *batch, size_t index);
void pair_batch_drop_repeats(PairBatch *batch, Partners *taken);
void pair_batch_clear(PairBatch *batch);

#endif
