/* Plain sequential graph algorithms, against which the tests and the benchmark verify answers.
 * They use nothing of the translator or the runtime. */
#ifndef TOOLS_REFERENCE_GRAPH_H
#define TOOLS_REFERENCE_GRAPH_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Vertices are 0 to count - 1; one without arcs is not part of the graph. Arcs are sorted. */
typedef struct {
    int count;
    size_t *first;
    int *to;
    double *weight;
    bool *present;
} Graph;

/* Reads lines of "from to weight" with small ids and no two arcs between the same pair. */
Graph graph_read(const char *path);
void graph_free(Graph *graph);
int graph_size(const Graph *graph); /* the vertices that are present */
bool graph_has_arc(const Graph *graph, int from, int to);

/* An answer has a value per vertex, or NaN where a program prints no row. Free it with g_free(). */
double *answer_new(const Graph *graph);

/* Reads rows of "vertex<TAB>value". Returns NULL unless each vertex has exactly one. */
double *answer_read(const Graph *graph, const char *text);

/* Returns NULL if `text` has exactly the answer's rows as "vertex<TAB>value", in order and within
 * the relative `tolerance`; otherwise the first difference, to be freed. */
char *answer_differs(const Graph *graph, const double *answer, const char *text, double tolerance);

typedef enum { PATH_SHORTEST, PATH_FEWEST_ARCS, PATH_WIDEST } PathKind;

/* Right for negative weights too, if no cycle is negative. */
double *reference_paths(const Graph *graph, int source, PathKind kind);

/* Brandes' dependencies: each vertex's share of the paths of fewest arcs from `source` to all
 * others. The source, and a vertex on no such path, have none. */
double *reference_dependencies(const Graph *graph, int source);

/* Each vertex's least weakly connected vertex. */
double *reference_components(const Graph *graph);

/* With damping 0.85; the rank of vertices without arcs is spread over all. */
double *reference_pagerank(const Graph *graph, int rounds);
void reference_pagerank_round(const Graph *graph, double *rank);

/* For each vertex, the total of `attributes` over the ends of its walks of two arcs. */
double *reference_foaf_sums(const Graph *graph, const double *attributes);

/* The graph must have both directions of each edge. */
int64_t reference_triangles(const Graph *graph);

#endif
