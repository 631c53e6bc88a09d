/* Searches with names for values, and with parents, on graphs that are dense enough to pull and
 * merge, against the plain algorithms of tools/reference. */
#include "tests/support/graphs.h"

#include <math.h>

static const char *const ways[] = {"-n 1 -t 1",         "-n 1 -t 3",
                                   "-n 2 -t 2",         "-n 1 -t 2 --mode bsp",
                                   "-n 3 --mode delta", "-n 2 --mode async"};

static void expect_everywhere(const char *program, const char *path, const char *expected)
{
    const char *rules = scratch_file("search.sl", program);
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++)
        EXPECT_OUTPUT(run("s2bsp run %s -i E=%s %s", rules, path, ways[way]), expected);
}

/* Names sort as their numbers do. Some lines are not for the fast path. */
static const char *named_copy(const Graph *graph)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int u = 0; u < graph->count; u++)
        for (size_t e = graph->first[u]; e < graph->first[u + 1]; e++)
            g_string_append_printf(lines, "%sv%05d\tv%05d%s\n", e % 997 == 5 ? "\n" : "", u,
                                   graph->to[e], e % 499 == 7 ? "\r" : "");
    return scratch_file("named.tsv", lines->str);
}

static void components_are_named_after_their_least_vertex(void)
{
    for (int arcs = 5000; arcs <= 100000; arcs *= 20) {
        Graph graph = graph_read(random_graph_file(arcs, 9000, arcs, WEIGHTS_WHOLE));
        g_autofree double *least = reference_components(&graph);
        g_autoptr(GString) expected = g_string_new(NULL);
        for (int v = 0; v < graph.count; v++)
            if (!isnan(least[v]))
                g_string_append_printf(expected, "v%05d\tv%05d\n", v, (int)least[v]);
        expect_everywhere("E[String s]((String t)).\n"
                          "C[v]($min(c)) :- E[v](_), c = v; :- E[_](v), c = v;\n"
                          "              :- C[u](c), E[u](v); :- C[u](c), E[v](u).\n"
                          "?- C[v](c).",
                          named_copy(&graph), expected->str);
        graph_free(&graph);
    }
}

static int *least_parents(const Graph *graph, const double *depth)
{
    int *parent = g_new0(int, graph->count);
    for (int u = graph->count - 1; u >= 0; u--)
        for (size_t e = graph->first[u]; e < graph->first[u + 1]; e++)
            if (depth[graph->to[e]] == depth[u] + 1)
                parent[graph->to[e]] = u;
    parent[1] = 1;
    return parent;
}

static void a_search_keeps_the_least_parent(void)
{
    for (int arcs = 20000; arcs <= 160000; arcs *= 8) {
        const char *path = random_graph_file(arcs, 9000, arcs, WEIGHTS_WHOLE);
        Graph graph = graph_read(path);
        g_autofree double *depth = reference_paths(&graph, 1, PATH_FEWEST_ARCS);
        g_autofree int *parent = least_parents(&graph, depth);
        g_autoptr(GString) expected = g_string_new(NULL);
        for (int v = 0; v < graph.count; v++)
            if (!isnan(depth[v]))
                g_string_append_printf(expected, "%d\t%d\t%d\n", v, (int)depth[v], parent[v]);
        expect_everywhere("E[long s]((long t)).\n"
                          "B[v]($min(d), p) :- v = 1, d = 0, p = 1;\n"
                          "                 :- B[p](e, _), E[p](v), d = e + 1.\n"
                          "?- B[v](d, p).",
                          path, expected->str);
        graph_free(&graph);
    }
}

CU_TestInfo witness_tests[] = {TEST(components_are_named_after_their_least_vertex),
                               TEST(a_search_keeps_the_least_parent), CU_TEST_INFO_NULL};
