/* Cuts an unsealed table into subshards: ranges of vertices whose rows fit in a core's cache. */
#ifndef VRT_STORE_SUBSHARDS_H
#define VRT_STORE_SUBSHARDS_H

#include "vertex_rt/store/table.h"

typedef struct {
    VrtVertex first, end;
    size_t start; /* of its rows in the table's arrays; there are gaps between subshards */
    VrtRow count;
    VrtRow longest; /* the most rows of one vertex */
} Subshard;

/* Moves each subshard's rows together, in place, and sets `first` of each vertex to where its rows
 * are to start within its subshard. Returns the subshards, which cover the space. */
GArray *subshards_gather(Table *table);

#endif
