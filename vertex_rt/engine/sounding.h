/* Finds the edges along which a recursive $sum really flows, where its rules filter them. In
 *
 *     Paths[t]($sum(n)) :- Paths[s](n), Edge[s](t), Level[s](d), Level[t](d + 1).
 *
 * Edge may have cycles while the sum has none. Each row is run once with an increment of 0, and its
 * messages are noted rather than sent. A hop is taken for a message to the vertex that it goes to.
 */
#ifndef VRT_ENGINE_SOUNDING_H
#define VRT_ENGINE_SOUNDING_H

#include "vertex_rt/engine/state.h"

typedef struct Sounding {
    const Space *space;
    Array first;   /* of VrtRow: for each vertex, and one more, where its targets start */
    Array targets; /* of VrtVertex */
    size_t count;
} Sounding;

bool sounding_is_possible(const Derived *derived);

/* The caller releases the arrays. Returns false if there are too many edges to number. */
bool sounding_take(Sounding *sounding, Derived *derived);

static inline void sounding_note(Sounding *sounding, const Space *space, VrtVertex target)
{
    if (space != sounding->space)
        return;
    array_ensure(&sounding->targets, sounding->count + 1);
    ((VrtVertex *)sounding->targets.data)[sounding->count++] = target;
}

#endif
