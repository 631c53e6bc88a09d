#include "vertex_rt/store/bloom.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/value.h"

#include <glib.h>
#include <math.h>

enum {
    SMALLEST_STAGE = 256,
    GROWTH = 4,
    REVIEWS_PER_STAGE = 32,
    SAMPLED_WORDS = 512,
    MOST_PROBES = 10
};
#define MOST_WORDS (UINT64_C(1) << 32)

/* With these further bits, each stage errs about half as often as the one before. */
static const double tightening = 2;

Bloom *bloom_new(double bits)
{
    Bloom *bloom = program_allocate(sizeof(Bloom));
    bloom->bits = bits;
    bloom->probes = (int)CLAMP(lround(1.6 * sqrt(bits) - 0.5), 1, MOST_PROBES);
    for (uint64_t i = 0, seed = 0; i < BLOOM_PATTERNS; i++)
        while (__builtin_popcountll(bloom->patterns[i]) < bloom->probes)
            bloom->patterns[i] |= UINT64_C(1) << hash_word(++seed) % 64;
    bloom_empty(bloom, 0);
    return bloom;
}

static void add_stage(Bloom *bloom, uint64_t elements)
{
    double words = ceil((double)elements * (bloom->bits + tightening * bloom->count) / 64);
    BloomStage *stage = &bloom->stages[bloom->count++];
    *stage = (BloomStage){{.width = sizeof(uint64_t)}, elements, 0};
    array_reserve(&stage->words, (size_t)MIN(words, (double)MOST_WORDS));
    bloom->until_review = bloom->reviewed = elements / REVIEWS_PER_STAGE;
}

/* The chance that all bits of a pattern are set, averaged over a sample of the words. */
static double false_share_of(const Bloom *bloom, const BloomStage *stage)
{
    size_t count = MIN(stage->words.capacity, SAMPLED_WORDS);
    double total = 0;
    for (size_t i = 0; i < count; i++) {
        int set = __builtin_popcountll(((uint64_t *)stage->words.data)[i]);
        double chance = 1;
        for (int probe = 0; probe < bloom->probes; probe++)
            chance *= (double)MAX(set - probe, 0) / (64 - probe);
        total += chance;
    }
    return total / (double)count;
}

/* For each element that gets in while a share p is turned away, p / (1 - p) are lost. */
static uint64_t account(Bloom *bloom)
{
    BloomStage *last = &bloom->stages[bloom->count - 1];
    uint64_t recent = bloom->reviewed - bloom->until_review;
    double before = last->false_share;
    last->false_share = false_share_of(bloom, last);
    double passing = 1 - (before + last->false_share) / 2;
    for (int i = 0; i < bloom->count - 1; i++)
        passing *= 1 - bloom->stages[i].false_share;
    bloom->lost += (double)recent * (1 - passing) / MAX(passing, DBL_EPSILON);
    bloom->held += recent;
    bloom->added += recent;
    return recent;
}

/* A stage that turns most elements away would never fill up. */
void bloom_review(Bloom *bloom)
{
    BloomStage *last = &bloom->stages[bloom->count - 1];
    uint64_t recent = account(bloom);
    last->room -= MIN(recent, last->room);
    bloom->until_review = bloom->reviewed;
    if ((!last->room || last->false_share > 0.4) && bloom->count < MOST_BLOOM_STAGES)
        add_stage(bloom, MAX((GROWTH - 1) * bloom->held, SMALLEST_STAGE));
}

void bloom_empty(Bloom *bloom, uint64_t expected)
{
    if (bloom->count)
        account(bloom);
    while (bloom->count)
        array_release(&bloom->stages[--bloom->count].words);
    bloom->held = 0;
    add_stage(bloom, MAX(expected, SMALLEST_STAGE));
}
