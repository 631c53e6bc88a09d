/* --profile. At each moment one account runs, and is charged the time and the messages. An account
 * is a rule, or some work of the engine's own. Without the option all calls do nothing. */
#ifndef VRT_RUN_PROFILE_H
#define VRT_RUN_PROFILE_H

#include "vertex_rt/run/stats.h"
#include "vertex_rt/store/table.h"

typedef struct Account Account;

extern _Thread_local Account *profile_account; /* that runs now */
extern _Thread_local uint64_t profile_hops;    /* the messages that are no rows */

/* Once the inputs are loaded, and once all ranks have finished the rules. */
void profile_start(void);
void profile_stop(void);

/* Each returns the account that ran before. `work` is a literal such as "sorting", or NULL for all
 * that has no account of its own. `table` may be NULL. */
Account *profile_begin(const char *work, const Table *table);
Account *profile_resume(Account *account);

/* Takes note of a table's memory while that is at its largest. */
void profile_measure(const Table *table);

/* Collective: prints all ranks' accounts on standard error. */
void profile_print(PhaseSeconds seconds);

#endif
