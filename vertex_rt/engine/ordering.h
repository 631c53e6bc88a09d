/* Dependency order. Where values flow along a table without cycles, each vertex can wait for all
 * that lead to it, and then run once. `auto` tries that when its usual schedule starts to repeat
 * work. */
#ifndef VRT_ENGINE_ORDERING_H
#define VRT_ENGINE_ORDERING_H

#include "bsp/exchange.h"

/* Whether the running epoch could be put in order, and that has not been tried. */
bool ordering_is_possible(void);

/* Collective: the vertices and the edges that trying it would go through, on all ranks. */
typedef struct {
    double vertices, edges;
} OrderingCost;
OrderingCost ordering_cost(void);

/* Collective: runs every vertex that no cycle leads to. The rest wait for the usual schedule, and
 * the vote counts them. */
BspVote ordering_run(void);

/* Likewise along the edges that a sum really takes; see sounding.h. `vote` is the last one. */
bool ordering_may_sound(void);
BspVote ordering_sound(BspVote vote);

/* Whether the epoch has one aggregate, whose rows `auto` may run in any order that it likes. */
bool ordering_may_change(void);

#endif
