/* Prints tables in sorted order. Printing is collective. */
#ifndef VRT_IO_RESULTS_H
#define VRT_IO_RESULTS_H

#include "vertex_rt/io/row_writer.h"

unsigned results_query_count(void);
void results_print_queries(const RowWriter *writer);

/* Unless the rows are `gathered` on rank 0, each rank writes its own. */
void results_write_table(Table *table, const RowWriter *writer, bool gathered);

#endif
