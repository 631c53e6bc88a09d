/* This rank's vertices and their edges. */

#include "vertex_rt/checkpoint/checkpoint.h"
#include "vertex_rt/pregel/pregel.h"

enum { VALUE_ALIGNMENT = _Alignof(max_align_t) };

void graph_catch_up(void)
{
    array_ensure(&worker()->nodes, worker()->space->count);
    array_ensure(&worker()->values, worker()->space->count);
}

void graph_wake(VrtVertex vertex)
{
    Worker *own = worker();
    Node *node = (Node *)own->nodes.data + vertex;
    if (node->awake)
        return;
    node->awake = true;
    array_ensure(&own->awake, own->awake_count + 1);
    ((VrtVertex *)own->awake.data)[own->awake_count++] = vertex;
}

void graph_create(VrtVertex vertex)
{
    if (node_at(vertex)->exists)
        return;
    node_at(vertex)->exists = true;
    worker()->own_vertices++;
    graph_wake(vertex);
}

/* It stays on the list of those awake, and is skipped there. */
void graph_delete(VrtVertex vertex)
{
    Node *node = node_at(vertex);
    if (node->capacity) {
        g_free(node->targets);
        g_free(node->values);
    }
    worker()->own_vertices -= node->exists;
    worker()->own_edges -= node->edge_count;
    *node = (Node){.awake = node->awake, .has_changed = true};
    memset(value_of(vertex), 0, worker()->values.width);
}

static void take_starting_value(VrtVertex vertex)
{
    const Table *table = worker()->vertices;
    VrtSpan rows = vrt_rows(&table->head, vertex);
    if (vrt_count(rows) > 1)
        vrt_fail(NULL, "%s gives vertex %s more than one value", table->name,
                 vrt_format(worker()->space->head.ids[vertex], table->key.type)->bytes);
    if (vrt_any(rows))
        *(VrtValue *)value_of(vertex) = column_load(table->columns, rows.row);
}

typedef struct {
    VrtVertex target;
    double value;
} Edge;

static int compare_edges(const void *a, const void *b)
{
    const Edge *x = a, *y = b;
    const VrtValue *ids = worker()->space->head.ids;
    int order = compare_values(ids[x->target], ids[y->target], worker()->edges->key.type);
    return order ? order : compare_values(VRT_F(x->value), VRT_F(y->value), VRT_DOUBLE);
}

/* A program may remember an edge by its number, which must then not depend on the sharding. */
static void sort_edges(Node *node)
{
    if (node->edge_count < 2)
        return;
    g_autofree Edge *edges = g_new(Edge, node->edge_count);
    for (size_t i = 0; i < node->edge_count; i++)
        edges[i] = (Edge){node->targets[i], node->values ? node->values[i] : 1};
    qsort(edges, node->edge_count, sizeof *edges, compare_edges);
    for (size_t i = 0; i < node->edge_count; i++) {
        node->targets[i] = edges[i].target;
        if (node->values)
            node->values[i] = edges[i].value;
    }
}

void graph_begin(void)
{
    const Space *space = worker()->space;
    const Table *edges = worker()->edges;
    size_t size = MAX(pregel_spec.program.value_size, 1),
           unit = size > sizeof(VrtValue) ? VALUE_ALIGNMENT : sizeof(VrtValue);
    worker()->nodes.width = sizeof(Node);
    worker()->values.width = (size + unit - 1) / unit * unit;
    worker()->awake.width = sizeof(VrtVertex);
    worker()->own_edges = edges->count;
    graph_catch_up();
    if (worker()->vertices)
        vrt_seal(&worker()->vertices->head);
    for (VrtVertex vertex = space_next_own(space, 0); vertex < space->count;
         vertex = space_next_own(space, vertex + 1)) {
        VrtSpan rows = vrt_rows(&edges->head, vertex);
        if (vrt_any(rows))
            *node_at(vertex) = (Node){
                .targets = (VrtVertex *)edges->columns[0].values.data + rows.row,
                .values =
                    edges->width > 1 ? (double *)edges->columns[1].values.data + rows.row : NULL,
                .edge_count = rows.end - rows.row};
        if (checkpoint_is_on())
            sort_edges(node_at(vertex));
        graph_create(vertex);
        if (worker()->vertices && worker()->vertices->width)
            take_starting_value(vertex);
    }
}

