/* The ranks of one job: starting, stopping, failing and reducing over all of them.
 *
 * A process that no launcher started is a job of one rank and never initialises MPI. */
#ifndef BSP_WORLD_H
#define BSP_WORLD_H

#include <stdbool.h>
#include <stdint.h>

typedef enum { BSP_SUM, BSP_MIN, BSP_MAX } BspOperation;

/* Whether mpirun or srun started this process. */
bool bsp_launched(void);

void bsp_start(void);
void bsp_stop(void);
int bsp_rank(void);
int bsp_size(void);

/* Seconds on a monotonic clock. */
double bsp_now(void);

/* Ends the whole job with `status`. Any rank may call it at any time; when several do, the first
 * message to reach rank 0 is the only one printed. */
_Noreturn void bsp_fail(int status, const char *message);

/* Collective: replaces each of `values` by its reduction over all ranks. */
void bsp_reduce(int64_t *values, int count, BspOperation operation);
int64_t bsp_reduce_one(int64_t value, BspOperation operation);

#endif
