/* A table under $rank(k) that holds only about k rows per group; see vrt_keep_best(). */
#ifndef VRT_STORE_BEST_ROWS_H
#define VRT_STORE_BEST_ROWS_H

#include "vertex_rt/store/table.h"

/* Takes a row of values for an own vertex. */
void best_rows_offer(Table *table, VrtVertex vertex, const VrtValue *values);

/* For a table that is being emptied. */
void best_rows_clear(Table *table);

/* rank.c: drops the rows past their limits, and leaves the limits in their column. */
void rank_drop_losers(Table *table, int column);

#endif
