/* The three schedules, on generated graphs, against the reference algorithms. */
#include "tests/support/graphs.h"

#include <string.h>

static void check_paths(const char *path, const char *options)
{
    static const char *const programs[] = {"sssp", "bfs", "widest_path"};
    Graph graph = graph_read(path);
    for (PathKind kind = PATH_SHORTEST; kind <= PATH_WIDEST; kind++)
        EXPECT_ANSWER(run("s2bsp run examples/%s.sl -i Edge=%s %s", programs[kind], path, options),
                      &graph, reference_paths(&graph, 1, kind), 0);
    EXPECT_ANSWER(run("s2bsp run examples/wcc.sl -i Edge=%s %s", path, options), &graph,
                  reference_components(&graph), 0);
    graph_free(&graph);
}

static void meets_agree_for_all_kinds_of_weight(void)
{
    for (Weights weights = WEIGHTS_WHOLE; weights <= WEIGHTS_NEGATIVE; weights++)
        for (int mode = 0; mode < 3; mode++)
            check_paths(random_graph_file((int)weights, 20000, 45000, weights),
                        text("--mode %s -n %d", all_modes[mode], 1 + ((int)weights + mode) % 3));
}

static void meets_agree_on_generated_graphs(void)
{
    const char *path = scratch_path("generated.txt");
    EXPECT_OUTPUT(run("s2bsp gen grid 150 -o %s", path), "");
    check_paths(path, "-n 2");
    EXPECT_OUTPUT(run("s2bsp gen rmat 13 -o %s", path), "");
    check_paths(path, "-n 4");
}

static void any_delta_gives_the_answer(void)
{
    static const char *const deltas[] = {"1e-300", "0.3", "7", "1e300"};
    for (size_t i = 0; i < G_N_ELEMENTS(deltas); i++)
        check_paths(random_graph_file(5, 500, 2000, WEIGHTS_NEGATIVE),
                    text("-n 2 --mode delta --delta %s", deltas[i]));
}

static void async_ends_right_when_messages_are_delayed(void)
{
    for (int seed = 1; seed <= setting("S2BSP_TEST_DELAYED_RUNS", 200); seed++) {
        const char *path = random_graph_file(seed, 30 + seed % 7 * 40, 400, seed % 3);
        Graph graph = graph_read(path);
        EXPECT_ANSWER(
            run("S2BSP_DELAY_SEED=%d S2BSP_CHUNK_BYTES=%d s2bsp run examples/%s.sl -i Edge=%s "
                "--mode async -n %d %s",
                seed, 24 << seed % 5, seed % 4 ? "sssp" : "wcc", path,
                seed % 2 ? 1 + seed / 2 % 3 : 2 + seed % 7 / 2, seed % 2 ? some_threads(seed) : ""),
            &graph,
            seed % 4 ? reference_paths(&graph, 1, PATH_SHORTEST) : reference_components(&graph), 0);
        graph_free(&graph);
    }
}

static void empty_and_tiny_graphs_work_on_many_ranks(void)
{
    const char *empty = scratch_file("empty.txt", ""), *pair = scratch_file("pair.txt", "1 2 0.5");
    for (int mode = 0; mode < 3; mode++) {
        const char *way = text("-n 8 --mode %s", all_modes[mode]);
        EXPECT_OUTPUT(run("s2bsp run examples/sssp.sl -i Edge=%s %s", empty, way), "1\t0\n");
        EXPECT_OUTPUT(run("s2bsp run examples/wcc.sl -i Edge=%s %s", empty, way), "");
        EXPECT_OUTPUT(run("s2bsp run examples/sssp.sl -i Edge=%s %s", pair, way), "1\t0\n2\t0.5\n");
    }
}

/* Were a message acted on in the superstep that sends it, the path would take one superstep. */
static void bsp_counts_like_pregel(void)
{
    const char *path = scratch_file("line.txt", "1 2 1\n2 3 1\n3 4 1\n1 3 5\n1 4 9\n");
    const char *stats = scratch_path("stats.json");
    for (int ranks = 1; ranks <= 3; ranks++) {
        EXPECT_OUTPUT(run("s2bsp run examples/sssp.sl -i Edge=%s --mode bsp -n %d --stats %s", path,
                          ranks, stats),
                      "1\t0\n2\t1\n3\t2\n4\t3\n");
        CU_ASSERT_EQUAL(statistic(stats, "supersteps"), 5);
        CU_ASSERT_EQUAL(statistic(stats, "messages"), 1 + 3 + 2 + 1);
        CU_ASSERT_EQUAL(statistic(stats, "ranks"), ranks);
        CU_ASSERT_EQUAL(statistic(stats, "remote_bytes") > 0, ranks > 1);
        CU_ASSERT_PTR_NOT_NULL(strstr(read_file(stats), "\"mode\": \"bsp\""));
    }
}

