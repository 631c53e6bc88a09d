/* Stops recursion that would never end. */
#ifndef VRT_ENGINE_DIVERGENCE_H
#define VRT_ENGINE_DIVERGENCE_H

#include "bsp/exchange.h"
#include "vertex_rt/engine/state.h"

/* Whether the epoch might never end, and has run its rows often enough to suspect it. */
bool divergence_suspected(double runs, double rows);

/* Follows a bsp schedule, and stops the run once it is known not to end. */
typedef struct {
    uint64_t supersteps, traced, stalled;
    double least_pending;
} Watch;

void divergence_watch(Watch *watch, const BspVote *vote);

/* Round a recursive epoch. The second is collective. */
void divergence_begin(void);
void divergence_end(void);

/* Called, while tracing, when a row has improved. */
void divergence_note_improvement(Derived *derived, VrtRow row, bool own);
_Noreturn void divergence_fail(const Table *table);

#endif
