#include "vertex_rt/store/reversals.h"

Reversals *reversals_of(Column *column)
{
    if (!column->reversals)
        column->reversals = g_new0(Reversals, 1);
    return column->reversals;
}

void reversals_swap(Column *a, Column *b)
{
    Reversals old = *reversals_of(a);
    *a->reversals = *reversals_of(b);
    *b->reversals = old;
}

void reversals_each_array(Reversals *reversals, void (*visit)(Array *array))
{
    Array *arrays[] = {&reversals->reverse.first,  &reversals->reverse.sources,
                       &reversals->reverse.cuts,   &reversals->slices.slices,
                       &reversals->slices.sources, &reversals->slices.subshards,
                       &reversals->slices.bands,   &reversals->slices.weights};
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        visit(arrays[i]);
}
