/* --max-supersteps and --time-limit, and what is known of an answer that they have cut short. */
#ifndef VRT_ENGINE_LIMITS_H
#define VRT_ENGINE_LIMITS_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
    KNOWN_NOTHING,
    KNOWN_SUBSET,
    KNOWN_UPPER_BOUNDS,
    KNOWN_LOWER_BOUNDS,
    KNOWN_MEET_BOUNDS,
    KNOWN_PENDING,
    KNOWN_ROUNDS,
} Knowledge;

/* The same on every rank. */
typedef struct {
    const char *table, *flag, *negated_by; /* the last may be NULL */
    Knowledge knowledge;
    double figure; /* where rows stop being final, what is pending, or the first missing round; or
                      NaN */
    double total;  /* of a sum */
} Partial;

/* Starts the clock, once the inputs are loaded. */
void limits_start(void);
bool limits_exist(void);

/* By this rank's clock. */
bool limits_time_is_up(void);

/* The flag that forbids going on to `supersteps` in all, or NULL. The ranks have agreed on `late`.
 */
const char *limits_exceeded(uint64_t supersteps, bool late);

/* The `cut` of a Stepper, for a recursive epoch of rules. */
void limits_cut_epoch(void *unused, const char *flag);

/* Adds to limits_partials(), unless that has the table already. */
void limits_record(Partial partial);

/* Of Partial. */
const GArray *limits_partials(void);

#endif
