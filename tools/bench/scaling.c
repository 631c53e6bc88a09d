/* What more cores gain over one, as ranks and as threads of one rank. */
#include "tools/bench/bench.h"

#include <math.h>

/* The target holds for two cores. */
static const double target = 1.6;

static void time_job(Algorithm algorithm, int scale)
{
    Input *input = get_input(RMAT, scale);
    Runs one = {0}, ranks = {0}, threads = {0};
    while (one.count < settings.repeats) {
        add_run(&one, run_example(input, algorithm, WORDS("-n1", "-t1")));
        add_run(&ranks, run_example(input, algorithm, WORDS(ALL_RANKS)));
        add_run(&threads, run_example(input, algorithm, WORDS(ALL_THREADS)));
    }
    double alone = median_figures(&one).compute, by_ranks = median_figures(&ranks).compute,
           by_threads = median_figures(&threads).compute;
    printf("| %s | %.3f | %.3f | %.3f | %.2f | %.2f | %s | %.3f |\n",
           job_title(algorithm, input->title), alone, by_ranks, by_threads, alone / by_ranks,
           alone / by_threads, cell(settings.cores == 2 ? target : NAN, 1),
           median_figures(&ranks).imbalance);
}

void time_scaling(void)
{
    printf("\n| Scaling | -n 1 -t 1, s | -n %d -t 1, s | -n 1 -t %d, s | Speed-up by ranks "
           "| Speed-up by threads | Target | Imbalance |\n|---|--:|--:|--:|--:|--:|--:|--:|\n",
           settings.cores, settings.cores);
    time_job(PAGERANK, settings.scale);
    time_job(TRIANGLES, settings.scale - 2);
    time_job(SSSP, settings.scale);
}
