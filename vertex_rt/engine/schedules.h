/* The orders in which a recursive epoch runs its rows. Each starts from the vote that ended the
 * first superstep. */
#ifndef VRT_ENGINE_SCHEDULES_H
#define VRT_ENGINE_SCHEDULES_H

#include "bsp/exchange.h"
#include "vertex_rt/engine/state.h"

/* epoch.c: the one that the epoch's mode names. After it, each table is finished. */
void schedule_epoch(BspVote vote);
void epoch_finish_table(Derived *derived);

void schedule_bsp(BspVote vote);

/* These two return false if they have given up, leaving the rest to schedule_bsp(). */
bool schedule_delta(BspVote vote);
bool schedule_async(void);

/* sweeps.c: returns false, with the rows queued, if the sum does not suit or does not settle. */
bool sweeps_settle(void);

/* sweeps.c, for `auto`. The first is called before any row runs, and says whether the sum suits.
 * The second then sweeps it, if most rows are left after dependency order has done what it can. */
bool sweeps_note_starts(const BspVote *vote);
BspVote sweeps_finish(BspVote vote);

#endif
