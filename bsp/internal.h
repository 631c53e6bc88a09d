/* What the files of bsp/ share and the layers above must not see. */
#ifndef BSP_INTERNAL_H
#define BSP_INTERNAL_H

#include "bsp/world.h"

#include <mpi.h>

enum { BSP_TAG_CONTROL, BSP_TAG_WATCH, BSP_TAG_FAILURE, BSP_TAG_FIRST_LEVEL };
enum { BSP_CACHE_LINE = 64 };

/* The launcher knows the report of a silent rank by these two parts. */
#define BSP_LOSS "s2bsp: error: "
#define BSP_SILENCE " has been silent for "

#define BSP_TOO_MANY_THREADS "s2bsp: error: cannot start that many threads; lower -t"

/* What a thread knows of its own part in the job. */
typedef struct {
    int number, place; /* the second in its crew */
    struct Exchange *exchange;
    struct TaskQueue *task_of; /* the queue whose task it is running */
    uint64_t reductions;       /* that it has joined */
    bool in_attempt, has_turn;
    struct {
        bool running;
        int64_t counts[2];
        int64_t balanced_at; /* the previous wave's sums if they were equal, otherwise -1 */
    } wave;                  /* see quiescence.c */
    char who[100];
} BspSelf;

extern _Thread_local BspSelf bsp_self;

/* ---- world.c ---- */

/* Carries packets and reductions. All else goes on MPI_COMM_WORLD. */
extern MPI_Comm bsp_work_comm;

bool bsp_uses_mpi(void);

/* Whether each thread of this process has a core. */
bool bsp_may_spin(void);

/* Adds `who` has failed, if that is on another host: the cause may be a file that it lacks. */
void bsp_name_other_host(char *message, size_t size, const char *who);

/* A thread's whole part in a job or an attempt. The caller frees the exchange. */
void bsp_play_part(int thread, struct Exchange *exchange, void (*work)(void));

/* Held round every call into MPI. */
void bsp_lock(void);
bool bsp_lock_within(double seconds);
void bsp_unlock(void);

/* Whether `request` has completed. The caller holds the lock. */
bool bsp_done(MPI_Request *request);

/* Leaves the job or the attempt if another rank has failed. Nothing blocks inside MPI, and every
 * waiting loop comes through here, so a failure is always noticed. */
void bsp_heed_failure(void);
void bsp_leave_if_told(void); /* likewise, with the lock held */

/* One turn of a waiting loop; `turns` starts at 0. Helps other threads if it can. Otherwise spins
 * at first, and then gives the core away. */
void bsp_pause(unsigned *turns);

/* ---- attempt.c ---- */

/* For a thread in an attempt. The first ends it, and the second does if another rank has failed. */
_Noreturn void bsp_fail_attempt(int status, const char *message);
void bsp_heed_attempt(void);

/* Lets the other threads run, if they take turns. */
void bsp_pass_turn(void);

/* ---- agreement.c: the calling thread is the only one of its process, but for the watch ---- */

/* Tells the other processes of a failure here, and asks whether one has told of its own. */
void bsp_announce_failure(void);
bool bsp_failure_is_announced(void);

/* Collective. If any process has a `failure`, gives it to all, and clears the network of the
 * attempt's traffic. `exchanges` has one for each thread. */
struct BspFailure;
void bsp_agree(struct BspFailure *failure, struct Exchange *const *exchanges);

/* Waits, and sleeps the longer the longer it takes. */
void bsp_await(MPI_Request *request);

/* ---- watch.c: before MPI starts, once it has, and with the lock held before it ends ---- */

void bsp_watch_start(void);
void bsp_watch_listen(bool possible);
void bsp_watch_end(int status);

/* ---- reduce.c: a reduction that does not wait. A rank takes part in one at a time. ---- */

void bsp_join_reduction(const int64_t *values, int count, BspOperation operation);
bool bsp_reduction_done(int64_t *values, int count);

/* Collective. */
bool bsp_spans_hosts(void);

/* The last reduction that this process has begun with the others. */
typedef struct {
    int64_t number, count, operation;
} BspReduction;

BspReduction bsp_last_reduction(void);

/* After an attempt: completes the reductions up to `last`, which another process may have begun. */
void bsp_reset_reductions(BspReduction last);

/* ---- tasks.c ---- */

/* For a thread that is about to end: gives up the task that it runs and those that it has shared.
 */
void bsp_withdraw_tasks(void);

/* Runs a task that another thread has shared, if there is one. */
bool bsp_help(void);

/* Before a process's threads start. */
void bsp_form_crews(void);

/* A helper's whole life, which lasts until its owner calls the second. See bsp_seat(). */
void bsp_serve_as_helper(int seat);
void bsp_dismiss_crew(void);

/* ---- exchange.c ---- */

/* Packets that this rank has sent and received, for the quiescence protocol. */
void bsp_packet_counts(int64_t counts[2]);

/* Starts a new superstep without a barrier. All ranks must know that nothing is in flight. */
void bsp_next_superstep(void);

/* Completes or cancels this rank's requests, so that MPI can be finalised. */
void bsp_close_exchange(void);

struct Exchange *bsp_exchange_new(void);
void bsp_exchange_free(struct Exchange *exchange);

/* For one whose thread has ended without closing it. Sends can end only once they are taken. */
void bsp_exchange_stop_receiving(struct Exchange *exchange);
void bsp_exchange_await_sends(struct Exchange *exchange);

#endif
