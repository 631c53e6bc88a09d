/* Detects that an exchange without barriers has ended. */
#ifndef BSP_QUIESCENCE_H
#define BSP_QUIESCENCE_H

#include <stdbool.h>

/* Call when this rank has no work left. Flushes its buffers and waits. Returns false once records
 * have arrived, which may have brought work. Returns true, on every rank, when all are idle and
 * nothing is in flight; that also ends the superstep. */
bool bsp_await_quiescence(void);

#endif
