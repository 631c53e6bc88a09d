/* The end of a superstep of rules. */
#ifndef VRT_ENGINE_VOTE_H
#define VRT_ENGINE_VOTE_H

#include "vertex_rt/engine/supersteps.h"

/* The figures of its vote. The vote's `least` is the best priority that waits anywhere. */
enum {
    VOTE_WAITING = VOTE_FIRST_OWN,
    VOTE_MAILED, /* those of the waiting rows that are on their way to another rank */
    VOTE_ROWS,
    VOTE_RUNS,
    VOTE_WORK,
    VOTE_REPEATED_WORK,
    VOTE_PENDING,
    VOTE_TOTAL,
    VOTE_NEW, /* rows that have never run */
    VOTE_PAUSED,
    VOTE_OPEN_GOALS
};

/* Delivers the fan-outs, and sends every changed proxy cell to its owner. */
void rules_ship(void);

/* Collective: likewise, once all of the superstep's hops have arrived. */
void rules_ship_last(void);

/* Collective: ends a superstep, and returns the sum of all ranks' figures. */
BspVote rules_end_superstep(void);

/* Collective: adds what has been done without supersteps to the series, as if it were one. */
void rules_count_as_superstep(void);

/* After a barrier: adds the pairs that wait in batches to their tables. */
void rules_merge_batches(void);

#endif
