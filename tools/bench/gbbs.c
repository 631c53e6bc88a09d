/* Times the programs of GBBS, whose executables are in one folder. */
#include "tools/bench/bench.h"

#include <math.h>

/* The counts, where each vertex's arcs start, their targets, and perhaps their weights. */
static const char *adjacency_file(const Input *input, bool weighted)
{
    const Graph *graph = &input->graph;
    const char *path = text("%s.%s", input->stem, weighted ? "wadj" : "adj");
    size_t arcs = graph->first[graph->count];
    if (g_file_test(path, G_FILE_TEST_EXISTS))
        return path;
    FILE *file = create_file(path);
    fprintf(file, "%sAdjacencyGraph\n%d\n%zu\n", weighted ? "Weighted" : "", graph->count, arcs);
    for (int vertex = 0; vertex < graph->count; vertex++)
        fprintf(file, "%zu\n", graph->first[vertex]);
    for (size_t arc = 0; arc < arcs; arc++)
        fprintf(file, "%d\n", graph->to[arc]);
    for (size_t arc = 0; weighted && arc < arcs; arc++)
        fprintf(file, "%.0f\n", graph->weight[arc]);
    close_file(file, path);
    return path;
}

/* One of the executables may stand for their folder. */
static const char *executable(const char *name)
{
    g_autofree char *parent = g_path_get_dirname(settings.gbbs);
    return text("%s/%s", g_file_test(settings.gbbs, G_FILE_TEST_IS_DIR) ? settings.gbbs : parent,
                name);
}

double time_gbbs(const Input *input, Words words, const char *label, double expected)
{
    g_autoptr(GPtrArray) command = g_ptr_array_new();
    if (!settings.gbbs)
        return NAN;
    add_words(command, WORDS(executable(*words), "-rounds", "1"));
    add_words(command, words + 1);
    add_words(command, WORDS(adjacency_file(input, g_str_equal(*words, "MinimumSpanningForest"))));
    g_ptr_array_add(command, NULL);
    g_setenv("PARLAY_NUM_THREADS", text("%d", settings.cores), TRUE);
    g_autofree char *output = capture((Words)command->pdata);
    if (label && number_after(output, label) != expected)
        die("GBBS's %s disagrees with our %.0f:\n%s", *words, expected, output);
    return number_after(output, "### Running Time: ");
}
