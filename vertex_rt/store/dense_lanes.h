/* The second form of a sealed VRT_LOOKED_UP table; see VrtDenseLanes. */
#ifndef VRT_STORE_DENSE_LANES_H
#define VRT_STORE_DENSE_LANES_H

#include "vertex_rt/store/table.h"

/* In place of sorting the rows. Returns false, and changes nothing, if there are many lanes or most
 * places would be empty. */
bool dense_lanes_lay_out(Table *table);

void dense_lanes_release(Table *table);

#endif
