/* Tells io/guard.h of the files that a run's options name. */
#ifndef VRT_RUN_GUARDING_H
#define VRT_RUN_GUARDING_H

#include "vertex_rt/run/options.h"

void guard_sources_of(const Options *options);
void guard_outputs_of(const Options *options);

#endif
