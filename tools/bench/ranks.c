/* Memory, traffic and supersteps as ranks are added with their share of the graph. The cost model
 * of docs/experiments.md is built from these. Times would mean nothing, with more ranks than cores.
 */
#include "tools/bench/bench.h"

enum { DOUBLINGS = 3, MOST_DOUBLINGS = 5 };
static const double target = 2;

static void measure_job(Algorithm algorithm)
{
    double first = 0;
    for (int step = 0; step <= MOST_DOUBLINGS; step++) {
        Input *input = get_input(RMAT, settings.scale - DOUBLINGS + step);
        int ranks = 2 << step;
        Figures figures = run_example(input, algorithm, WORDS(text("-n%d", ranks)));
        double arcs = (double)input->graph.first[input->graph.count],
               peak = figures.peak_mb / ranks;
        first = step ? first : peak;
        printf("| %s | %d | %.0f | %.2f | %s | %.2f | %.0f |\n", job_title(algorithm, input->title),
               ranks, peak, peak / first, step == DOUBLINGS ? cell(target, 0) : "",
               figures.remote_bytes / arcs, figures.supersteps);
    }
}

void measure_ranks(void)
{
    printf("\n| Ranks at a fixed load | Ranks | Peak per rank, MB | Growth | Target "
           "| Bytes sent per arc | Supersteps |\n|---|--:|--:|--:|--:|--:|--:|\n");
    measure_job(SSSP);
    measure_job(PAGERANK);
}
