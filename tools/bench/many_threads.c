/* What many threads cost beside two, in memory and in processor time. Both can be counted on few
 * cores. The time is that of the whole process, with loading and with any waiting on a core. */
#include "tools/bench/bench.h"

#include <sys/resource.h>

static double seconds_of_children(void)
{
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    return (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
           (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
}

/* The processor time stands in the place of the wall time. */
static Figures run_on(Input *input, Algorithm algorithm, const char *threads)
{
    double before = seconds_of_children();
    Figures figures = run_example(input, algorithm, WORDS("-n1", threads));
    figures.wall = seconds_of_children() - before;
    return figures;
}

void measure_many_threads(void)
{
    static const Algorithm algorithms[] = {PAGERANK, SSSP, WCC, TRIANGLES};
    Input *input = get_input(RMAT, settings.scale);
    printf("\n| Many threads | Peak of 2, MB | Of 32, MB | Ratio | Processor time of 2, s "
           "| Of 32, s | Ratio |\n|---|--:|--:|--:|--:|--:|--:|\n");
    for (size_t i = 0; i < G_N_ELEMENTS(algorithms); i++) {
        Runs few = {0}, many = {0};
        while (few.count < MIN(settings.repeats, FEW_REPEATS)) {
            add_run(&few, run_on(input, algorithms[i], "-t2"));
            add_run(&many, run_on(input, algorithms[i], "-t32"));
        }
        Figures a = median_figures(&few), b = median_figures(&many);
        printf("| %s | %.0f | %.0f | %.2f | %.2f | %.2f | %.2f |\n",
               job_title(algorithms[i], input->title), a.peak_mb, b.peak_mb, b.peak_mb / a.peak_mb,
               a.wall, b.wall, b.wall / a.wall);
    }
}
