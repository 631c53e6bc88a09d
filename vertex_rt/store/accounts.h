/* What --profile counts. At each moment one account runs, and is charged the time and the messages.
 * An account is a rule, or some work of the engine's own. Without the option all calls do nothing.
 */
#ifndef VRT_STORE_ACCOUNTS_H
#define VRT_STORE_ACCOUNTS_H

#include "vertex_rt/base/shard.h"
#include "vertex_rt/store/table.h"

typedef struct {
    double seconds, bytes;
    uint64_t rows, messages;
} Charges;

typedef struct Account {
    const char *what; /* a rule's place, or some work */
    const Table *table;
    bool is_rule;
    Charges figures;
} Account;

typedef struct Accounts {
    GHashTable *all;
    size_t *bytes; /* the most of each table, by number */
    double since;
    uint64_t messages, hops; /* when the running account was last charged */
} Accounts;

/* Once the inputs are loaded, and once all ranks have finished the rules. */
void profile_start(void);
void profile_stop(void);

/* Each returns the account that ran before. `work` is a literal such as "sorting", or NULL for all
 * that has no account of its own. `table` may be NULL. */
Account *profile_begin(const char *work, const Table *table);
Account *profile_resume(Account *account);

/* Takes note of a table's memory while that is at its largest. */
void profile_measure(const Table *table);

/* For the report. The second opens the account if need be. */
const Accounts *profile_accounts(void);
Account *profile_account_for(Account wanted);

#endif
