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
#include "vertex_rt/engine/state.h"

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

typedef struct Saving {
    TableState *tables; /* by number; NULL without checkpoints */
    uint64_t loop;      /* the running one, or 0 */
    int64_t round;
    uint64_t resumed_loop;
    GArray *ended_loops;           /* of uint64_t, and pipelines too */
    uint64_t pipeline, next_batch; /* the one that is between batches, or 0 */

    /* In an epoch's first superstep, each start of rules is a call. */
    int calls, calls_done; /* begun so far, and done before the checkpoint */
    bool resumes_call;     /* the next one that runs was paused in the checkpoint */
    bool may_pause;        /* whether another rank may yet pause in the last call */
    bool is_pausing;
    const Table *visiting;
    VrtVertex cursor; /* the vertices of `visiting` below this have been visited */
    char group[32];   /* see group_name() */
    Array visited;    /* of bool: those that were before the checkpoint, if it has a width */
} Saving;

PROGRAM_PART(Saving, saving, 0)

enum { ALL_CALLS = INT32_MAX };

static inline TableState *state_of(const Table *table)
{
    return &saving()->tables[table->number];
}

/* "table 0123456789abcdef" or "loop ...". It lasts until the next call. */
const char *group_name(const char *kind, uint64_t identity);

Shape waiting_shape(const Table *table);

/* A digest of the options that can decide which calls the running epoch makes. */
uint64_t options_of_calls(void);

/* Without checkpoints, the calls from here on do nothing. */

void saving_start(void);

/* Writes the tables, unless an older checkpoint is still the better one. */
Saver *saving_saver(void);

void saving_note_epoch(bool ended);
void saving_note_carry(const Table *table, const Table *older);

/* `round` is NULL once the loop has ended. */
void saving_note_round(uint64_t loop, const int64_t *round);

/* The lists are of Table. `next` is where the next batch starts, or NULL after the last. */
void saving_note_batches(uint64_t pipeline, const GPtrArray *batched, const GPtrArray *fed,
                         const uint64_t *next);

#endif
