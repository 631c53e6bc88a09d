/* Reading graphs, and comparing answers. */
#include "tools/reference/graph.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct {
    int from, to;
    double weight;
} Arc;

static int compare_arcs(const void *a, const void *b)
{
    const Arc *x = a, *y = b;
    return x->from != y->from ? x->from - y->from : x->to - y->to;
}

static GArray *read_arcs(const char *path)
{
    GArray *arcs = g_array_new(FALSE, FALSE, sizeof(Arc));
    FILE *file = fopen(path, "r");
    bool sorted = true;
    if (!file)
        g_error("cannot read %s", path);
    for (char line[256], *at; (at = fgets(line, sizeof line, file));) {
        Arc arc;
        arc.from = (int)strtol(at, &at, 10);
        arc.to = (int)strtol(at, &at, 10);
        arc.weight = strtod(at, NULL);
        sorted &= !arcs->len || compare_arcs(&g_array_index(arcs, Arc, arcs->len - 1), &arc) < 0;
        g_array_append_val(arcs, arc);
    }
    fclose(file);
    if (!sorted)
        g_array_sort(arcs, compare_arcs);
    return arcs;
}

Graph graph_read(const char *path)
{
    g_autoptr(GArray) all = read_arcs(path);
    const Arc *arcs = (const Arc *)all->data;
    Graph graph = {.to = g_new(int, all->len), .weight = g_new(double, all->len)};
    for (guint i = 0; i < all->len; i++)
        graph.count = MAX(graph.count, MAX(arcs[i].from, arcs[i].to) + 1);
    graph.first = g_new0(size_t, graph.count + 1);
    graph.present = g_new0(bool, graph.count);
    for (guint i = 0; i < all->len; i++) {
        graph.first[arcs[i].from + 1]++;
        graph.to[i] = arcs[i].to;
        graph.weight[i] = arcs[i].weight;
        graph.present[arcs[i].from] = graph.present[arcs[i].to] = true;
    }
    for (int vertex = 0; vertex < graph.count; vertex++)
        graph.first[vertex + 1] += graph.first[vertex];
    return graph;
}

void graph_free(Graph *graph)
{
    g_free(graph->first);
    g_free(graph->to);
    g_free(graph->weight);
    g_free(graph->present);
}

int graph_size(const Graph *graph)
{
    int size = 0;
    for (int vertex = 0; vertex < graph->count; vertex++)
        size += graph->present[vertex];
    return size;
}

bool graph_has_arc(const Graph *graph, int from, int to)
{
    for (size_t arc = graph->first[from]; arc < graph->first[from + 1]; arc++)
        if (graph->to[arc] == to)
            return true;
    return false;
}

double *answer_new(const Graph *graph)
{
    double *answer = g_new(double, graph->count);
    for (int vertex = 0; vertex < graph->count; vertex++)
        answer[vertex] = NAN;
    return answer;
}

double *answer_read(const Graph *graph, const char *text)
{
    g_autofree double *answer = answer_new(graph);
    for (char *at = (char *)text; *at;) {
        long vertex = strtol(at, &at, 10);
        if (*at != '\t' || vertex < 0 || vertex >= graph->count || !isnan(answer[vertex]))
            return NULL;
        answer[vertex] = strtod(at, &at);
        if (*at++ != '\n')
            return NULL;
    }
    for (int vertex = 0; vertex < graph->count; vertex++)
        if (graph->present[vertex] == (bool)isnan(answer[vertex]))
            return NULL;
    return g_steal_pointer(&answer);
}

char *answer_differs(const Graph *graph, const double *answer, const char *text, double tolerance)
{
    char *at = (char *)text;
    for (int vertex = 0; vertex < graph->count; vertex++) {
        if (isnan(answer[vertex]))
            continue;
        const char *line = at;
        bool right_vertex = *at && strtol(at, &at, 10) == vertex && *at == '\t';
        double value = right_vertex ? strtod(at, &at) : NAN;
        if (!(value == answer[vertex] || fabs(value / answer[vertex] - 1) <= tolerance) ||
            *at++ != '\n')
            return g_strdup_printf("expected %d %.17g, but got '%.40s'", vertex, answer[vertex],
                                   line);
    }
    return *at ? g_strdup_printf("expected no more rows, but got '%.40s'", at) : NULL;
}
