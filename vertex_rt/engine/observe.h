/* Tells the recorder of --trace what the engine does. Call these only if trace_is_on(). */
#ifndef VRT_ENGINE_OBSERVE_H
#define VRT_ENGINE_OBSERVE_H

#include "vertex_rt/trace/recorder.h"

#include <stdint.h>

/* Once the inputs are loaded. */
void observe_inputs(void);

void observe_epoch(const char *name);

/* `round` is NULL when the loop has ended. */
void observe_round(const int64_t *round);

/* When a superstep has ended, with the best priority that waits anywhere. */
void observe_superstep(double least);

#endif
