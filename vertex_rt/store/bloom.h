/* A scalable Bloom filter (Almeida, Baquero, Preguica and Hutchison). When a stage is full, a
 * larger one with more bits per element is added. An element's bits lie in one word, so that a
 * stage costs one look-up, for about twice the false positives of an ideal filter. */
#ifndef VRT_STORE_BLOOM_H
#define VRT_STORE_BLOOM_H

#include "vertex_rt/base/array.h"

#include <stdbool.h>

enum { MOST_BLOOM_STAGES = 24, BLOOM_PATTERNS = 1024 };

typedef struct {
    Array words;
    uint64_t room;      /* elements that it may yet take */
    double false_share; /* of new elements that it takes for old ones */
} BloomStage;

typedef struct {
    double bits; /* per element of the first stage */
    int probes, count;
    uint64_t patterns[BLOOM_PATTERNS];
    BloomStage stages[MOST_BLOOM_STAGES];
    uint64_t until_review,
        reviewed;         /* elements to add before the next review, and since the last */
    uint64_t held, added; /* since it was last emptied, and ever */
    double lost;          /* the expected number of new elements taken for old ones */
} Bloom;

Bloom *bloom_new(double bits);

/* Forgets all elements, and makes room for about `expected`. Afterwards the figures are current. */
void bloom_empty(Bloom *bloom, uint64_t expected);
void bloom_review(Bloom *bloom);

static inline uint64_t *bloom_word(const BloomStage *stage, uint64_t hash)
{
    return (uint64_t *)stage->words.data + ((hash >> 32) * stage->words.capacity >> 32);
}

static inline uint64_t bloom_pattern(const Bloom *bloom, uint64_t hash)
{
    uint64_t pattern = bloom->patterns[hash % BLOOM_PATTERNS], turn = hash / BLOOM_PATTERNS % 64;
    return pattern << turn | pattern >> (64 - turn) % 64;
}

static inline bool bloom_has(const Bloom *bloom, uint64_t hash)
{
    uint64_t pattern = bloom_pattern(bloom, hash);
    bool found = false;
    for (int i = 0; i < bloom->count; i++)
        found |= (*bloom_word(&bloom->stages[i], hash) & pattern) == pattern;
    return found;
}

/* Returns whether the element with this well-mixed hash is surely new. */
static inline bool bloom_add(Bloom *bloom, uint64_t hash)
{
    if (bloom_has(bloom, hash))
        return false;
    *bloom_word(&bloom->stages[bloom->count - 1], hash) |= bloom_pattern(bloom, hash);
    if (--bloom->until_review == 0)
        bloom_review(bloom);
    return true;
}

#endif
