/* igraph's counterparts of the library's algorithms. It is sequential, and gets each graph in the
 * form that suits it best: undirected where that is the same, and without unused vertex numbers. */
#include "tools/bench/igraph_library.h"

#include <igraph.h>
#include <math.h>

enum { MOST_SIMILAR = 5 };

static struct {
    const Input *input;
    igraph_t graph;
    igraph_vector_t weights;
    igraph_integer_t source, target;
} loaded;

/* Where each call leaves its answer. */
static igraph_vector_t numbers;
static igraph_vector_int_t integers;
static igraph_matrix_t matrix;

static void load(const Input *input)
{
    const Graph *graph = &input->graph;
    g_autofree int *number = g_new(int, graph->count);
    igraph_vector_int_t ends;
    int count = 0;
    if (loaded.input)
        igraph_destroy(&loaded.graph), igraph_vector_destroy(&loaded.weights);
    igraph_vector_int_init(&ends, 0);
    igraph_vector_init(&loaded.weights, 0);
    for (int vertex = 0; vertex < graph->count; vertex++)
        number[vertex] = graph->present[vertex] ? count++ : -1;
    for (int vertex = 0; vertex < graph->count; vertex++)
        for (size_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            if (input->is_directed || vertex < graph->to[arc]) {
                igraph_vector_int_push_back(&ends, number[vertex]);
                igraph_vector_int_push_back(&ends, number[graph->to[arc]]);
                igraph_vector_push_back(&loaded.weights, graph->weight[arc]);
            }
    igraph_create(&loaded.graph, &ends, count, input->is_directed);
    igraph_vector_int_destroy(&ends);
    loaded.input = input;
    loaded.source = number[input->source];
    loaded.target = number[input->target];
}

double time_in_igraph(const Input *input, IgraphJob *job, double *total)
{
    if (loaded.input != input)
        load(input);
    igraph_vector_init(&numbers, 0);
    igraph_vector_int_init(&integers, 0);
    igraph_matrix_init(&matrix, 0, 0);
    igraph_invalidate_cache(&loaded.graph);
    igraph_set_warning_handler(igraph_warning_handler_ignore);
    double start = now();
    *total = job();
    double seconds = now() - start;
    igraph_vector_destroy(&numbers);
    igraph_vector_int_destroy(&integers);
    igraph_matrix_destroy(&matrix);
    return seconds;
}

static double finite_sum(const igraph_vector_t *values)
{
    double sum = 0;
    for (igraph_integer_t i = 0; i < igraph_vector_size(values); i++)
        sum += isfinite(VECTOR(*values)[i]) ? VECTOR(*values)[i] : 0;
    return sum;
}

static double sum_of_squares(void)
{
    igraph_vector_mul(&numbers, &numbers);
    return igraph_vector_sum(&numbers);
}

double ig_bfs(void)
{
    igraph_distances(&loaded.graph, &matrix, igraph_vss_1(loaded.source), igraph_vss_all(),
                     IGRAPH_OUT);
    return finite_sum(&matrix.data);
}

double ig_sssp(void)
{
    igraph_distances_dijkstra(&loaded.graph, &matrix, igraph_vss_1(loaded.source), igraph_vss_all(),
                              &loaded.weights, IGRAPH_OUT);
    return finite_sum(&matrix.data);
}

double ig_widest_path(void)
{
    igraph_widest_path_widths_dijkstra(&loaded.graph, &matrix, igraph_vss_1(loaded.source),
                                       igraph_vss_all(), &loaded.weights, IGRAPH_OUT);
    return finite_sum(&matrix.data);
}

double ig_shortest_path(void)
{
    double length = 0;
    igraph_get_shortest_path_dijkstra(&loaded.graph, NULL, &integers, loaded.source, loaded.target,
                                      &loaded.weights, IGRAPH_OUT);
    for (igraph_integer_t i = 0; i < igraph_vector_int_size(&integers); i++)
        length += VECTOR(loaded.weights)[VECTOR(integers)[i]];
    return length;
}

double ig_topological_order(void)
{
    igraph_topological_sorting(&loaded.graph, &integers, IGRAPH_OUT);
    return (double)igraph_vector_int_size(&integers);
}

double ig_degree(void)
{
    igraph_degree(&loaded.graph, &integers, igraph_vss_all(), IGRAPH_ALL, IGRAPH_NO_LOOPS);
    return (double)igraph_vector_int_sum(&integers);
}

double ig_pagerank(void)
{
    igraph_pagerank(&loaded.graph, IGRAPH_PAGERANK_ALGO_PRPACK, &numbers, NULL, igraph_vss_all(),
                    true, 0.85, &loaded.weights, NULL);
    return igraph_vector_max(&numbers);
}

double ig_eigenvector(void)
{
    igraph_eigenvector_centrality(&loaded.graph, &numbers, NULL, true, true, NULL, NULL);
    return 1 / sqrt(sum_of_squares());
}

double ig_hits(void)
{
    igraph_vector_t hubs;
    igraph_vector_init(&hubs, 0);
    igraph_hub_and_authority_scores(&loaded.graph, &hubs, &numbers, NULL, true, NULL, NULL);
    igraph_vector_destroy(&hubs);
    return 1 / igraph_vector_sum(&numbers);
}

double ig_closeness(void)
{
    double sum = 0, others = (double)igraph_vcount(&loaded.graph) - 1;
    igraph_closeness(&loaded.graph, &numbers, &integers, NULL, igraph_vss_all(), IGRAPH_IN, NULL,
                     true);
    for (igraph_integer_t i = 0; i < igraph_vector_size(&numbers); i++)
        sum += VECTOR(integers)[i] ? VECTOR(numbers)[i] * (double)VECTOR(integers)[i] / others : 0;
    return sum;
}

double ig_harmonic(void)
{
    igraph_harmonic_centrality(&loaded.graph, &numbers, igraph_vss_all(), IGRAPH_IN, NULL, false);
    return finite_sum(&numbers);
}

double ig_wcc(void)
{
    igraph_integer_t count;
    igraph_connected_components(&loaded.graph, &integers, NULL, &count, IGRAPH_WEAK);
    return (double)count;
}

double ig_label_propagation(void)
{
    igraph_community_label_propagation(&loaded.graph, &integers, IGRAPH_ALL, NULL, NULL, NULL);
    return NAN;
}

double ig_louvain(void)
{
    igraph_community_multilevel(&loaded.graph, &loaded.weights, 1, &integers, NULL, &numbers);
    return igraph_vector_tail(&numbers);
}

double ig_colouring(void)
{
    igraph_vertex_coloring_greedy(&loaded.graph, &integers,
                                  IGRAPH_COLORING_GREEDY_COLORED_NEIGHBORS);
    return NAN;
}

double ig_clustering(void)
{
    igraph_transitivity_local_undirected(&loaded.graph, &numbers, igraph_vss_all(),
                                         IGRAPH_TRANSITIVITY_ZERO);
    return finite_sum(&numbers);
}

double ig_truss(void)
{
    igraph_trussness(&loaded.graph, &integers);
    return (double)igraph_vector_int_sum(&integers);
}

double ig_triangles(void)
{
    igraph_adjacent_triangles(&loaded.graph, &numbers, igraph_vss_all());
    return finite_sum(&numbers) / 3;
}

/* It gives all pairs, so the best of each column are picked here. */
double ig_jaccard(void)
{
    double sum = 0;
    igraph_similarity_jaccard(&loaded.graph, &matrix, igraph_vss_all(), IGRAPH_ALL, false);
    for (igraph_integer_t vertex = 0; vertex < igraph_matrix_ncol(&matrix); vertex++) {
        igraph_matrix_get_col(&matrix, &numbers, vertex);
        VECTOR(numbers)[vertex] = 0;
        for (int i = 0; i < MOST_SIMILAR; i++) {
            igraph_integer_t best = igraph_vector_which_max(&numbers);
            sum += VECTOR(numbers)[best];
            VECTOR(numbers)[best] = 0;
        }
    }
    return sum;
}

/* Each call has a cost for every vertex of the graph, so long walks suit it best. */
double ig_random_walks(void)
{
    double rows = 0;
    for (int walk = 0; walk < WALKS; walk++) {
        igraph_random_walk(&loaded.graph, NULL, &integers, NULL, loaded.source, IGRAPH_OUT,
                           WALK_STEPS, IGRAPH_RANDOM_WALK_STUCK_RETURN);
        rows += (double)igraph_vector_int_size(&integers);
    }
    return rows;
}
