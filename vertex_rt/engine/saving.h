/* What the engine keeps for checkpoints, shared by saving.c, resuming.c and pausing.c.
 *
 * A checkpoint names tables rather than places in the code. A resumed program runs from its start,
 * and each epoch or loop takes its tables from the checkpoint if all of them are there. Otherwise
 * it derives them again, which is always right. */
#ifndef VRT_ENGINE_SAVING_H
#define VRT_ENGINE_SAVING_H

#include "vertex_rt/checkpoint/checkpoint.h"
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/checkpoint/records.h"
#include "vertex_rt/engine/engine.h"

/* A table's state. The names are stored. */
typedef enum { STAGE_ABSENT, STAGE_CARRIED, STAGE_RUNNING, STAGE_IN_ROUND, STAGE_FINISHED } Stage;
extern const char *const stage_names[STAGE_FINISHED + 1];

/* What follows the values of a waiting row. */
enum { WAITING_HAS_RUN, WAITING_INCREMENT, WAITING_START, WAITING_FIELDS };

typedef struct {
    uint64_t identity;
    Stage stage, saved_stage; /* now, and in the checkpoint until that has been taken up */
    int copies;               /* times that it has been written since it was finished */
    uint64_t loop;            /* that fills it, or 0 */
    bool is_older;            /* an earlier round of another table */
    bool is_carried;          /* emptied between rounds, unlike one that keeps all of them */
    VrtRow earlier_rows;      /* of one that keeps them, before this round */
    bool lacks_rounds;        /* since -o does not ask for it */
    bool needs_merging;       /* left empty, since vertices are merged */
} TableState;

typedef struct {
    TableState *tables; /* by number; NULL without checkpoints */
    uint64_t loop;      /* the running one, or 0 */
    int64_t round;
    uint64_t resumed_loop;
    GArray *ended_loops;           /* of uint64_t, and pipelines too */
    uint64_t pipeline, next_batch; /* the one that is between batches, or 0 */
    bool is_suspended;             /* within a batch */
    bool is_over;                  /* since the answer has become partial */

    /* In an epoch's first superstep, each start of rules is a call. */
    int calls, calls_done; /* begun so far, and done before the checkpoint */
    bool resumes_call;     /* the next one that runs was paused in the checkpoint */
    bool may_pause;        /* whether another rank may yet pause in the last call */
    const Table *visiting;
    VrtVertex cursor; /* the vertices of `visiting` below this have been visited */
    Array visited;    /* of bool: those that were before the checkpoint, if it has a width */
} Saving;

extern _Thread_local Saving saving;

enum { ALL_CALLS = INT32_MAX };

static inline TableState *state_of(const Table *table)
{
    return &saving.tables[table->number];
}

/* "table 0123456789abcdef" or "loop ...". It lasts until the next call. */
const char *group_name(const char *kind, uint64_t identity);

Shape waiting_shape(const Table *table);

/* A digest of the options that can decide which calls the running epoch makes. */
uint64_t options_of_calls(void);

/* The lists are of Table. `next` is where the next batch starts, or NULL after the last. */
void saving_note_batches(uint64_t pipeline, const GPtrArray *batched, const GPtrArray *fed,
                         const uint64_t *next);

/* Collective. One that ran as a single batch is taken up epoch by epoch, and so must stay whole. */
typedef enum { PIPELINE_IN_BATCHES, PIPELINE_WHOLE, PIPELINE_ENDED } PipelineStart;
PipelineStart resuming_take_pipeline(uint64_t pipeline, const GPtrArray *batched,
                                     const GPtrArray *fed, bool whole, uint64_t *next);

/* resuming.c: reads the manifest, and says whether any of it is yet to be taken up. */
void resuming_start(void);
bool resuming_is_behind(void);

#endif
