/* A set of vertices that is listed and emptied at the cost of its size, not of the space's. */
#ifndef VRT_STORE_VERTEX_SET_H
#define VRT_STORE_VERTEX_SET_H

#include "vertex_rt/store/space.h"

typedef struct {
    Array list, flags;
    size_t count;
} VertexSet;

/* The set must stay at its address until it is closed. */
static inline void vertex_set_open(VertexSet *set, Space *space)
{
    *set = (VertexSet){{.width = sizeof(VrtVertex)}, {.width = sizeof(bool)}, 0};
    space_attach(space, &set->flags);
}

static inline void vertex_set_close(VertexSet *set, Space *space)
{
    space_detach(space, &set->flags);
    array_release(&set->list);
}

static inline VrtVertex vertex_set_at(const VertexSet *set, size_t index)
{
    return ((const VrtVertex *)set->list.data)[index];
}

static inline bool vertex_set_has(const VertexSet *set, VrtVertex vertex)
{
    return ((const bool *)set->flags.data)[vertex];
}

static inline void vertex_set_add(VertexSet *set, VrtVertex vertex)
{
    if (vertex_set_has(set, vertex))
        return;
    ((bool *)set->flags.data)[vertex] = true;
    array_ensure(&set->list, set->count + 1);
    ((VrtVertex *)set->list.data)[set->count++] = vertex;
}

/* The last vertex takes its place. */
static inline void vertex_set_remove_at(VertexSet *set, size_t index)
{
    ((bool *)set->flags.data)[vertex_set_at(set, index)] = false;
    ((VrtVertex *)set->list.data)[index] = vertex_set_at(set, --set->count);
}

static inline void vertex_set_clear(VertexSet *set)
{
    while (set->count)
        ((bool *)set->flags.data)[vertex_set_at(set, --set->count)] = false;
}

#endif
