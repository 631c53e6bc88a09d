/* Times the binaries of the GAP Benchmark Suite, each in its best configuration.
 *
 * GAP prints no answers. Its own verifier runs once per job, and the counts that it does print are
 * compared with the reference on every run. */
#include "tools/bench/bench.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TRIALS = 3 };

static const struct {
    const char *binary, *count_label;
} kernels[] = {
    [SSSP] = {"sssp", "Tree reaches"}, [BFS] = {"bfs", "Tree has"},    [WCC] = {"cc", "There are"},
    [WIDEST] = {NULL, NULL},           [PAGERANK] = {"pr_spmv", NULL}, [TRIANGLES] = {"tc", NULL},
};

static const char *converted(const Input *input, bool weighted)
{
    const char *path = text("%s.%s", input->stem, weighted ? "wsg" : "sg");
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_free(capture(text("%s/converter", settings.gap), "-sf", text("%s.wel", input->stem),
                       weighted ? "-wb" : "-b", text("%s.part", path), NULL));
        rename(text("%s.part", path), path);
    }
    return path;
}

/* To GAP, every id below the largest is a vertex. */
static double expected_count(const Input *input, Algorithm algorithm, const double *expected)
{
    double count = 0;
    for (int vertex = 0; vertex < input->graph.count; vertex++)
        count += algorithm == WCC ? isnan(expected[vertex]) || expected[vertex] == vertex
                                  : !isnan(expected[vertex]);
    return count;
}

static void check_count(const Input *input, Algorithm algorithm, const double *expected,
                        const char *output)
{
    const char *label = kernels[algorithm].count_label, *at = label ? strstr(output, label) : NULL;
    bool right = !label || (at && strtod(at + strlen(label), NULL) ==
                                      expected_count(input, algorithm, expected));
    if (algorithm == TRIANGLES)
        right = strstr(output, text("\n%.0f triangles", *expected)) != NULL;
    if (!right)
        die("GAP's %s disagrees with the reference on %s:\n%s", kernels[algorithm].binary,
            input->title, output);
}

static char *run_kernel(const Input *input, Algorithm algorithm, const char *option,
                        const char *trials)
{
    return capture(text("%s/%s", settings.gap, kernels[algorithm].binary), "-af",
                   converted(input, algorithm == SSSP), text("-r%d", input->source), trials, option,
                   algorithm == PAGERANK ? "-t0" : NULL, NULL);
}

static double median_trial(const Input *input, Algorithm algorithm, const char *option,
                           const double *expected)
{
    static const char label[] = "Trial Time:";
    g_autofree char *output = run_kernel(input, algorithm, option, text("-n%d", TRIALS));
    double seconds[TRIALS];
    char *at = output;
    check_count(input, algorithm, expected, output);
    for (int trial = 0; trial < TRIALS; trial++) {
        if (!(at = strstr(at, label)))
            die("GAP printed no time:\n%s", output);
        seconds[trial] = strtod(at + strlen(label), &at);
    }
    return median(seconds, TRIALS);
}

static const char *best_delta(const Input *input, const double *expected)
{
    double least = INFINITY;
    int best = 1;
    for (int delta = 1; delta <= 4096; delta *= 4) {
        double seconds = median_trial(input, SSSP, text("-d%d", delta), expected);
        if (seconds < least)
            least = seconds, best = delta;
    }
    return text("-d%d", best);
}

/* GAP's verifiers for PageRank and triangles test convergence, or take minutes. */
static const char *prepare(const Input *input, Algorithm algorithm, const double *expected)
{
    if (algorithm == PAGERANK || algorithm == TRIANGLES)
        return algorithm == PAGERANK ? text("-i%d", PAGERANK_ROUNDS) : NULL;
    const char *option = algorithm == SSSP ? best_delta(input, expected) : NULL;
    g_autofree char *output = run_kernel(input, algorithm, option, "-vn1");
    if (!strstr(output, "PASS"))
        die("GAP's %s fails its own verifier on %s", kernels[algorithm].binary, input->title);
    return option;
}

double time_gap(const Input *input, Algorithm algorithm, const double *expected)
{
    static const char *job, *option;
    if (!kernels[algorithm].binary)
        return NAN;
    g_setenv("OMP_NUM_THREADS", text("%d", settings.cores), TRUE);
    if (job != text("%s %d", input->stem, algorithm))
        option = prepare(input, algorithm, expected);
    job = text("%s %d", input->stem, algorithm);
    return median_trial(input, algorithm, option, expected);
}
