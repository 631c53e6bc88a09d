/* How the engine is started. */
#ifndef VRT_ENGINE_EPOCH_H
#define VRT_ENGINE_EPOCH_H

#include "vertex_rt/s2bsp.h"

#include <glib.h>

typedef enum { MODE_AUTO, MODE_BSP, MODE_DELTA, MODE_ASYNC } Mode;

extern const char *const mode_names[MODE_ASYNC + 1];

typedef struct {
    Mode mode;
    double delta; /* 0 to adapt it to the data */
    double tolerance;
    uint64_t max_supersteps; /* 0 for no limit */
    double time_limit;       /* negative for none */
    bool stores_all;         /* rather than run pipelines in batches */
    bool is_saved;           /* in checkpoints, from which any table may be asked for later */
} Schedule;

static inline bool schedule_has_limit(const Schedule *schedule)
{
    return schedule->max_supersteps || schedule->time_limit >= 0;
}

/* Collective: call once, after the inputs are loaded. */
void engine_start(VrtTables *db, Schedule schedule);

Mode engine_wanted_mode(void);

/* Starts the counts of a new epoch. */
void epoch_reset(const char *name, int depth);

/* Called before each rule of an epoch's first superstep. */
void epoch_start(void);

#endif
