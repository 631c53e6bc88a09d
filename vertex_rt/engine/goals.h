/* Ends a recursive epoch early, once all that is read afterwards is final. */
#ifndef VRT_ENGINE_GOALS_H
#define VRT_ENGINE_GOALS_H

#include "bsp/exchange.h"

/* Whether the epoch may stop early. */
bool goals_exist(void);

/* Before and after each vote. */
void goals_vote(BspVote *vote);
bool goals_are_met(const BspVote *vote);

void goals_end(void);

#endif
