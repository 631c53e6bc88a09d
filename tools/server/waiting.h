/* Typed statements may come in any order. One that reads a table that is not known yet waits, and
 * enters the program once it can. It is an error only when something needs it. */
#ifndef TOOLS_SERVER_WAITING_H
#define TOOLS_SERVER_WAITING_H

#include "tools/server/book.h"

/* Adds a rule or a function, lets it wait, or fails the request. With `tells`, waiting gets a note.
 */
void waiting_enter(Statement *statement, bool tells);

/* After the program has grown. */
void waiting_retry(void);

/* Reports and forgets those that the tables `names` depend on; or all, if it is NULL. Returns
 * whether one of `names` is left without a statement by that. */
bool waiting_give_up(const GPtrArray *names);

/* Forgets those that define the name. Returns whether there were any. */
bool waiting_drop(const char *name);

#endif
