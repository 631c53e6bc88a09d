/* Work that may fail without ending the job.
 *
 * An attempt runs on new threads. When one of them calls bsp_fail(), every thread of every process
 * ends at its next wait or poll. Their stacks are unwound, so g_autofree still frees. Whatever was
 * on its way between them is then discarded, and the next attempt starts on a clean network. */
#ifndef BSP_ATTEMPT_H
#define BSP_ATTEMPT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Statuses beside those that a program exits with. */
enum { BSP_INTERRUPTED = 130, BSP_LONGEST_FAILURE = 4200 };

typedef struct BspFailure {
    int status; /* 0 if there is none */
    char message[BSP_LONGEST_FAILURE];
} BspFailure;

typedef struct {
    void (*work)(void);
    bool (*is_interrupted)(void); /* asked a hundred times a second; may be NULL */

    /* For work that is not thread-safe: only one thread of a process runs until it has to wait. */
    bool takes_turns;

    /* Machine code that never polls, but holds no lock either. A thread that stays in it after a
     * failure is ended by a signal. */
    uintptr_t code_start, code_end;
} BspAttempt;

/* Collective, like the other calls here, with one caller in each process. Call it once, first. */
void bsp_prepare_attempts(void);

/* Returns whether the work has succeeded everywhere. If not, all processes get the same failure. */
bool bsp_attempt(BspAttempt attempt, BspFailure *failure);

/* Gives process 0's bytes to the others, which sleep until then. They free theirs with g_free(). */
void bsp_broadcast(void **bytes, size_t *size);

#endif
