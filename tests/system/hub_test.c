/* Vertices with a large share of all edges. */
#include "tests/support/graphs.h"
#include "tests/support/jobs.h"

static void no_thread_does_more_for_owning_the_hubs(void)
{
    enum { HUBS = 6, LEAVES = 20000 };
    g_autoptr(GString) lines = g_string_new(NULL);
    const char *stats = scratch_path("stats.json");
    for (int leaf = 1; leaf <= LEAVES; leaf++) {
        for (int hub = 1; hub <= HUBS; hub++)
            g_string_append_printf(lines, "%d %d\n", -hub, leaf);
        for (int step = 1; step <= 3; step++)
            g_string_append_printf(lines, "%d %d\n", leaf, (leaf + step) % LEAVES + 1);
    }
    const char *program = scratch_file(
        "degree.sl", "E[long s]((long t)).\nIn[t]($sum(1)) :- E[_](t).\n?- In[t](n), t * t == 25.");
    EXPECT_OUTPUT(run("s2bsp run %s -i E=%s -n 1 -t 4 --stats %s", program,
                      scratch_file("hubs.txt", lines->str), stats),
                  "5\t9\n");
    EXPECT(statistic(stats, "imbalance") < 1.1, "%s", read_file(stats));
    CU_ASSERT_EQUAL(statistic(stats, "threads"), 4);
    CU_ASSERT_EQUAL(statistic(stats, "ranks"), 1);
}

/* The hub has an edge to each leaf and back. */
static const char *star_file(const char *prefix)
{
    enum { LEAVES = 20000 };
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int leaf = 1; leaf <= LEAVES; leaf++)
        g_string_append_printf(lines, "%s0 %s%d %d\n%s%d %s0 1\n", prefix, prefix, leaf,
                               leaf % 7 + 1, prefix, leaf, prefix);
    return scratch_file(text("star%s.txt", prefix), lines->str);
}

/* A named mode leaves the edges where they are. */
static void expect_same_when_split(const char *command, const char *figure, double share)
{
    const char *stats = scratch_path("stats.json");
    const char *whole = run("%s --mode bsp --stats %s", command, stats).out;
    double before = statistic(stats, figure);
    Outcome split = run("%s --stats %s", command, stats);
    EXPECT(!split.status && *whole && numbers_agree(split.out, whole, 1e-7), "%s: %s", command,
           split.err);
    EXPECT(statistic(stats, figure) < share * before, "%s: %s is %g, and was %g", command, figure,
           statistic(stats, figure), before);
}

static void a_hub_is_split_among_the_threads(void)
{
    const char *path = star_file(""), *stats = scratch_path("stats.json");
    Graph graph = graph_read(path);
    EXPECT_ANSWER(
        run("s2bsp run examples/pagerank.sl -i Edge=%s -n 1 -t 8 --stats %s", path, stats), &graph,
        reference_pagerank(&graph, 20), 1e-12);
    EXPECT(statistic(stats, "imbalance") <= 1.2, "%s", read_file(stats));
    EXPECT_ANSWER(run("s2bsp run examples/bfs.sl -i Edge=%s -n 1 -t 8 --stats %s", path, stats),
                  &graph, reference_paths(&graph, 1, PATH_FEWEST_ARCS), 0);
    EXPECT(statistic(stats, "imbalance") <= 1.2, "%s", read_file(stats));
    graph_free(&graph);
    expect_same_when_split(text("s2bsp run pagerank %s -n 1 -t 8", star_file("v")), "imbalance",
                           0.6);
}

static void a_hub_is_spread_for_a_rule_with_weights(void)
{
    const char *path = star_file(""), *stats = scratch_path("stats.json");
    Graph graph = graph_read(path);
    EXPECT_ANSWER(
        run("s2bsp run examples/sssp.sl -i Edge=%s -t 8 --shards 8 --stats %s", path, stats),
        &graph, reference_paths(&graph, 1, PATH_SHORTEST), 0);
    EXPECT(statistic(stats, "imbalance") <= 1.2, "%s", read_file(stats));
    graph_free(&graph);
    expect_same_when_split(text("s2bsp run examples/sssp_parents.sl -i Edge=%s -t 4", path),
                           "imbalance", 0.6);
    expect_same_when_split(
        text("s2bsp run widest_path %s -D source=v1 -t 8 --shards 4", star_file("v")), "imbalance",
        0.6);
}

/* Vertices 2 and 3 have an edge to most others. Each weight is a positive length plus the
 * difference of its ends' heights, so no cycle is negative but by the lines in `more`. */
