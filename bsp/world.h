/* The ranks of one job: starting, stopping, failing and reducing over all of them.
 *
 * A job is one or more processes with equally many threads. To the layers above, every thread is a
 * rank: it owns a shard. Its helpers, if it has any, are not counted here; see tasks.h.
 * A process that no launcher started is a job by itself and never initialises MPI. */
#ifndef BSP_WORLD_H
#define BSP_WORLD_H

#include <stdbool.h>
#include <stdint.h>

enum { BSP_MAX_THREADS = 256, BSP_MAX_REDUCED = 8 };

typedef enum { BSP_SUM, BSP_MIN, BSP_MAX } BspOperation;

/* Whether mpirun or srun started this process. */
bool bsp_launched(void);

void bsp_start(void);
void bsp_stop(void);

/* Sets the threads per process, which renumbers the ranks. Call it before any exchange. */
void bsp_set_threads(int threads);

/* Runs `work` on every thread of this process, the calling one as thread 0, and waits for all. */
void bsp_run_threads(void (*work)(void));

int bsp_rank(void);
int bsp_size(void);
int bsp_process(void);
int bsp_processes(void);
int bsp_thread(void);
int bsp_threads(void);

/* "rank 2 on HOST", as users count ranks. Allocates nothing. */
const char *bsp_who(void);

/* Seconds on a monotonic clock. */
double bsp_now(void);

/* Ends the whole job with `status`, or only the attempt that the thread is in; see attempt.h. Any
 * rank may call it at any time; when several do, the first message to reach process 0 is the only
 * one printed. */
_Noreturn void bsp_fail(int status, const char *message);

/* Collective: replaces each of `values` by its reduction over all ranks. Sums wrap round. */
void bsp_reduce(int64_t *values, int count, BspOperation operation);
int64_t bsp_reduce_one(int64_t value, BspOperation operation);

/* Collective: the seconds that a barrier takes between the hosts, or 0 if there is only one. */
double bsp_network_latency(void);

#endif
