/* What the rest of the runtime sees of the engine. */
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

/* One rank's figures for the epochs of one name. */
typedef struct {
    const char *name;
    Mode mode;
    bool recursive;
    double seconds;
    uint64_t supersteps, messages, remote_bytes;
} EpochFigures;

/* Collective: call once, after the inputs are loaded. */
void engine_start(VrtTables *db, Schedule schedule);

/* Once checkpoint_start() has been called. */
void saving_start(void);

Mode engine_wanted_mode(void);

/* Called before each rule of an epoch's first superstep. */
void epoch_start(void);

/* Of EpochFigures, in order of first running. */
GArray *engine_figures(void);

#endif
