/* Seals a table by a counting sort, which leaves each vertex's rows in the order that they came. */
#ifndef VRT_STORE_GROUPING_H
#define VRT_STORE_GROUPING_H

#include "vertex_rt/store/table.h"

/* `first` is all 0, and is given each vertex's start. `vertices` is overwritten. */
void grouping_arrange(Table *table);

#endif
