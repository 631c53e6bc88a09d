/* Random numbers are hashes of a counter, so a seed gives the same data on every machine. */
#ifndef TOOLS_GEN_RANDOM_H
#define TOOLS_GEN_RANDOM_H

#include <stdint.h>

/* SplitMix64's finaliser. It is not the runtime's hash, which may change between releases. */
static inline uint64_t scramble(uint64_t word)
{
    word += UINT64_C(0x9e3779b97f4a7c15);
    word = (word ^ word >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    word = (word ^ word >> 27) * UINT64_C(0x94d049bb133111eb);
    return word ^ word >> 31;
}

static inline int64_t random_below(uint64_t *counter, int64_t bound)
{
    return (int64_t)(scramble((*counter)++) % (uint64_t)bound);
}

/* Above 0, and at most 1. */
static inline double random_share(uint64_t *counter)
{
    return (double)((scramble((*counter)++) >> 11) + 1) / 0x1p53;
}

#endif
