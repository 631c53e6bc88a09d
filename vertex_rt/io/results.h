/* Prints tables as sorted, tab-separated lines. Printing is collective; only rank 0 has a sink. */
#ifndef VRT_IO_RESULTS_H
#define VRT_IO_RESULTS_H

#include "vertex_rt/io/sink.h"
#include "vertex_rt/store/table.h"

bool results_has_queries(void);
void results_print_queries(Sink *sink);
void results_write_table(Table *table, Sink *sink);

#endif
