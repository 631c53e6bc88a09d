/* The rows that tables have been given, from files or as columns. Each table's are one entry of the
 * workers' catalogue. The files are remembered, so that new workers can load them again. */
#ifndef TOOLS_SERVER_INPUTS_H
#define TOOLS_SERVER_INPUTS_H

#include "tools/server/book.h"
#include "vertex_rt/session/protocol.h"

/* Both add all of the rows, or none and fail the request. If they `replace`, the table's earlier
 * input goes. `words` are options of run that describe the files. */
void inputs_load(Definition *table, char *const *paths, char *const *words, bool replace);

typedef struct {
    Fields rows;
    const char *shared; /* the path of a file that holds the rows in their place, or NULL */
    bool replace, both_ways;
} Appending;

void inputs_append(Definition *table, Appending appending);

void inputs_drop(const Definition *table);

/* Drops those of tables that no longer exist. */
void inputs_sweep(void);

/* Makes the workers hold all of the table's input, and returns its entry; or 0 if it has none. */
uint64_t inputs_entry(const Definition *table);

bool inputs_exist(const Definition *table);

/* How many of the table's last columns, which have defaults, none of its input has. */
int inputs_absent_columns(const Definition *table);

/* -1 if it has none. */
int64_t inputs_rows(const Definition *table);

/* Whether each row has been read in both directions. */
bool inputs_are_undirected(const Definition *table);

/* Declares the files that have been loaded, to guard.h. */
void inputs_guard_files(void);

#endif