static void move_edges(Node *node, size_t capacity)
{
    if (capacity >= UINT32_MAX)
        vrt_fail(NULL, "a vertex has reached the limit of 2^31 edges");
    VrtVertex *targets = g_new(VrtVertex, capacity);
    double *values = g_new(double, capacity);
    for (size_t edge = 0; edge < node->edge_count; edge++) {
        targets[edge] = node->targets[edge];
        values[edge] = node->values ? node->values[edge] : 1;
    }
    if (node->capacity) {
        g_free(node->targets);
        g_free(node->values);
    }
    node->targets = targets;
    node->values = values;
    node->capacity = (uint32_t)capacity;
}

void graph_add_edge(VrtVertex vertex, VrtVertex target, double value)
{
    Node *node = node_at(vertex);
    if (node->edge_count >= node->capacity)
        move_edges(node, 2 * (size_t)node->edge_count + 1);
    node->targets[node->edge_count] = target;
    node->values[node->edge_count++] = value;
    node->has_changed = true;
    worker()->own_edges++;
}

void graph_remove_edge(VrtVertex vertex, size_t edge)
{
    Node *node = node_at(vertex);
    node->targets[edge] = node->targets[--node->edge_count];
    if (node->values)
        node->values[edge] = node->values[node->edge_count];
    node->has_changed = true;
    worker()->own_edges--;
}

static _Noreturn void refuse_edge(const char *call, const PregelVertex *vertex, size_t edge)
{
    require_phase(call, PHASE_COMPUTE | PHASE_WRITE);
    vrt_fail(NULL, "%s() is given edge %zu, but vertex %s has %u", call, edge,
             vrt_format(VRT_I(vertex->id), worker()->edges->key.type)->bytes,
             node_at(worker()->running)->edge_count);
}

static inline Node *checked_edge(const Worker *own, const char *call, const PregelVertex *vertex,
                                 size_t edge)
{
    Node *nodes = own->nodes.data;
    if (!(own->phase & (PHASE_COMPUTE | PHASE_WRITE)) || edge >= nodes[own->running].edge_count)
        refuse_edge(call, vertex, edge);
    return nodes + own->running;
}

Node *graph_checked_edge(const char *call, const PregelVertex *vertex, size_t edge)
{
    return checked_edge(worker(), call, vertex, edge);
}

PregelId pregel_edge_target(const PregelVertex *vertex, size_t edge)
{
    const Worker *own = worker();
    return own->space->head.ids[checked_edge(own, __func__, vertex, edge)->targets[edge]].i;
}

double pregel_edge_value(const PregelVertex *vertex, size_t edge)
{
    const Node *node = graph_checked_edge(__func__, vertex, edge);
    return node->values ? node->values[edge] : 1;
}

void pregel_set_edge_value(PregelVertex *vertex, size_t edge, double value)
{
    Node *node = graph_checked_edge(__func__, vertex, edge);
    if (!node->values)
        move_edges(node, node->edge_count);
    node->values[edge] = value;
    node->has_changed = true;
}

void pregel_add_edge(PregelVertex *vertex, PregelId target, double value)
{
    require_phase(__func__, PHASE_COMPUTE);
    graph_add_edge(worker()->running, space_vertex(worker()->space, VRT_I(target)), value);
    vertex->edge_count = node_at(worker()->running)->edge_count;
}

void pregel_remove_edge(PregelVertex *vertex, size_t edge)
{
    const Node *node = graph_checked_edge(__func__, vertex, edge);
    graph_remove_edge(worker()->running, edge);
    vertex->edge_count = node->edge_count;
}

static void require_names(const char *call)
{
    require_phase(call, PHASE_RUNNING);
    if (!worker()->space->of_strings)
        vrt_fail(NULL, "%s() is for ids that are strings, but those of %s are numbers", call,
                 worker()->edges->name);
}

const char *pregel_name(PregelId id)
{
    require_names(__func__);
    return VRT_I(id).s->bytes;
}

PregelId pregel_id(const char *name)
{
    require_names(__func__);
    return VRT_S(vrt_c_string(name, NULL)).i;
}
