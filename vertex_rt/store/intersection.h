/* What a neighbourhood needs of intersection.c, besides the public calls. */
#ifndef VRT_STORE_INTERSECTION_H
#define VRT_STORE_INTERSECTION_H

#include "vertex_rt/store/table.h"

/* Whether the vertex has several rows with one address in the first column after the key. */
bool has_repeats(const Table *table, VrtVertex vertex);

/* Where the table's rows are packed, once an intersection needs that. */
struct PackedRows *packed_rows_of(Table *table);

#endif
