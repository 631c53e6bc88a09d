/* Merges connected vertices, in an epoch that only passes values on. */
#ifndef VRT_ENGINE_MERGING_H
#define VRT_ENGINE_MERGING_H

#include "bsp/exchange.h"

/* Before and after the epoch's schedule. Both are collective. */
BspVote merging_begin(void);
void merging_end(void);

#endif
