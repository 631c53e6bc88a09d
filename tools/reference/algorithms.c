#include "tools/reference/graph.h"

#include <math.h>

typedef struct {
    double cost;
    int vertex;
} Entry;

static void heap_push(GArray *heap, Entry entry)
{
    guint at = heap->len;
    Entry *entries = (Entry *)g_array_set_size(heap, at + 1)->data;
    for (; at && entries[(at - 1) / 2].cost > entry.cost; at = (at - 1) / 2)
        entries[at] = entries[(at - 1) / 2];
    entries[at] = entry;
}

static Entry heap_pop(GArray *heap)
{
    Entry *entries = (Entry *)heap->data, top = entries[0], last = entries[heap->len - 1];
    guint at = 0, count = heap->len - 1;
    for (guint child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && entries[child + 1].cost < entries[child].cost;
        if (entries[child].cost >= last.cost)
            break;
        entries[at] = entries[child];
    }
    entries[at] = last;
    g_array_set_size(heap, count);
    return top;
}

/* Dijkstra's algorithm, which visits a vertex again if it improves. A width's cost is its negative.
 */
double *reference_paths(const Graph *graph, int source, PathKind kind)
{
    g_autoptr(GArray) heap = g_array_new(FALSE, FALSE, sizeof(Entry));
    double *cost = answer_new(graph);
    cost[source] = kind == PATH_WIDEST ? -INFINITY : 0;
    heap_push(heap, (Entry){cost[source], source});
    while (heap->len) {
        Entry from = heap_pop(heap);
        if (from.cost > cost[from.vertex])
            continue;
        for (size_t arc = graph->first[from.vertex]; arc < graph->first[from.vertex + 1]; arc++) {
            double weight = kind == PATH_FEWEST_ARCS ? 1 : graph->weight[arc];
            Entry to = {kind == PATH_WIDEST ? fmax(from.cost, -weight) : from.cost + weight,
                        graph->to[arc]};
            if (isnan(cost[to.vertex]) || to.cost < cost[to.vertex]) {
                cost[to.vertex] = to.cost;
                heap_push(heap, to);
            }
        }
    }
    for (int vertex = 0; kind == PATH_WIDEST && vertex < graph->count; vertex++)
        cost[vertex] = -cost[vertex];
    return cost;
}

static int find_root(int *parent, int vertex)
{
    while (parent[vertex] != vertex)
        vertex = parent[vertex] = parent[parent[vertex]];
    return vertex;
}

double *reference_dependencies(const Graph *graph, int source)
{
    g_autofree double *hops = answer_new(graph), *paths = g_new0(double, graph->count);
    g_autofree int *order = g_new(int, graph->count);
    double *shares = answer_new(graph);
    int count = 1;
    hops[source] = 0;
    paths[source] = 1;
    order[0] = source;
    for (int next = 0; next < count; next++)
        for (size_t arc = graph->first[order[next]]; arc < graph->first[order[next] + 1]; arc++) {
            int from = order[next], to = graph->to[arc];
            if (isnan(hops[to]))
                hops[order[count++] = to] = hops[from] + 1;
            paths[to] += hops[to] == hops[from] + 1 ? paths[from] : 0;
        }
    while (--count > 0)
        for (size_t arc = graph->first[order[count]]; arc < graph->first[order[count] + 1]; arc++) {
            int from = order[count], to = graph->to[arc];
            if (hops[to] == hops[from] + 1)
                shares[from] =
                    fmax(shares[from], 0) + (1 + fmax(shares[to], 0)) * paths[from] / paths[to];
        }
    return shares;
}

double *reference_components(const Graph *graph)
{
    g_autofree int *parent = g_new0(int, graph->count);
    double *least = answer_new(graph);
    for (int vertex = 0; vertex < graph->count; vertex++)
        parent[vertex] = vertex;
    for (int vertex = 0; vertex < graph->count; vertex++)
        for (size_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++) {
            int a = find_root(parent, vertex), b = find_root(parent, graph->to[arc]);
            parent[MAX(a, b)] = MIN(a, b);
        }
    for (int vertex = 0; vertex < graph->count; vertex++)
        if (graph->present[vertex])
            least[vertex] = find_root(parent, vertex);
    return least;
}

void reference_pagerank_round(const Graph *graph, double *rank)
{
    int size = graph_size(graph);
    g_autofree double *received = g_new0(double, graph->count);
    double lost = 0;
    for (int vertex = 0; vertex < graph->count; vertex++) {
        size_t degree = graph->first[vertex + 1] - graph->first[vertex];
        lost += graph->present[vertex] && !degree ? rank[vertex] : 0;
        for (size_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            received[graph->to[arc]] += rank[vertex] / (double)degree;
    }
    for (int vertex = 0; vertex < graph->count; vertex++)
        if (graph->present[vertex])
            rank[vertex] = 0.15 / size + 0.85 * (received[vertex] + lost / size);
}

double *reference_pagerank(const Graph *graph, int rounds)
{
    double *rank = answer_new(graph);
    int size = graph_size(graph);
    for (int vertex = 0; vertex < graph->count; vertex++)
        rank[vertex] = graph->present[vertex] ? 1.0 / size : NAN;
    for (; rounds > 0; rounds--)
        reference_pagerank_round(graph, rank);
    return rank;
}

static bool has_higher_degree(const Graph *graph, int a, int b)
{
    size_t of_a = graph->first[a + 1] - graph->first[a],
           of_b = graph->first[b + 1] - graph->first[b];
    return of_a > of_b || (of_a == of_b && a > b);
}

/* Each edge counts the common neighbours of its ends, from the side of the busier one. */
int64_t reference_triangles(const Graph *graph)
{
    g_autofree int *marked_by = g_new0(int, graph->count);
    int64_t corners = 0;
    for (int a = 0; a < graph->count; a++) {
        for (size_t arc = graph->first[a]; arc < graph->first[a + 1]; arc++)
            marked_by[graph->to[arc]] = a + 1;
        for (size_t arc = graph->first[a]; arc < graph->first[a + 1]; arc++) {
            int b = graph->to[arc];
            for (size_t far = graph->first[b],
                        end = has_higher_degree(graph, a, b) ? graph->first[b + 1] : 0;
                 far < end; far++)
                corners += marked_by[graph->to[far]] == a + 1;
        }
    }
    return corners / 3;
}

double *reference_foaf_sums(const Graph *graph, const double *attributes)
{
    double *sums = answer_new(graph);
    g_autofree int *seen_from = g_new0(int, graph->count);
    for (int v = 0; v < graph->count; v++)
        for (size_t e = graph->first[v]; e < graph->first[v + 1]; e++)
            for (size_t f = graph->first[graph->to[e]]; f < graph->first[graph->to[e] + 1]; f++)
                if (seen_from[graph->to[f]] != v + 1) {
                    seen_from[graph->to[f]] = v + 1;
                    sums[v] = (isnan(sums[v]) ? 0 : sums[v]) + attributes[graph->to[f]];
                }
    return sums;
}
