/* Runs and verifies our examples. */
#include "tools/bench/bench.h"

#include <math.h>
#include <stdlib.h>

static const struct {
    const char *title, *program;
} examples[] = {
    [SSSP] = {"Shortest paths", "examples/sssp.sl"},
    [BFS] = {"BFS", "examples/bfs.sl"},
    [WCC] = {"Components", "examples/wcc.sl"},
    [WIDEST] = {"Widest paths", "examples/widest_path.sl"},
    [PAGERANK] = {"PageRank", "examples/pagerank.sl"},
    [TRIANGLES] = {"Triangles", "examples/triangles.sl"},
};

const char *job_title(Algorithm algorithm, const char *input_title)
{
    return text("%s, %s", examples[algorithm].title, input_title);
}

static double field(const char *json, const char *name)
{
    return number_after(json, text("\"%s\": ", name));
}

static Figures read_figures(const char *path, double wall)
{
    g_autofree char *json = read_file(path);
    return (Figures){field(json, "load"),
                     field(json, "compute"),
                     wall,
                     field(json, "supersteps"),
                     field(json, "messages"),
                     field(json, "imbalance"),
                     field(json, "peak_rss_bytes") / 1e6,
                     field(json, "remote_bytes"),
                     field(json, "layout")};
}

char *run_program(const char *program, Words inputs, Words options, Figures *figures)
{
    const char *stats = text("%s/stats.json", settings.folder);
    g_autoptr(GPtrArray) command = g_ptr_array_new();
    add_words(command, WORDS(settings.s2bsp, "run", program, "--stats", stats));
    add_words(command, inputs);
    add_words(command, options);
    g_ptr_array_add(command, NULL);
    double start = now();
    char *results = capture((Words)command->pdata);
    *figures = read_figures(stats, now() - start);
    return results;
}

char *run_on_graph(const char *program, const char *path, Words options, Figures *figures)
{
    return run_program(program, WORDS(text("-iEdge=%s", path)), options, figures);
}

static bool results_agree(const char *a, const char *b)
{
    while (*a && *b) {
        char *after_a, *after_b;
        double x = strtod(a, &after_a), y = strtod(b, &after_b);
        if (after_a == a
                ? *a != *b
                : after_b == b || (x != y && !(fabs(x - y) < 1e-6 * fabs(x) && x != floor(x))))
            return false;
        b = after_a == a ? b + 1 : after_b;
        a = after_a == a ? a + 1 : after_a;
    }
    return *a == *b;
}

Figures time_program(const char *program, Words inputs, const char *option, char **expected)
{
    Runs runs = {0};
    while (!runs.count || (runs.count < settings.repeats && runs.count * runs.each->compute < 1)) {
        Figures figures;
        g_autofree char *results =
            run_program(program, inputs, WORDS(ALL_THREADS, option), &figures);
        if (*expected && !results_agree(results, *expected))
            die("%s gives other results than another wording of it", program);
        if (!*expected)
            *expected = g_steal_pointer(&results);
        add_run(&runs, figures);
    }
    return median_figures(&runs);
}

static Figures run_verified(const Input *input, Algorithm algorithm, const char *constant,
                            Words options, const double *expected)
{
    const char *program = examples[algorithm].program;
    Figures figures;
    g_autofree char *results =
        run_program(program, WORDS(text("-iEdge=%s", input->path), constant), options, &figures);
    const char *difference =
        algorithm != TRIANGLES
            ? answer_differs(&input->graph, expected, results, algorithm == PAGERANK ? 1e-9 : 0)
        : strtod(results, NULL) != *expected ? results
                                             : NULL;
    if (difference)
        die("%s %s on %s is wrong: %s", program, g_strjoinv(" ", (char **)options), input->path,
            difference);
    return figures;
}

Figures run_example(Input *input, Algorithm algorithm, Words options)
{
    bool has_source = algorithm == SSSP || algorithm == BFS || algorithm == WIDEST;
    return run_verified(input, algorithm, has_source ? text("-Dsource=%d", input->source) : NULL,
                        options, expected_answer(input, algorithm));
}

Figures run_pagerank(const Input *input, int rounds, const double *expected, Words options)
{
    return run_verified(input, PAGERANK, text("-Drounds=%d", rounds), options, expected);
}
