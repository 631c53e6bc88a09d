/* Which rank owns a hashed integer. Every rank makes the same choice from the same sample. */
#ifndef VRT_STORE_SHARDING_H
#define VRT_STORE_SHARDING_H

#include "vertex_rt/base/value.h"

typedef struct {
    uint64_t id;
    uint32_t owner_plus_one; /* 0 marks a free entry */
    bool is_split;
} Hub;

typedef struct {
    uint32_t ranks;
    int block_bits; /* ids that differ only in this many low bits share a rank */
    /* Only if some keys have so many rows that they are placed one by one: */
    Hub *hubs; /* by open addressing */
    size_t hub_mask;
    uint32_t *seats; /* the other blocks are dealt to these ranks in turn */
    bool has_split_hubs;
} Sharding;

/* `sample` holds the keys of rows drawn evenly from the input, and is overwritten. With
 * `splits_hubs`, a key with more than this part of a rank's rows adds nothing to its rank's work,
 * since its edges will be spread over all; see split_edges.h. */
enum { SPLIT_PART = 4 };
Sharding sharding_choose(uint64_t *sample, size_t count, int ranks, bool splits_hubs);
void sharding_free(Sharding *sharding);

/* Only if it `has_split_hubs`: the id's entry in `hubs` if it is one of those, or else NULL. */
const Hub *sharding_split_hub(const Sharding *sharding, uint64_t id);

int sharding_owner_among_hubs(const Sharding *sharding, uint64_t id);

/* Each run of `seats` consecutive blocks is dealt out one to a seat, from a hashed start. Dense ids
 * are so balanced exactly, and ids with a stride are balanced as by any hash. */
static inline uint32_t sharding_deal(uint64_t block, uint32_t seats)
{
    uint64_t run = seats & (seats - 1) ? block / seats : block >> __builtin_ctz(seats);
    uint32_t seat =
        (uint32_t)((hash_word(run) >> 32) * seats >> 32) + (uint32_t)(block - run * seats);
    return seat < seats ? seat : seat - seats;
}

static inline int sharding_owner(const Sharding *sharding, uint64_t id)
{
    if (sharding->hubs)
        return sharding_owner_among_hubs(sharding, id);
    return (int)sharding_deal(id >> sharding->block_bits, sharding->ranks);
}

#endif
