/* Rounds that cost only what changes in them; see vrt_adjust_epoch(). All calls are collective,
 * except those that describe the loop and adjusting_put(). */
#ifndef VRT_ENGINE_ADJUSTING_H
#define VRT_ENGINE_ADJUSTING_H

#include "vertex_rt/engine/state.h"

/* A table of a loop, and the one that takes its rows for the next round, or NULL. */
typedef struct {
    Table *table, *older;
} Carry;

/* See vrt_adjust_fetch(). */
typedef struct {
    Table *copy, *source, *via;
    int column;
} RoundFetch;

typedef struct Adjusting Adjusting;

/* `carries` is of Carry, and has each table after the one that it moves to. */
Adjusting *adjusting_new(const VrtLoop *loop, const GArray *carries);
void adjusting_add_epoch(Adjusting *adjusting, const char *name, int depth);
void adjusting_add_rule(Adjusting *adjusting, VrtRoundRule rule);
void adjusting_add_fetch(Adjusting *adjusting, RoundFetch fetch);

/* Both are called between rounds, once the rows have been carried. */
void adjusting_start(Adjusting *adjusting);
void adjusting_stop(Adjusting *adjusting);

/* What all ranks have done in a round. */
typedef struct {
    double visits, messages;
} RoundWork;

/* `round` is the program's own variable for the round's number. */
RoundWork adjusting_run_round(Adjusting *adjusting, int64_t *round);

/* Moves on to the next round. Returns whether this rank has kept any rows for it. */
bool adjusting_carry(Adjusting *adjusting);

/* vrt_put(), and a row from another rank, for a table that `is_adjusted`. */
void adjusting_put(Derived *derived, VrtVertex vertex, const VrtValue *values);
void adjusting_receive(const Derived *derived, VrtVertex vertex, const VrtValue *values);

#endif
