/* Runs the changed rows of a recursive epoch on all threads of a crew; see crew.h. */
#ifndef VRT_ENGINE_SHARED_ROWS_H
#define VRT_ENGINE_SHARED_ROWS_H

#include "vertex_rt/engine/state.h"

/* Whether there are helpers, and the epoch's rows may run on them and have edges to go through. */
bool shared_rows_are_possible(void);

/* The rows have been claimed, and each task's key is the value for its compute(). */
void shared_rows_run(const Task *tasks, size_t count);

#endif
