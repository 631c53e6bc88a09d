/* An address column laid out backwards, for pulling along it. These layouts stay with the column,
 * or with that of the weights if they have any. */
#ifndef VRT_STORE_REVERSALS_H
#define VRT_STORE_REVERSALS_H

#include "vertex_rt/store/reverse.h"
#include "vertex_rt/store/slices.h"
#include "vertex_rt/store/symmetry.h"

/* Meets pull by the first, and sums by the second. Each is built when it is first needed. */
typedef struct Reversals {
    Reverse reverse;
    Slices slices;
    Symmetry symmetry; /* whether the edges are their own reverse */
} Reversals;

/* They keep their address for as long as the column's table exists. */
Reversals *reversals_of(Column *column);

/* Exchanges the contents of two columns' reversals. */
void reversals_swap(Column *a, Column *b);

void reversals_each_array(Reversals *reversals, void (*visit)(Array *array));

#endif
