#ifndef TOOLS_BENCH_IGRAPH_LIBRARY_H
#define TOOLS_BENCH_IGRAPH_LIBRARY_H

#include "tools/bench/bench.h"

enum { WALKS = 10000, WALK_STEPS = 80 };

/* Runs one algorithm, and returns a number that sums its answer up; library.c says which. That is
 * NaN where answers differ by right. */
typedef double IgraphJob(void);

IgraphJob ig_bfs, ig_sssp, ig_widest_path, ig_shortest_path, ig_topological_order, ig_degree,
    ig_pagerank, ig_eigenvector, ig_hits, ig_closeness, ig_harmonic, ig_wcc, ig_label_propagation,
    ig_louvain, ig_colouring, ig_clustering, ig_truss, ig_triangles, ig_jaccard, ig_random_walks;

/* Returns the seconds, without building the graph. */
double time_in_igraph(const Input *input, IgraphJob *job, double *total);

#endif
