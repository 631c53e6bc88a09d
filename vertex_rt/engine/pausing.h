/* The calls that start rules in a first superstep, within which a checkpoint may be taken. */
#ifndef VRT_ENGINE_PAUSING_H
#define VRT_ENGINE_PAUSING_H

#include "bsp/exchange.h"
#include "vertex_rt/store/table.h"

/* Collective. Returns false if the call has been made before a checkpoint. One that pauses without
 * a table `visited` is made again in full. */
bool pausing_begin_call(const Table *visited, bool may_pause);

/* A chance for a checkpoint, once the vertices below `cursor` have been visited. */
void pausing_offer(VrtVertex cursor);

/* NULL, or for each vertex whether this call has visited it before a checkpoint. */
const bool *pausing_visited(void);

/* Collective: ends the first superstep. */
BspVote pausing_end_calls(void);

#endif
