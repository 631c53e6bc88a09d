/* What a sealed table of edges is like as a graph, over all ranks. */
#ifndef VRT_STORE_SYMMETRY_H
#define VRT_STORE_SYMMETRY_H

#include "vertex_rt/store/table.h"

typedef struct {
    uint64_t version;    /* of the table, when it was looked at */
    bool has_both_ways;  /* as many edges from a to b as from b to a */
    bool mirrors_values; /* and with the same values in the other columns */
    bool has_loops, has_parallels;
} Symmetry;

/* Collective, unless the answer is known already. `column` holds vertices of the table's own space.
 */
Symmetry symmetry_of(const Table *table, const Column *column);

/* Collective: looks at the inputs that are VRT_MAY_MIRROR. */
void symmetry_test_inputs(void);

#endif
