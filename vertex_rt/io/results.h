/* Prints tables in sorted order. Printing is collective. */
#ifndef VRT_IO_RESULTS_H
#define VRT_IO_RESULTS_H

#include "vertex_rt/io/row_writer.h"

/* A query's rows, which last only for the call. */
typedef struct {
    const char *title;
    char *const *names; /* of its columns, or NULL for the table's */
    const Table *table;
    RowStream *rows;
} Result;

typedef void ResultTaker(void *context, const Result *result);

unsigned results_query_count(void);

/* Calls `take` on rank 0, for each query. */
void results_take_queries(ResultTaker *take, void *context);
void results_print_queries(const RowWriter *writer);

/* Unless the rows are `gathered` on rank 0, each rank writes its own. */
void results_write_table(Table *table, const RowWriter *writer, bool gathered);

#endif
