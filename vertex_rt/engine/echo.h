/* Keeps a fetched copy of cells up to date while rounds are adjusted. */
#ifndef VRT_ENGINE_ECHO_H
#define VRT_ENGINE_ECHO_H

#include "vertex_rt/store/revision.h"

/* Collective, and a superstep of its own: each cell of `source` that has changed in this round goes
 * into `copy`, on every rank that has met its vertex. */
void echo_changes(Revision *copy, const Revision *source);

#endif
