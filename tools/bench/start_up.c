/* The wait for a tiny job, with and without its compiled program in the cache. */
#include "tools/bench/bench.h"

#include <glib/gstdio.h>
#include <stdio.h>
#include <stdlib.h>

static double time_small_run(int ranks)
{
    double start = now();
    g_autofree char *results =
        capture(WORDS(settings.s2bsp, "run", "examples/sssp.sl", "-i", "Edge=examples/towns.txt",
                      "-Dsource=9", text("-n%d", ranks)));
    if (!g_str_equal(results, "9\t0\n10\t5\n"))
        die("the small program is wrong:\n%s", results);
    return now() - start;
}

static void empty_cache(void)
{
    g_autoptr(GDir) entries = g_dir_open(getenv("S2BSP_CACHE"), 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));)
        g_remove(text("%s/%s", getenv("S2BSP_CACHE"), name));
}

void time_start_up(void)
{
    printf("\n| Start-up: sssp.sl on towns.txt | First run, s | Cached, s |\n|---|--:|--:|\n");
    for (int ranks = 1; ranks <= 2; ranks++) {
        double first[MOST_REPEATS], cached[MOST_REPEATS];
        for (int i = 0; i < settings.repeats; i++) {
            empty_cache();
            first[i] = time_small_run(ranks);
            cached[i] = time_small_run(ranks);
        }
        printf("| -n %d | %.2f | %.2f |\n", ranks, median(first, settings.repeats),
               median(cached, settings.repeats));
    }
}
