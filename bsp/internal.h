/* What the files of bsp/ share and the layers above must not see. */
#ifndef BSP_INTERNAL_H
#define BSP_INTERNAL_H

#include "bsp/world.h"

#include <mpi.h>

enum { BSP_TAG_CONTROL, BSP_TAG_WATCH, BSP_TAG_FIRST_LEVEL };
enum { BSP_CACHE_LINE = 64 };

/* The launcher knows the report of a silent rank by these two parts. */
#define BSP_LOSS "s2bsp: error: "
#define BSP_SILENCE " has been silent for "

/* ---- world.c ---- */

/* Held round every call into MPI. */
void bsp_lock(void);
bool bsp_lock_within(double seconds);
void bsp_unlock(void);

/* Whether `request` has completed. The caller holds the lock. */
bool bsp_done(MPI_Request *request);

/* Leaves the job if another process has failed. Nothing blocks inside MPI, and every waiting loop
 * comes through here, so a failure is always noticed. */
void bsp_heed_failure(void);
void bsp_leave_if_told(void); /* likewise, with the lock held */

/* One turn of a waiting loop; `turns` starts at 0. Helps other threads if it can. Otherwise spins
 * at first, and then gives the core away. */
void bsp_pause(unsigned *turns);

/* ---- watch.c: before MPI starts, once it has, and with the lock held before it ends ---- */

void bsp_watch_start(void);
void bsp_watch_listen(bool possible);
void bsp_watch_end(int status);

/* ---- reduce.c: a reduction that does not wait. A rank takes part in one at a time. ---- */

void bsp_join_reduction(const int64_t *values, int count, BspOperation operation);
bool bsp_reduction_done(int64_t *values, int count);

/* ---- tasks.c ---- */

/* Runs a task that another thread has shared, if there is one. */
bool bsp_help(void);

/* ---- exchange.c ---- */

/* Packets that this rank has sent and received, for the quiescence protocol. */
void bsp_packet_counts(int64_t counts[2]);

/* Starts a new superstep without a barrier. All ranks must know that nothing is in flight. */
void bsp_next_superstep(void);

/* Completes or cancels this rank's requests, so that MPI can be finalised. */
void bsp_close_exchange(void);

#endif
