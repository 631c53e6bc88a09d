/* How statements enter a session's program, and leave it. */
#ifndef TOOLS_SERVER_STATEMENTS_H
#define TOOLS_SERVER_STATEMENTS_H

#include "tools/server/book.h"

/* Fails the request on a syntax error. The program owns the list. */
GPtrArray *statements_parse(const char *path, const char *text, int line, int column);

/* Adds all but the queries, or none and fails the request. If they are those of a `file`, they
 * replace what it had when it was last read. */
void statements_add(const GPtrArray *statements, const char *file);

/* Likewise, but a rule takes the place of earlier ones with the same text. */
void statements_add_once(const GPtrArray *statements);

/* Likewise, but a table's rules take the place of its earlier rules, and its declaration that of
 * the earlier one. So a notebook's cell can be edited and run again. */
void statements_replace(const GPtrArray *statements);

/* Removes a table, a constant, a function or an include. */
void statements_drop(const char *name);

/* Notices C files that have been edited since they were included. */
void statements_watch_includes(void);

/* Declares the files that have been read, to guard.h. */
void statements_guard_files(void);

/* Both fail the request if there is none of that name. A dropped table is found only with
 * `revives`. */
Definition *table_named(const char *name, bool revives);
Definition *constant_named(const char *name);

#endif
