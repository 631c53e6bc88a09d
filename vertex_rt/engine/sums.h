/* When a recursive $sum may stop. */
#ifndef VRT_ENGINE_SUMS_H
#define VRT_ENGINE_SUMS_H

#include "bsp/exchange.h"

/* Collective: measures the increments still pending in a recursive $sum, between supersteps. */
BspVote sums_measure(void);

/* Whether they are small enough to stop. */
bool sums_settled(const BspVote *measured);

#endif
