/* The workers, as the server sees them: one process that it starts, and that starts any others. */
#ifndef TOOLS_SERVER_WORKERS_H
#define TOOLS_SERVER_WORKERS_H

#include "tools/server/listing.h"
#include "vertex_rt/session/protocol.h"

/* `options` say where to run, with relative paths from `folder`. Both are copied. */
void workers_configure(const char *folder, char *const *options, bool are_local);
void workers_stop(void);

/* Whether they are all on this host. */
bool workers_are_local(void);

/* The program owns what it points to. */
typedef struct {
    int status; /* 0 for success */
    const char *error, *statistics;
    const int64_t *kept_rows; /* for each offer, or -1 if it was not kept */
    Message *result;          /* NULL if there is none */
} Outcome;

/* Starts workers if there are none. Their notes go to the client. If they are lost, the request
 * fails. `listing` is the text that the module was made from, or NULL. */
Outcome workers_do(Work work, const Listing *listing);
void workers_do_or_fail(Work work);

/* ---- The numbers of entries in their catalogue ---- */

uint64_t workers_new_entry(void);

/* It takes effect with the next work. */
void workers_drop(uint64_t entry);

/* False for 0, and for an entry of workers that have been lost. */
bool workers_hold(uint64_t entry);

#endif
