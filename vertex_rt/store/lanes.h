/* Intersects a packed row with a set of bits, on the widest vector unit that the processor has. */
#ifndef VRT_STORE_LANES_H
#define VRT_STORE_LANES_H

#include "vertex_rt/s2bsp.h"

enum { BLOCK_BITS = 512, BLOCK_WORDS = BLOCK_BITS / 64 };

/* Vertices as blocks of bits where they are dense, and as a list of the rest. */
typedef struct {
    const uint32_t *places; /* of each block, counted in blocks */
    const uint64_t *blocks;
    size_t block_count;
    const VrtVertex *rest;
    size_t rest_count;
} PackedRow;

/* `bits` is whole blocks. `list` needs room for the row and one more, and gets them in no order. */
typedef struct {
    const char *name;
    size_t (*count)(const PackedRow *row, const uint64_t *bits);
    size_t (*list)(const PackedRow *row, const uint64_t *bits, VrtVertex *list);
    size_t (*count_both)(const uint64_t *a, const uint64_t *b, size_t words); /* bits set in both */
} Lanes;

/* Those that this processor can run, from the scalar one to the widest. Returns how many. */
int lanes_available(const Lanes **all);

/* The widest, or the one that S2BSP_SIMD names if it is available. */
const Lanes *lanes_chosen(void);

#endif
