/* What the statistics say of each epoch. */
#ifndef VRT_ENGINE_FIGURES_H
#define VRT_ENGINE_FIGURES_H

#include "vertex_rt/engine/epoch.h"

/* One rank's figures for the epochs of one name. */
typedef struct {
    const char *name;
    Mode mode;
    bool recursive;
    double seconds;
    uint64_t supersteps, messages, remote_bytes;
    uint64_t lanes;           /* that have run apart; see lanes.h */
    uint64_t rows_in_order;   /* see ordering.h */
    uint64_t adjusted_rounds; /* see adjusting.h */
} EpochFigures;

/* The first returns whether no epoch has had the name before. */
bool figures_begin_epoch(const char *name);
void figures_end_epoch(uint64_t supersteps);

/* Those of the running epoch. */
EpochFigures *figures_of_epoch(void);

/* Of EpochFigures, in order of first running. */
const GArray *figures_of_all(void);

#endif
