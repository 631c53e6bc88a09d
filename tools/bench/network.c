/* The schedules on two hosts with a delay between them. The benchmark starts itself again among the
 * hosts of tools/cluster/with-hosts for this, which needs root. */
#include "tools/bench/bench.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static const char *const modes[] = {"bsp", "delta", "async", "auto"};
enum { MODES = G_N_ELEMENTS(modes), AUTO = MODES - 1 };
static const double target = 1.3;

static void time_job(Algorithm algorithm, Input *input)
{
    Runs runs[MODES] = {0};
    double best = INFINITY;
    for (int repeat = 0; repeat < MIN(settings.repeats, FEW_REPEATS); repeat++)
        for (int mode = 0; mode < MODES; mode++)
            if (!repeat || runs[mode].each->compute < LONG_RUN_SECONDS)
                add_run(&runs[mode], run_example(input, algorithm,
                                                 WORDS("--hosts=h1,h2", "--mode", modes[mode])));
    printf("| %s ", job_title(algorithm, input->title));
    for (int mode = 0; mode < MODES; mode++) {
        Figures figures = median_figures(&runs[mode]);
        best = mode == AUTO ? best : fmin(best, figures.compute);
        printf("| %.3f (%.0f) ", figures.compute, figures.supersteps);
    }
    printf("| %.2f | %.1f |\n", median_figures(&runs[AUTO]).compute / best, target);
}

static void time_among_hosts(void)
{
    printf("\n| Network: 1 ms, in s (supersteps) | bsp | delta | async | auto | auto over the best "
           "| Target |\n|---|--:|--:|--:|--:|--:|--:|\n");
    for (Algorithm algorithm = SSSP; algorithm <= BFS; algorithm++) {
        time_job(algorithm, get_input(GRID, settings.side));
        time_job(algorithm, get_input(RMAT, settings.scale));
    }
    time_beside_grape("h1,h2");
}

void time_network(void)
{
    g_autofree char *tools = g_path_get_dirname(settings.self);
    if (getenv("S2BSP_PRIVATE")) {
        time_among_hosts();
    } else if (geteuid() != 0) {
        printf("\nThe section Network is left out, since it needs root.\n");
    } else {
        g_autofree char *table = capture(
            WORDS("tools/cluster/with-hosts", "2", "--delay", "1", text("%s/relay", tools),
                  settings.self, "--only=Network", text("--scale=%d", settings.scale),
                  text("--side=%d", settings.side), text("--repeats=%d", settings.repeats)));
        fputs(table, stdout);
    }
}
