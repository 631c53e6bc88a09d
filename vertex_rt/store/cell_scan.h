/* Finds the vertices that have cells, many at a time and without a branch on each. */
#ifndef VRT_STORE_CELL_SCAN_H
#define VRT_STORE_CELL_SCAN_H

#include "vertex_rt/s2bsp.h"

#include <string.h>

enum { STATES_PER_WORD = 8, STATES_PER_BLOCK = 64 };

static inline uint64_t state_word(const uint8_t *states)
{
    uint64_t word;
    memcpy(&word, states, sizeof word);
    return word;
}

/* Whether no byte is 0. Taking 1 from each sets the top bit of those, which no state has. */
static inline bool has_all_cells(uint64_t states)
{
    return !((states - UINT64_C(0x0101010101010101)) & UINT64_C(0x8080808080808080));
}

static inline bool block_has_cells(const uint8_t *states)
{
    uint64_t any = 0;
#pragma GCC unroll 8
    for (int i = 0; i < STATES_PER_BLOCK; i += STATES_PER_WORD)
        any |= state_word(states + i);
    return any != 0;
}

/* The first vertex from `vertex` on that has a cell, or `end`. */
static inline VrtVertex next_cell(const uint8_t *states, VrtVertex vertex, VrtVertex end)
{
    while (vertex < end && end - vertex >= STATES_PER_BLOCK && !block_has_cells(states + vertex))
        vertex += STATES_PER_BLOCK;
    while (vertex < end && end - vertex >= STATES_PER_WORD && !state_word(states + vertex))
        vertex += STATES_PER_WORD;
    while (vertex < end && !states[vertex])
        vertex++;
    return vertex;
}

/* Where the stretch that starts with the cell of `first` ends: before a block without cells, or
 * less than a block before `end`. */
static inline VrtVertex stretch_end(const uint8_t *states, VrtVertex first, VrtVertex end)
{
    VrtVertex last = first + 1;
    while (end - last >= STATES_PER_BLOCK && block_has_cells(states + last))
        last += STATES_PER_BLOCK;
    return last;
}

/* Lists those from `vertex` up to `end`, and returns their number. `found` has room for them all.
 */
static inline uint32_t list_cells(const uint8_t *states, VrtVertex vertex, VrtVertex end,
                                  VrtVertex *found)
{
    uint32_t count = 0;
    for (; vertex < end && end - vertex >= STATES_PER_WORD; vertex += STATES_PER_WORD) {
        if (!state_word(states + vertex))
            continue;
        if (has_all_cells(state_word(states + vertex))) {
            for (VrtVertex i = 0, *to = found + count; i < STATES_PER_WORD; i++)
                to[i] = vertex + i;
            count += STATES_PER_WORD;
            continue;
        }
#pragma GCC unroll 8
        for (VrtVertex i = 0; i < STATES_PER_WORD; i++) {
            found[count] = vertex + i;
            count += states[vertex + i] != 0;
        }
    }
    for (; vertex < end; vertex++) {
        found[count] = vertex;
        count += states[vertex] != 0;
    }
    return count;
}

/* Likewise for those that have rows in a sealed table, whose starts are `first`. */
static inline uint32_t list_rows(const VrtRow *first, VrtVertex vertex, VrtVertex end,
                                 VrtVertex *found)
{
    uint32_t count = 0;
    for (; vertex < end && first[vertex] != first[end]; vertex++) {
        found[count] = vertex;
        count += first[vertex] != first[vertex + 1];
    }
    return count;
}

#endif
