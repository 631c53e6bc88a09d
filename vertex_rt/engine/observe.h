/* Tells the recorder of --trace what the engine does. Call these only if trace_is_on(). */
#ifndef VRT_ENGINE_OBSERVE_H
#define VRT_ENGINE_OBSERVE_H

#include "bsp/exchange.h"
#include "vertex_rt/trace/recorder.h"

#include <stdint.h>

/* Once the inputs are loaded. */
void observe_inputs(void);

void observe_epoch(const char *name);

/* `round` is NULL when the loop has ended. */
void observe_round(const int64_t *round);

void observe_superstep(const BspVote *vote);

#endif
