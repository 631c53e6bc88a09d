/* A thread in each process that notices a silent host, and passes on requests to stop. */
#ifndef BSP_WATCH_H
#define BSP_WATCH_H

#include <stdbool.h>

enum { BSP_USUAL_PATIENCE = 30, BSP_START_PATIENCE = 120 }; /* in seconds */

/* The job ends once a process has not been heard from for this long. */
void bsp_set_patience(double seconds);

/* From now on SIGTERM, SIGUSR1, which mpirun forwards, and a first Ctrl-C only ask the job to stop.
 */
void bsp_catch_stops(void);

/* For a handler of SIGINT: whether this one follows another. Two at once count as one, since a
 * process and its group may both be sent it. */
bool bsp_is_second_interrupt(void);

/* Whether any process has been asked. The others learn it within a tenth of a second. */
bool bsp_stop_is_wanted(void);

#endif
