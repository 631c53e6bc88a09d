/* Lets a fan-out go along split edges; see split_edges.h. It then has a twin, which takes its sends
 * and those of other ranks' vertices. Their values reach the mirrors as a last hop. */
#ifndef VRT_ENGINE_SPLITTING_H
#define VRT_ENGINE_SPLITTING_H

#include "vertex_rt/engine/sends.h"
#include "vertex_rt/store/split_edges.h"

typedef struct Splitting {
    SplitEdges *edges;
    VrtFanOut *twin;
    VrtHop *hop;
    struct Run *runs; /* per rank: values for consecutive mirrors that have yet to be posted */
} Splitting;

/* Before loading: tells each space and each input whether its hubs may be split. */
void splitting_announce(void);

/* Collective: gives the fan-out its `splitting`, if that pays and has not been tried. */
void splitting_try(VrtFanOut *fan);

/* Sends the value to the vertex's mirrors, and posts what is left of such sends. */
void splitting_send(const Splitting *splitting, VrtVertex vertex, VrtValue value);
void splitting_flush(const Splitting *splitting);

#endif
