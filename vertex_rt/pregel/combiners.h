/* The built-in combiners, inline so that a send to all neighbours needs no call per edge. */
#ifndef VRT_PREGEL_COMBINERS_H
#define VRT_PREGEL_COMBINERS_H

#include "vertex_rt/s2bsp_pregel.h"

static inline VrtValue fold_values(PregelAggregation how, VrtValue a, VrtValue b)
{
    switch (how) {
    case PREGEL_LONG_SUM:
        return VRT_I(vrt_add(a.i, b.i, NULL));
    case PREGEL_LONG_MIN:
        return VRT_I(vrt_least_i(a.i, b.i));
    case PREGEL_LONG_MAX:
        return VRT_I(vrt_greatest_i(a.i, b.i));
    case PREGEL_DOUBLE_SUM:
        return VRT_F(a.f + b.f);
    case PREGEL_DOUBLE_MIN:
        return VRT_F(vrt_least_f(a.f, b.f));
    default:
        return VRT_F(vrt_greatest_f(a.f, b.f));
    }
}

/* What the combiner does, or -1 if it is the user's own. */
int combiner_kind(PregelCombiner *combiner);

#endif
