/* The superstep loop, which rules and hand-written vertex programs both run in.
 *
 * The loop does all that is the same for every program: it exchanges the messages, counts them,
 * shows progress, heeds --max-supersteps and --time-limit, takes checkpoints, and has --trace look
 * at each superstep. What a vertex or a message is, it leaves to a few hooks. */
#ifndef VRT_ENGINE_SUPERSTEPS_H
#define VRT_ENGINE_SUPERSTEPS_H

#include "bsp/exchange.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/checkpoint/checkpoint.h"

/* The figures of a vote that the loop fills in. The program may use the others. */
enum { VOTE_ACTIVE, VOTE_MESSAGES, VOTE_DUE, VOTE_LATE, VOTE_FIRST_OWN };

/* A kind of program. */
typedef struct {
    void (*deliver)(void);                /* acts on what has arrived at a barrier; may be NULL */
    void (*observe)(const BspVote *vote); /* then tells the recorder of --trace the state */
    Saver *(*saver)(void);                /* what writes a checkpoint now; may return NULL */
} ProgramHooks;

/* An order of work. All three are collective, and get the context of supersteps_run(). */
typedef struct {
    bool (*has_work)(void *context);
    void (*cut)(void *context, const char *flag); /* records what a limit has left unfinished */
    bool (*run)(void *context); /* ends in supersteps_barrier(); returns false to give up */
} Stepper;

typedef struct Supersteps {
    const ProgramHooks *hooks;
    uint64_t messages_before;
    bool checkpoint_due, is_late; /* by the last vote */
    bool is_suspended;            /* no checkpoint could hold the present state */
    bool in_inner_loop;           /* likewise */
    bool is_partial;              /* a limit has cut the answer, so the last checkpoint stays */
} Supersteps;

PROGRAM_PART(Supersteps, supersteps, 0)

static inline bool supersteps_can_be_saved(void)
{
    return !supersteps()->is_suspended && !supersteps()->in_inner_loop;
}

/* Runs supersteps until there is no work, or a limit is reached. Each counts `stride` times in
 * `*count`, which `run` raises. Returns false if `run` has given up. */
bool supersteps_run(const Stepper *stepper, void *context, const uint64_t *count, uint64_t stride);

/* Collective: ends a superstep in which this rank has run `active` vertices or rows. Afterwards
 * `vote` holds all ranks' figures. */
void supersteps_barrier(BspVote *vote, uint64_t active);

/* Whether this rank wants a checkpoint, and one could be taken. */
bool supersteps_want_checkpoint(void);

/* Collective: takes one. Nothing may be in flight, or wait to be sent. */
void supersteps_checkpoint(void);
void supersteps_checkpoint_if_due(void);

/* Likewise before an answer becomes partial. None is taken after it. */
void supersteps_last_checkpoint(void);

#endif
