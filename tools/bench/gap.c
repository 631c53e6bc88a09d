/* Times the binaries of the GAP Benchmark Suite, each in its best configuration.
 *
 * GAP prints no answers. Its own verifier runs once per job, and the counts and top ranks that it
 * does print are compared with the reference on every run. */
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
        g_free(capture(WORDS(text("%s/converter", settings.gap), "-sf", text("%s.wel", input->stem),
                             weighted ? "-wb" : "-b", text("%s.part", path))));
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

/* GAP prints its top ranks as "vertex:rank", in floats. Ids without arcs take their share of its
 * total and pass none on, which in a symmetric graph only scales the other ranks. */
static bool has_right_ranks(const Graph *graph, const double *expected, const char *output)
{
    g_auto(GStrv) lines = g_strsplit(output, "\n", -1);
    double share = (double)graph_size(graph) / graph->count;
    int checked = 0;
    for (char **line = lines, *at; *line; line++) {
        long vertex = strtol(*line, &at, 10);
        if (at == *line || *at != ':')
            continue;
        if (vertex < 0 || vertex >= graph->count ||
            !(fabs(strtod(at + 1, NULL) / (share * expected[vertex]) - 1) <= 1e-3))
            return false;
        checked++;
    }
    return checked > 0;
}

static void check_output(const Input *input, Algorithm algorithm, const double *expected,
                         const char *output)
{
    const char *label = kernels[algorithm].count_label, *at = label ? strstr(output, label) : NULL;
    bool right = !label || (at && strtod(at + strlen(label), NULL) ==
                                      expected_count(input, algorithm, expected));
    if (algorithm == TRIANGLES)
        right = strstr(output, text("\n%.0f triangles", *expected)) != NULL;
    if (algorithm == PAGERANK)
        right = has_right_ranks(&input->graph, expected, output);
    if (!right)
        die("GAP's %s disagrees with the reference on %s:\n%s", kernels[algorithm].binary,
            input->title, output);
}

static char *run_kernel(const Input *input, Algorithm algorithm, const char *option,
                        const char *trials)
{
    return capture(WORDS(text("%s/%s", settings.gap, kernels[algorithm].binary), "-af",
                         converted(input, algorithm == SSSP), text("-r%d", input->source), trials,
                         option, algorithm == PAGERANK ? "-t0" : NULL));
}

static double median_trial(const Input *input, Algorithm algorithm, const char *option,
                           const double *expected)
{
    static const char label[] = "Trial Time:";
    g_autofree char *output = run_kernel(input, algorithm, option, text("-n%d", TRIALS));
    double seconds[TRIALS];
    char *at = output;
    check_output(input, algorithm, expected, output);
    for (int trial = 0; trial < TRIALS; trial++) {
        if (!(at = strstr(at, label)))
            die("GAP printed no time:\n%s", output);
        seconds[trial] = strtod(at + strlen(label), &at);
    }
    return median(seconds, TRIALS);
}

/* Time falls and then rises with delta, so the search ends once it has clearly risen. */
int gap_best_delta(Input *input)
{
    double least = INFINITY, seconds = 0;
    if (input->gap_delta)
        return input->gap_delta;
    for (int delta = 1; delta <= 4096 && seconds < 3 * least; delta *= 4) {
        seconds = median_trial(input, SSSP, text("-d%d", delta), expected_answer(input, SSSP));
        if (seconds < least)
            least = seconds, input->gap_delta = delta;
    }
    return input->gap_delta;
}

/* GAP's verifiers for PageRank and triangles test convergence, or take minutes. */
static void verify_once(Input *input, Algorithm algorithm, const char *option)
{
    if (algorithm == PAGERANK || algorithm == TRIANGLES || input->gap_verified[algorithm])
        return;
    g_autofree char *output = run_kernel(input, algorithm, option, "-vn1");
    if (!strstr(output, "PASS"))
        die("GAP's %s fails its own verifier on %s", kernels[algorithm].binary, input->title);
    input->gap_verified[algorithm] = true;
}

double time_gap(Input *input, Algorithm algorithm)
{
    if (!settings.gap || !kernels[algorithm].binary)
        return NAN;
    const char *option = algorithm == SSSP       ? text("-d%d", gap_best_delta(input))
                         : algorithm == PAGERANK ? text("-i%d", PAGERANK_ROUNDS)
                                                 : NULL;
    verify_once(input, algorithm, option);
    return median_trial(input, algorithm, option, expected_answer(input, algorithm));
}

/* GAP takes the input's source that many times. */
double time_gap_betweenness(const Input *input, int sources)
{
    if (!settings.gap)
        return NAN;
    g_autofree char *output =
        capture(WORDS(text("%s/bc", settings.gap), "-f", converted(input, false),
                      text("-r%d", input->source), text("-i%d", sources), "-n9"));
    return number_after(output, "Average Time:");
}

Figures time_gap_from_text(Input *input, const char *path)
{
    Figures figures = {.wall = NAN, .peak_mb = NAN};
    if (!settings.gap)
        return figures;
    const char *delta = text("-d%d", gap_best_delta(input));
    verify_once(input, SSSP, delta);
    g_autofree char *output = capture_measured(WORDS(text("%s/sssp", settings.gap), "-af", path,
                                                     "-n1", text("-r%d", input->source), delta),
                                               &figures);
    check_output(input, SSSP, expected_answer(input, SSSP), output);
    return figures;
}