static void delta_on_one_rank_wastes_almost_no_message(void)
{
    const char *path = scratch_path("grid.txt"), *stats = scratch_path("stats.json");
    EXPECT_OUTPUT(run("s2bsp gen grid 200 --missing 0 -o %s", path), "");
    CU_ASSERT_EQUAL(
        run("s2bsp run examples/sssp.sl -i Edge=%s -n 1 --stats %s", path, stats).status, 0);
    CU_ASSERT(statistic(stats, "messages") < 1.1 * 4 * 200 * 199);
    CU_ASSERT_PTR_NOT_NULL(strstr(read_file(stats), "\"mode\": \"delta\""));
}

static void a_negative_cycle_in_a_large_graph_is_an_error(void)
{
    const char *path = random_graph_file(9, 20000, 80000, WEIGHTS_WHOLE);
    const char *cycle =
        scratch_file("cycle.txt", "500 20001 3\n20001 20002 -2\n20002 500 -1.5\n1 500 900\n");
    for (int mode = 0; mode < 3; mode++)
        EXPECT_ERROR(run("s2bsp run examples/sssp.sl -i Edge=%s -i Edge=%s -n 2 --mode %s", path,
                         cycle, all_modes[mode]),
                     1, "Path improves forever");
}

/* The messages of one rule, sent from within handlers, are more than the ranks ever hold. */
static void messages_need_not_fit_in_memory(void)
{
    const char *program =
        scratch_file("flood.sl", "A[a](0) :- a = $range(0, 40000).\n"
                                 "B[0](b) :- b = $range(0, 1000).\n"
                                 "C[b](1) :- B[0](b).\n"
                                 "Total($sum(a + x)) :- A[a](m), B[m](b), C[b](x).\n"
                                 "?- Total(n).");
    const char *stats = scratch_path("stats.json");
    EXPECT_OUTPUT(run("s2bsp run %s -n 2 --no-optimize --stats %s", program, stats),
                  "800020000000\n");
    CU_ASSERT(statistic(stats, "remote_bytes") > statistic(stats, "peak_rss_bytes"));
}

/* A named mode leaves the edges where they are. */
static void mirrors_save_bytes_between_processes(void)
{
    const char *path = scratch_path("rmat.txt"), *stats = scratch_path("stats.json");
    EXPECT_OUTPUT(run("s2bsp gen rmat 13 -o %s", path), "");
    Graph graph = graph_read(path);
    double bytes[2];
    for (int splits = 0; splits < 2; splits++) {
        EXPECT_ANSWER(
            run("s2bsp run examples/pagerank.sl -i Edge=%s -n 4 -t 2 --mode %s --stats %s", path,
                splits ? "auto" : "bsp", stats),
            &graph, reference_pagerank(&graph, 20), 1e-12);
        bytes[splits] = statistic(stats, "remote_bytes");
    }
    EXPECT(bytes[1] < 0.8 * bytes[0], "%.0f bytes with mirrors, %.0f without", bytes[1], bytes[0]);
    graph_free(&graph);
}

static void a_mode_that_does_not_apply_is_noted(void)
{
    Outcome outcome = run("s2bsp run examples/points_to.sl --mode delta -n 2");
    CU_ASSERT_EQUAL(outcome.status, 0);
    EXPECT(g_str_has_prefix(outcome.err, "s2bsp: note: PointsTo") &&
               strstr(outcome.err, "runs as bsp"),
           "%s", outcome.err);
}

static void the_exchange_delivers_every_record_once(void)
{
    static const char *const settings[] = {"", "S2BSP_CHUNK_BYTES=8",
                                           "S2BSP_CHUNK_BYTES=100 S2BSP_DELAY_SEED=3"};
    static const char *const shapes[] = {"1 1", "3 1", "5 1", "1 4", "2 3"};
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++)
        for (size_t shape = 0; shape < G_N_ELEMENTS(shapes); shape++)
            EXPECT_OUTPUT(run("%s %s %s", settings[i], built_path("tests/exchange"), shapes[shape]),
                          "all arrived\n");
}

CU_TestInfo schedule_tests[] = {TEST(the_exchange_delivers_every_record_once),
                                TEST(meets_agree_for_all_kinds_of_weight),
                                TEST(meets_agree_on_generated_graphs),
                                TEST(any_delta_gives_the_answer),
                                TEST(async_ends_right_when_messages_are_delayed),
                                TEST(empty_and_tiny_graphs_work_on_many_ranks),
                                TEST(bsp_counts_like_pregel),
                                TEST(delta_on_one_rank_wastes_almost_no_message),
                                TEST(a_negative_cycle_in_a_large_graph_is_an_error),
                                TEST(messages_need_not_fit_in_memory),
                                TEST(mirrors_save_bytes_between_processes),
                                TEST(a_mode_that_does_not_apply_is_noted),
                                CU_TEST_INFO_NULL};
