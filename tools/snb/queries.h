/* The query file of the SIGMOD 2014 contest. */
#ifndef TOOLS_SNB_QUERIES_H
#define TOOLS_SNB_QUERIES_H

#include <glib.h>
#include <stdbool.h>

enum { QUERY_TYPES = 4 };

typedef struct {
    GPtrArray *answers;         /* of Answer: one per query, in order */
    GString *rows[QUERY_TYPES]; /* CSV: each query's place in `answers`, and its parameters */
    bool counts_replies;        /* whether a query of type 1 has an x of 0 or more */
} Queries;

/* A wrong line stops the run. */
Queries queries_read(const char *path);
void queries_free(Queries *queries);

#endif
