/* Chooses which of a rank's edges move to the owners of their targets; see split_edges.h. */
#ifndef VRT_STORE_MIRROR_CHOICE_H
#define VRT_STORE_MIRROR_CHOICE_H

#include "vertex_rt/store/table.h"

/* A vertex's mirror on another rank. `slot` counts the mirrors that this rank has there. */
typedef struct {
    int32_t rank;
    uint32_t slot;
} Mirror;

typedef struct {
    VrtVertex sources; /* later vertices have no edges */
    Array first;       /* of VrtRow per source, and one more: where its mirrors start */
    Array all;         /* of Mirror */
} Mirrors;

/* Collective. Hubs get mirrors, and with `to_save_messages` so does any vertex whose one value can
 * take the place of several proxies' sums. Returns false, with nothing to release, if the edges are
 * best left where they are. */
bool mirrors_choose(Mirrors *mirrors, const Table *edges, const Column *targets,
                    bool to_save_messages);

static inline VrtSpan mirrors_of(const Mirrors *mirrors, VrtVertex source)
{
    const VrtRow *first = mirrors->first.data;
    return (VrtSpan){first[source], first[source + 1]};
}

static inline Mirror mirror_at(const Mirrors *mirrors, VrtRow index)
{
    return ((const Mirror *)mirrors->all.data)[index];
}

#endif
