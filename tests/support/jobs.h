/* Runs that go on in the background, so that a test can disturb them. */
#ifndef TESTS_SUPPORT_JOBS_H
#define TESTS_SUPPORT_JOBS_H

#include "tests/support/test.h"

typedef struct {
    GPid process; /* its time-out, which passes SIGTERM on to the whole group */
    const char *command, *out, *err;
} Job;

/* As for run(). */
Job job_start(const char *format, ...) G_GNUC_PRINTF(1, 2);
Outcome job_finish(Job job);

/* The processes below the job that a launcher has started as ranks. Free the array, of GPid. */
GArray *job_ranks(Job job);

/* Waits until the folder has a checkpoint. Fails the test if that takes a minute. */
bool await_checkpoint(const char *folder);

/* Runs the command with --resume again and again, stopping it at random chances for a checkpoint,
 * each time with other threads and, if `modes`, another mode. Returns the outcome of the last run,
 * and counts the stops. */
Outcome run_with_stops(GRand *random, const char *command, bool modes, int *stops);

/* A new folder's path in the scratch folder. */
const char *fresh_folder(void);

#endif
