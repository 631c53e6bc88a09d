/* Whether peak memory stays near the size of the graph, in jobs that send far more than that. */
#include "tools/bench/bench.h"

enum { MANY_ROUNDS = 1000 };

static double peak_of_loading(const char *path)
{
    const char *loader =
        write_file("load.sl", "Edge[long s]((long t)). Seen[t] :- Edge[0](t), Edge[t](_).\n");
    Figures figures;
    g_free(run_on_graph(loader, path, WORDS(ALL_THREADS), &figures));
    return figures.peak_mb;
}

static void print_row(const char *job, Figures figures, double fixed, double graph)
{
    printf("| %s | %.0f | %.0f | %.0f | %.2f |\n", job, figures.peak_mb, fixed, graph,
           (figures.peak_mb - fixed) / graph);
}

void measure_memory(void)
{
    Input *input = get_input(RMAT, settings.scale - 2);
    double fixed = peak_of_loading(write_file("empty.wel", ""));
    double graph = peak_of_loading(input->path) - fixed;
    g_autofree double *ranks = reference_pagerank(&input->graph, MANY_ROUNDS);
    printf("\n| Memory, %s | Peak, MB | Fixed, MB | Loaded graph, MB | Peak less fixed, in graphs "
           "|\n|---|--:|--:|--:|--:|\n",
           input->title);
    print_row("Triangles", run_example(input, TRIANGLES, WORDS(ALL_THREADS)), fixed, graph);
    print_row("PageRank, 1,000 rounds", run_pagerank(input, MANY_ROUNDS, ranks, WORDS(ALL_THREADS)),
              fixed, graph);
}
