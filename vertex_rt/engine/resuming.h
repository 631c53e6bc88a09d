/* Takes epochs, loops and pipelines up from a checkpoint. Doing so is collective. */
#ifndef VRT_ENGINE_RESUMING_H
#define VRT_ENGINE_RESUMING_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Returns whether the epoch had ended. */
bool resuming_take_epoch(void);
bool resuming_skips_all_calls(void);

typedef enum { LOOP_AFRESH, LOOP_GOES_ON, LOOP_ENDED } LoopStart;
LoopStart resuming_take_loop(uint64_t loop, int64_t *round);

/* Collective. One that ran as a single batch is taken up epoch by epoch, and so must stay whole. */
typedef enum { PIPELINE_IN_BATCHES, PIPELINE_WHOLE, PIPELINE_ENDED } PipelineStart;
PipelineStart resuming_take_pipeline(uint64_t pipeline, const GPtrArray *batched,
                                     const GPtrArray *fed, bool whole, uint64_t *next);

/* Reads the manifest, and says whether any of it is yet to be taken up. */
void resuming_start(void);
bool resuming_is_behind(void);

#endif
