/* Decides whether a loop's rounds are derived anew or adjusted, from counts of work that are the
 * same on all ranks. */
#ifndef VRT_ENGINE_ROUND_COSTS_H
#define VRT_ENGINE_ROUND_COSTS_H

#include "vertex_rt/engine/adjusting.h"

typedef struct {
    bool favour_adjusting;
    uint64_t rounds; /* since the last look, or since adjusting began */
    int setbacks;    /* times that adjusting has ended before it had paid */
    uint64_t messages_before;
    double anew; /* what the last round that was looked at has cost */
    double loss; /* of the recent adjusted rounds against that */
} RoundCosts;

/* Collective: after a round that was derived anew, and before its rows are carried. */
void round_costs_note_anew(RoundCosts *costs, const GArray *carries);

void round_costs_note_adjusted(RoundCosts *costs, RoundWork work);
void round_costs_note_stop(RoundCosts *costs);

#endif
