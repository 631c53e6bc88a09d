/* Changes to other vertices. They travel to the owner, and wait there for the superstep to end. */
#include "vertex_rt/base/sort.h"
#include "vertex_rt/pregel/pregel.h"

#include <stdlib.h>

/* In the order in which they take effect, which is Giraph's. */
typedef enum { REMOVE_EDGES, REMOVE_VERTEX, ADD_VERTEX, ADD_EDGE } Change;

typedef struct {
    uint64_t change, source, target;
    VrtValue value;
} Request;

static void request(const char *call, Change change, PregelId source, PregelId target, double value)
{
    require_phase(call, PHASE_COMPUTE | PHASE_MASTER);
    if (worker()->replaying)
        return;
    bool strings = worker()->space->of_strings;
    size_t words =
        2 + wire_value_words(VRT_I(source), strings) + wire_value_words(VRT_I(target), strings);
    VrtValue *to = bsp_reserve(0, space_owner(worker()->space, VRT_I(source)), words * sizeof *to);
    *to++ = record_header(RECORD_REQUEST, change);
    *to++ = VRT_F(value);
    wire_put_value(wire_put_value(to, VRT_I(source), strings), VRT_I(target), strings);
}

void pregel_request_remove_edges(PregelId source, PregelId target)
{
    request(__func__, REMOVE_EDGES, source, target, 0);
}

void pregel_request_remove_vertex(PregelId id)
{
    request(__func__, REMOVE_VERTEX, id, id, 0);
}

void pregel_request_add_vertex(PregelId id)
{
    request(__func__, ADD_VERTEX, id, id, 0);
}

void pregel_request_add_edge(PregelId source, PregelId target, double value)
{
    request(__func__, ADD_EDGE, source, target, value);
}

const VrtValue *requests_receive(const VrtValue *record)
{
    Space *space = worker()->space;
    const VrtValue *from = record + 2;
    VrtVertex source = space_vertex(space, wire_take_value(&from, space->of_strings));
    VrtVertex target = space_vertex(space, wire_take_value(&from, space->of_strings));
    worker()->requests.width = sizeof(Request);
    array_ensure(&worker()->requests, worker()->request_count + 1);
    ((Request *)worker()->requests.data)[worker()->request_count++] =
        (Request){(uint32_t)record->i, source, target, record[1]};
    return from;
}

static int compare_targets(const void *target, const void *other)
{
    uint64_t a = *(const VrtVertex *)target, b = ((const Request *)other)->target;
    return (a > b) - (a < b);
}

/* All removals at one vertex take one pass over its edges. Returns the request after them. */
static const Request *remove_edges(const Request *first, const Request *end)
{
    const Request *after = first;
    const Node *node = node_at((VrtVertex)first->source);
    while (after < end && after->change == REMOVE_EDGES && after->source == first->source)
        after++;
    for (size_t edge = node->edge_count; edge-- > 0;)
        if (bsearch(&node->targets[edge], first, (size_t)(after - first), sizeof *first,
                    compare_targets))
            graph_remove_edge((VrtVertex)first->source, edge);
    return after;
}

void requests_apply(void)
{
    graph_catch_up();
    if (!worker()->request_count)
        return;
    sort_records(worker()->requests.data, worker()->request_count,
                 sizeof(Request) / sizeof(uint64_t));
    for (const Request *at = worker()->requests.data, *end = at + worker()->request_count;
         at < end;) {
        if (at->change == REMOVE_EDGES) {
            at = remove_edges(at, end);
            continue;
        }
        (at->change == REMOVE_VERTEX ? graph_delete : graph_create)((VrtVertex)at->source);
        if (at->change == ADD_EDGE)
            graph_add_edge((VrtVertex)at->source, (VrtVertex)at->target, at->value.f);
        at++;
    }
    worker()->request_count = 0;
}
