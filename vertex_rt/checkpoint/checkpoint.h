/* When checkpoints are taken, and which one a run resumes from. What they hold is up to the two
 * engines. Rows are saved by their ids, so any number of ranks can take them over. Inputs are not
 * saved: they are loaded again, and must be the same. */
#ifndef VRT_CHECKPOINT_CHECKPOINT_H
#define VRT_CHECKPOINT_CHECKPOINT_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    const char *folder; /* NULL for no checkpoints */
    double interval;    /* in seconds; negative if it is not given */
    bool resume;
    int restarts;
} Checkpointing;

typedef struct {
    int64_t taken, bytes, resumed_from;
    double seconds;
} CheckpointFigures;

/* Collective: before the inputs are loaded, and after that. */
void checkpoint_open(Checkpointing settings, double tolerance);
void checkpoint_start(void);

bool checkpoint_is_on(void);

/* Whether this rank wants one now. The ranks must agree before any takes it. */
bool checkpoint_is_due(void);

/* Likewise within a superstep, which is paused for at most half of its time. */
bool checkpoint_is_overdue(void);

/* Collective: takes one, and then ends the job if that has been asked for. `save` writes this
 * rank's records, and rank 0's additions to the manifest count. It may be NULL to write nothing. */
typedef void Saver(GKeyFile *manifest);
void checkpoint_take(Saver *save);

/* The manifest of the checkpoint that the run resumes from, or NULL. */
GKeyFile *checkpoint_resumed(void);

CheckpointFigures checkpoint_figures(void);

#endif
