/* Finds the vertices and proxies without a cell that a fan-out's edges lead to from some senders.
 */
#ifndef VRT_ENGINE_REACHING_H
#define VRT_ENGINE_REACHING_H

#include "vertex_rt/engine/sends.h"

typedef struct {
    VrtVertex *vertices;
    size_t count;
} VertexList;

/* Marks their cells as present, and adds them to `reached`. That must have room for one more than
 * all of the space's vertices after its end. */
void reach_along(VrtFanOut *fan, VertexList senders, VertexList *reached);

#endif
