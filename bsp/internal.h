/* What the files of bsp/ share and the layers above must not see. */
#ifndef BSP_INTERNAL_H
#define BSP_INTERNAL_H

#include <mpi.h>
#include <stdbool.h>
#include <stdint.h>

enum { BSP_TAG_CONTROL, BSP_TAG_FIRST_LEVEL };

/* Whether `request` has completed. */
bool bsp_done(MPI_Request *request);

/* Leaves the job if another rank has failed. Nothing blocks inside MPI, and every waiting loop
 * comes through here, so a failure is always noticed. */
void bsp_heed_failure(void);

/* One turn of a waiting loop; `turns` starts at 0. Spins at first, then gives the core away. */
void bsp_pause(unsigned *turns);

/* Packets that this rank has sent and received, for the quiescence protocol. */
void bsp_packet_counts(int64_t counts[2]);

/* Starts a new superstep without a barrier. All ranks must know that nothing is in flight. */
void bsp_next_superstep(void);

/* Completes or cancels the exchange's requests, so that MPI can be finalised. */
void bsp_close_exchange(void);

#endif
