/* Runs a recursive epoch as a breadth-first search; see vrt_stepping(). */
#ifndef VRT_ENGINE_LEVELS_H
#define VRT_ENGINE_LEVELS_H

#include "bsp/exchange.h"

/* Collective, after an epoch's first superstep. If the epoch suits, it runs levels for as long as
 * they are worth a barrier each. Returns the vote with which the usual schedule takes up the rest.
 */
BspVote levels_run(BspVote vote);

#endif
