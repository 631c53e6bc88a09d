/* The examples against published answers, which are in $S2BSP_TEST_DATA. */
#include "tests/support/graphs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Lines of "vertex value". An unreached vertex has an infinite or maximal value. With `partition`,
 * each label is replaced by the first vertex that has it. */
static double *read_answer(const char *path, const Graph *graph, bool partition)
{
    g_autoptr(GHashTable) firsts = g_hash_table_new(NULL, NULL);
    double *answer = answer_new(graph);
    for (char *at = read_file(path); at && *(at += strspn(at, " \n"));) {
        long vertex = strtol(at, &at, 10);
        double value = strtod(at, &at);
        void *label = GINT_TO_POINTER(partition ? (int)value : 0);
        if (!g_hash_table_contains(firsts, label))
            g_hash_table_insert(firsts, label, GINT_TO_POINTER(vertex));
        answer[vertex] = partition      ? GPOINTER_TO_INT(g_hash_table_lookup(firsts, label))
                         : value < 9e18 ? value
                                        : NAN;
    }
    return answer;
}

/* `stem` names the edges, STEM.e, and with `suffix` the answer. */
static void check(const char *stem, const char *program, const char *options, const char *suffix)
{
    Graph graph = {.count = 70000};
    Outcome outcome = run("s2bsp run examples/%s.sl -i Edge=%s.e %s", program, stem, options);
    if (g_str_has_prefix(outcome.out, "# Local\n") && strstr(outcome.out, "# Mean")) {
        *strstr(outcome.out, "# Mean") = '\0';
        outcome.out += strlen("# Local\n");
    }
    EXPECT_ANSWER(outcome, &graph,
                  read_answer(text("%s-%s", stem, suffix), &graph, g_str_equal(suffix, "WCC")),
                  1e-9);
}

static void gnutella_meets_in_all_modes(void)
{
    static const int ranks[] = {1, 2, 3, 8};
    const char *stem = data_path("p2p-31/p2p-31");
    for (size_t i = 0; stem && i < 3 * G_N_ELEMENTS(ranks); i++) {
        const char *way = text("--mode %s -n %d", all_modes[i % 3], ranks[i / 3]);
        check(stem, "sssp", text("%s -D source=6", way), "SSSP-directed");
        check(stem, "sssp", text("%s -D source=6 --undirected Edge", way), "SSSP");
        check(stem, "bfs", text("%s -D source=6 --undirected Edge", way), "BFS");
        check(stem, "wcc", text("%s %s", way, i % 2 ? "--undirected Edge" : ""), "WCC");
    }
}

static void check_six(const char *stem, const char *options, int source, int rounds)
{
    static const int ranks[] = {1, 2, 5};
    for (size_t i = 0; stem && i < G_N_ELEMENTS(ranks); i++) {
        const char *way = text("%s -n %d", options, ranks[i]);
        check(stem, "sssp", text("%s -D source=%d", way, source), "SSSP");
        check(stem, "bfs", text("%s -D source=%d", way, source), "BFS");
        check(stem, "wcc", way, "WCC");
        check(stem, "pagerank", text("%s -D rounds=%d", way, rounds), "PR");
        check(stem, "label_propagation", text("%s -D rounds=%d", way, rounds), "CDLP");
        check(stem, "clustering", way, "LCC");
    }
}

static void the_six_graphalytics_algorithms(void)
{
    check_six(data_path("graphalytics/example-directed"), "", 1, 2);
    check_six(data_path("graphalytics/example-undirected"), "--undirected Edge", 2, 2);
    check_six(data_path("p2p-31/p2p-31"), "--undirected Edge", 6, 10);
}

static int count_components(char *at, int *vertices)
{
    int count = 0;
    while (*(at += strspn(at, "\n"))) {
        long vertex = strtol(at, &at, 10);
        ++*vertices;
        count += vertex == strtol(at, &at, 10);
    }
    return count;
}

static void graphs_as_published_give_their_figures(void)
{
    static const struct {
        const char *file, *triangles;
        int vertices, components;
        double clustering;
    } graphs[] = {{"facebook_combined.txt", "1612010\n", 4039, 1, 0.6055},
                  {"wiki-Vote.txt.gz", "608389\n", 7115, 24, 0.1409},
                  {"ca-GrQc.txt", "48260\n", 5242, 355, 0.5296},
                  {"rome99.gr", "132\n", 3353, 1, 0.0303},
                  {"karate.graph", "45\n", 34, 1, 0.5706},
                  {"chesapeake.mtx", "194\n", 39, 1, 0.4502}};
    static const int ranks[] = {1, 2, 5};
    const char *folder = data_path("graphs");
    for (size_t i = 0; folder && i < 3 * G_N_ELEMENTS(graphs); i++) {
        const char *way = text("-i Edge=%s/%s -n %d", folder, graphs[i / 3].file, ranks[i % 3]);
        const char *mean = strstr(
            run("s2bsp run examples/clustering.sl %s --undirected Edge", way).out, "# Mean\n");
        EXPECT_OUTPUT(run("s2bsp run examples/triangles.sl %s", way), graphs[i / 3].triangles);
        int vertices = 0,
            components = count_components(run("s2bsp run examples/wcc.sl %s", way).out, &vertices);
        EXPECT(components == graphs[i / 3].components && vertices == graphs[i / 3].vertices,
               "components of %s", way);
        EXPECT(mean && fabs(strtod(strchr(mean, '\n'), NULL) - graphs[i / 3].clustering) < 0.00005,
               "clustering of %s", way);
    }
    if (!folder)
        return;
    EXPECT_OUTPUT(run("s2bsp run examples/sssp.sl -i Edge=%s/giraph_tiny_graph.txt -n 3", folder),
                  "0\t1\n1\t0\n2\t2\n3\t1\n4\t5\n");
    EXPECT_OUTPUT(run("s2bsp run examples/closure.sl -i Edge=%s/wiki-Vote.txt.gz -n 2", folder),
                  "11947132\n");
}

CU_TestInfo published_tests[] = {TEST(gnutella_meets_in_all_modes),
                                 TEST(the_six_graphalytics_algorithms),
                                 TEST(graphs_as_published_give_their_figures), CU_TEST_INFO_NULL};
