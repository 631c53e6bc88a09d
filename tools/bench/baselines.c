/* Rules against the Giraph-style programs of examples/pregel. `s2bsp compare` runs both, and fails
 * unless their answers agree. */
#include "tools/bench/bench.h"

#include <string.h>

typedef struct {
    double seconds, messages, lines;
} Cost;

static Cost cost_of(const char *json, const char *variant)
{
    const char *at = strstr(json, text("\"%s\"", variant));
    if (!at)
        die("compare did not run %s", variant);
    return (Cost){number_after(at, "\"compute_seconds\": "), number_after(at, "\"messages\": "),
                  number_after(at, "\"lines_of_code\": ")};
}

static void compare_twins(const char *title, const char *name, const Input *input, Words constants)
{
    const char *path = text("%s/compare.json", settings.folder);
    g_autoptr(GPtrArray) command = g_ptr_array_new();
    add_words(command,
              WORDS(settings.s2bsp, "compare", text("examples/%s.sl", name), "--baseline",
                    text("examples/pregel/%s.c", name), text("-iEdge=%s", input->path), ALL_RANKS,
                    "--json", path, "--repeats", text("%d", MIN(settings.repeats, FEW_REPEATS))));
    add_words(command, constants);
    g_ptr_array_add(command, NULL);
    g_free(capture((Words)command->pdata));
    g_autofree char *json = read_file(path);
    Cost rules = cost_of(json, "auto"), by_hand = cost_of(json, "baseline");
    printf("| %s, %s | %.4f | %.4f | %.1f | %.0f | %.0f | %.0f | %.0f | %.1f |\n", title,
           input->title, rules.seconds, by_hand.seconds, by_hand.seconds / rules.seconds,
           rules.messages, by_hand.messages, rules.lines, by_hand.lines,
           by_hand.lines / rules.lines);
}

void time_baselines(void)
{
    const Input *large = get_input(RMAT, settings.scale - 2),
                *small = get_input(RMAT, settings.scale - 5);
    int first_neighbour = large->graph.to[large->graph.first[large->source]];
    printf("\n| Baselines | Rules, s | By hand, s | Times faster | Messages, rules "
           "| Messages, by hand | Lines, rules | Lines, by hand | Times shorter |\n"
           "|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    compare_twins("Shortest paths", "sssp", large, WORDS(text("-Dsource=%d", large->source)));
    compare_twins("PageRank", "pagerank", large, WORDS(NULL));
    compare_twins("Mutual neighbours", "mutual_neighbours", large,
                  WORDS(text("-Da=%d", large->source), text("-Db=%d", first_neighbour)));
    compare_twins("Components", "wcc", large, WORDS(NULL));
    compare_twins("Triangles", "triangles", large, WORDS(NULL));
    compare_twins("Clustering", "clustering", small, WORDS(NULL));
}
