/* Runs this rank's waiting rows in order of priority, for the delta and async schedules. */
#ifndef VRT_ENGINE_BEST_FIRST_H
#define VRT_ENGINE_BEST_FIRST_H

#include "vertex_rt/engine/epoch.h"

#include <stdint.h>

/* Runs rows up to the agenda's limit until none is left or `budget` work is done. Returns the work.
 */
uint64_t best_first_run(uint64_t budget);

/* The best priority in this rank's queue. */
double best_first_least(void);

/* Makes all waiting rows wait for another mode. Only a meet can change to delta. */
void best_first_reschedule(Mode mode);

#endif