static const char *graph_with_hubs(int seed, int most_height, const char *more)
{
    enum { VERTICES = 1500, OTHER_EDGES = 2500 };
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
    g_autoptr(GString) lines = g_string_new(text("1 2 500\n%s", more));
    int heights[VERTICES] = {0};
    for (int v = 4; v < VERTICES; v++)
        heights[v] = g_rand_int_range(random, 0, most_height + 1);
    for (int i = 0; i < 2 * VERTICES + OTHER_EDGES; i++) {
        int from = i < 2 * VERTICES ? 2 + i / VERTICES : g_rand_int_range(random, 1, VERTICES),
            to = g_rand_int_range(random, 1, VERTICES);
        g_string_append_printf(lines, "%d %d %d\n", from, to,
                               g_rand_int_range(random, 1, 60) + heights[from] - heights[to]);
    }
    return scratch_file(text("hubs%d.txt", seed), lines->str);
}

static void spread_hubs_give_the_shortest_paths(void)
{
    static const char *const ways[] = {"-t 3", "-t 7 --shards 3", "-n 2 -t 2"};
    for (int seed = 0; seed < 6; seed++) {
        const char *path = graph_with_hubs(seed, seed % 2 ? 100 : 0, "");
        Graph graph = graph_read(path);
        EXPECT_ANSWER(run("s2bsp run examples/sssp.sl -i Edge=%s %s", path, ways[seed % 3]), &graph,
                      reference_paths(&graph, 1, PATH_SHORTEST), 0);
        graph_free(&graph);
    }
    for (int leaf = 5; leaf <= 7; leaf++)
        EXPECT_ERROR(run("s2bsp run examples/sssp.sl -t 3 -i Edge=%s",
                         graph_with_hubs(leaf, 0, text("2 %d -9\n%d 2 1\n", leaf, leaf))),
                     1, "cycle");
}

/* Vertex 9 is only a target of the hub, which has no edge to most ranks' vertices. */
static void rules_that_look_for_an_edge_find_those_of_a_hub(void)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int weight = 1; weight <= 3000; weight++)
        g_string_append_printf(lines, "1 %d %d\n", weight == 1500 ? 9 : 2, weight);
    const char *path = scratch_file("parallel.txt", lines->str);
    for (int threads = 2; threads <= 5; threads++) {
        EXPECT_OUTPUT(run("s2bsp run sssp %s -D source=9 -t %d", path, threads), "9\t0\n");
        EXPECT_OUTPUT(run("s2bsp run sssp %s -D source=1 -t %d", path, threads),
                      "1\t0\n2\t1\n9\t1500\n");
    }
}

/* Each would lose rows if the hub's edges lay apart from it. */
static void edges_stay_whole_for_any_other_reader(void)
{
    static const char *const variants[] = {
        "Edge[s](t, w), d = d1 + w.\nOut[s]($sum(w)) :- Edge[s](_, w).\n?- Out[s](n).",
        "Toll[s](c), Edge[s](t, w), d = d1 + w + c.\nToll[s](c) :- s = $range(0, 2000), c = s mod "
        "3.",
        "Edge[s](t, w), d = d1 + w.\n?- Edge[s](t, w)."};
    const char *path = graph_with_hubs(1, 0, ""), *edges = scratch_path("edges.tsv");
    for (size_t i = 0; i < G_N_ELEMENTS(variants); i++) {
        const char *program = scratch_file(
            "whole.sl", text("Edge[long s]((long t, long w)).\nP[t]($min(d)) :- t = 1, d = 0;\n"
                             ":- P[s](d1), %s\n?- P[t](d).",
                             variants[i]));
        EXPECT_OUTPUT(run("s2bsp run %s -i Edge=%s -t 3", program, path),
                      run("s2bsp run %s -i Edge=%s -t 1", program, path).out);
    }
    run("s2bsp run examples/sssp.sl -i Edge=%s -o Edge=%s -t 1", path, edges);
    const char *alone = read_file(edges);
    run("s2bsp run examples/sssp.sl -i Edge=%s -o Edge=%s -t 3", path, edges);
    CU_ASSERT_STRING_EQUAL(read_file(edges), alone);
}

static void a_run_with_spread_hubs_resumes(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const char *path = graph_with_hubs(1, 100, "");
    Graph graph = graph_read(path);
    int stops = 0;
    EXPECT_ANSWER(
        run_with_stops(random, text("s2bsp run examples/sssp.sl -i Edge=%s", path), false, &stops),
        &graph, reference_paths(&graph, 1, PATH_SHORTEST), 0);
    CU_ASSERT(stops > 0);
    graph_free(&graph);
}

CU_TestInfo hub_tests[] = {TEST(no_thread_does_more_for_owning_the_hubs),
                           TEST(a_hub_is_split_among_the_threads),
                           TEST(a_hub_is_spread_for_a_rule_with_weights),
                           TEST(spread_hubs_give_the_shortest_paths),
                           TEST(rules_that_look_for_an_edge_find_those_of_a_hub),
                           TEST(edges_stay_whole_for_any_other_reader),
                           TEST(a_run_with_spread_hubs_resumes),
                           CU_TEST_INFO_NULL};
