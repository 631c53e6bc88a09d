/* Runs and verifies our examples. */
#include "tools/bench/bench.h"

#include <stdlib.h>
#include <string.h>

static const char *const programs[] = {"sssp",        "bfs",      "wcc",
                                       "widest_path", "pagerank", "triangles"};

double *expected_answer(const Input *input, Algorithm algorithm)
{
    const Graph *graph = &input->graph;
    if (algorithm == WCC)
        return reference_components(graph);
    if (algorithm == PAGERANK)
        return reference_pagerank(graph, PAGERANK_ROUNDS);
    if (algorithm == TRIANGLES)
        return g_memdup2(&(double){(double)reference_triangles(graph)}, sizeof(double));
    return reference_paths(graph, input->source,
                           algorithm == SSSP  ? PATH_SHORTEST
                           : algorithm == BFS ? PATH_FEWEST_ARCS
                                              : PATH_WIDEST);
}

static double field(const char *json, const char *name)
{
    const char *key = text("\"%s\": ", name), *at = strstr(json, key);
    if (!at)
        die("the statistics have no field %s", name);
    return strtod(at + strlen(key), NULL);
}

char *run_program(const char *program, const Input *input, Figures *figures, ...)
{
    const char *stats = text("%s/stats.json", settings.folder);
    const char *fixed[] = {settings.s2bsp,
                           "run",
                           program,
                           "-i",
                           text("Edge=%s.wel", input->stem),
                           "-n",
                           text("%d", settings.cores),
                           "--stats",
                           stats};
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    g_autofree char *json = NULL;
    va_list options;
    for (size_t i = 0; i < G_N_ELEMENTS(fixed); i++)
        g_ptr_array_add(words, (char *)fixed[i]);
    va_start(options, figures);
    for (char *option; (option = va_arg(options, char *));)
        g_ptr_array_add(words, option);
    va_end(options);
    g_ptr_array_add(words, NULL);
    double start = now();
    char *results = capture_words((char **)words->pdata);
    double wall = now() - start;
    if (!g_file_get_contents(stats, &json, NULL, NULL))
        die("cannot read %s", stats);
    *figures = (Figures){
        field(json, "load"),       field(json, "compute"),  wall,
        field(json, "supersteps"), field(json, "messages"), field(json, "peak_rss_bytes") / 1e6};
    return results;
}

Figures run_example(const Input *input, Algorithm algorithm, const char *mode,
                    const double *expected)
{
    bool has_source = algorithm == SSSP || algorithm == BFS || algorithm == WIDEST;
    Figures figures;
    g_autofree char *results =
        run_program(text("examples/%s.sl", programs[algorithm]), input, &figures, "--mode", mode,
                    has_source ? text("-Dsource=%d", input->source) : NULL, NULL);
    const char *difference =
        algorithm != TRIANGLES
            ? answer_differs(&input->graph, expected, results, algorithm == PAGERANK ? 1e-9 : 0)
        : strtod(results, NULL) != *expected ? results
                                             : NULL;
    if (difference)
        die("%s on %s in mode %s is wrong: %s", programs[algorithm], input->title, mode,
            difference);
    return figures;
}
