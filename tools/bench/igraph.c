/* Times igraph, which is sequential, for when there is no GAP. */
#include "tools/bench/bench.h"

#include <igraph.h>
#include <math.h>

static struct {
    const char *stem;
    igraph_t graph;
    igraph_vector_t weights;
} loaded;

static void load(const Input *input)
{
    const Graph *graph = &input->graph;
    igraph_vector_int_t ends;
    if (loaded.stem) {
        igraph_destroy(&loaded.graph);
        igraph_vector_destroy(&loaded.weights);
    }
    loaded.stem = input->stem;
    igraph_vector_int_init(&ends, 0);
    igraph_vector_init(&loaded.weights, 0);
    for (int vertex = 0; vertex < graph->count; vertex++)
        for (size_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            if (vertex < graph->to[arc]) {
                igraph_vector_int_push_back(&ends, vertex);
                igraph_vector_int_push_back(&ends, graph->to[arc]);
                igraph_vector_push_back(&loaded.weights, graph->weight[arc]);
            }
    igraph_create(&loaded.graph, &ends, graph->count, IGRAPH_UNDIRECTED);
    igraph_vector_int_destroy(&ends);
}

static void require(bool right, const Input *input)
{
    if (!right)
        die("igraph disagrees with the reference on %s", input->title);
}

static double time_distances(const Input *input, bool weighted, const double *expected)
{
    igraph_matrix_t distances;
    igraph_matrix_init(&distances, 0, 0);
    double start = now();
    igraph_distances_dijkstra(&loaded.graph, &distances, igraph_vss_1(input->source),
                              igraph_vss_all(), weighted ? &loaded.weights : NULL, IGRAPH_ALL);
    double seconds = now() - start;
    for (int vertex = 0; vertex < input->graph.count; vertex++)
        require(MATRIX(distances, 0, vertex) ==
                    (isnan(expected[vertex]) ? INFINITY : expected[vertex]),
                input);
    igraph_matrix_destroy(&distances);
    return seconds;
}

static double time_components(const Input *input, const double *expected)
{
    igraph_vector_int_t parts;
    igraph_integer_t count;
    igraph_vector_int_init(&parts, 0);
    igraph_invalidate_cache(&loaded.graph);
    double start = now();
    igraph_connected_components(&loaded.graph, &parts, NULL, &count, IGRAPH_WEAK);
    double seconds = now() - start;
    for (int vertex = 0; vertex < input->graph.count; vertex++) {
        int least = isnan(expected[vertex]) ? vertex : (int)expected[vertex];
        require(VECTOR(parts)[vertex] == VECTOR(parts)[least], input);
        count -= least == vertex;
    }
    require(count == 0, input);
    igraph_vector_int_destroy(&parts);
    return seconds;
}

static double time_triangles(const Input *input, const double *expected)
{
    igraph_vector_t corners;
    igraph_vector_init(&corners, 0);
    double start = now();
    igraph_adjacent_triangles(&loaded.graph, &corners, igraph_vss_all());
    double seconds = now() - start;
    require(igraph_vector_sum(&corners) == 3 * *expected, input);
    igraph_vector_destroy(&corners);
    return seconds;
}

/* Its PageRank has no fixed number of rounds, so it does not compare. */
double time_igraph(Input *input, Algorithm algorithm)
{
    const double *expected = expected_answer(input, algorithm);
    if (algorithm == WIDEST || algorithm == PAGERANK)
        return NAN;
    if (loaded.stem != input->stem)
        load(input);
    if (algorithm == TRIANGLES)
        return time_triangles(input, expected);
    return algorithm == WCC ? time_components(input, expected)
                            : time_distances(input, algorithm == SSSP, expected);
}
