/* Hand-written vertex programs: the API by tests/pregel, and the baselines against their twins. */
#include "tests/support/graphs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *const ways[] = {"-n 1", "-n 3", "-t 6 --shards 4"};

static void expect_in_all_ways(const char *program, const char *options, const char *expected)
{
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++)
        EXPECT_OUTPUT(run("s2bsp run tests/pregel/%s.c %s %s", program, options, ways[i]),
                      expected);
}

static void changes_to_the_graph_take_effect_in_order(void)
{
    const char *edges = scratch_file("e.txt", "1 2 1\n1 3 2\n1 4 -1\n2 5 3\n3 4 4\n5 4 5\n");
    expect_in_all_ways("mutation", text("-i Edge=%s", edges),
                       "# Left\n1\t3\t20\n2\t5\t30\n3\t1\t7\n4\t1\t0.5\n8\t2\t6\n"
                       "# Lone\n9\n100\n"
                       "# Size\n0\t5\t6\n1\t5\t6\n2\t6\t5\n3\t7\t5\n");
}

static void aggregators_reach_the_master_and_back(void)
{
    expect_in_all_ways("aggregation",
                       text("-i Edge=%s -i Vertex=%s", scratch_file("e.txt", "1 2\n2 3\n"),
                            scratch_file("v.txt", "2 0.5\n10 -2.5\n")),
                       "# Seen\n0\t0\t0\n1\t16\t4\n2\t32\t8\n3\t48\t12\n# Last\n-2.5\n");
}

static void vertices_can_be_named_by_strings(void)
{
    const char *edges =
        scratch_file("e.tsv", "Zoë\tann b\nZoë\tcy\nZoë\tdi\nann b\tcy\ncy\tZoë\ndi\tcy\n");
    expect_in_all_ways("names", text("-i Edge=%s -D mute=di", edges),
                       "Zoë\t2\t2\nann b\t1\t1\ncy\t1\t3\ndi\t1\t1\n");
}

static void a_wrong_call_stops_the_run(void)
{
    static const char *const errors[] = {"not \"Edge(long s, lung t)\"",
                                         "pregel_halt() can only be called from master()",
                                         "pregel_edge_target() is given edge",
                                         "16 bytes",
                                         "'sum', which holds a long",
                                         "is given a double, but Out needs a long for 'v'",
                                         "needs 1 value for Out, not 2",
                                         "overflow",
                                         "overflow"};
    const char *command = text("s2bsp run tests/pregel/mistakes.c -i Edge=%s",
                               scratch_file("e.txt", "1 2\n2 3\n3 4\n"));
    EXPECT_OUTPUT(run("%s", command), "");
    for (size_t i = 0; i < G_N_ELEMENTS(errors); i++)
        EXPECT_ERROR(run("%s -D mistake=%zu -n %zu", command, i, 1 + i % 2), 1, errors[i]);
}

static void expect_twins(const char *path, bool weighted, int a, int b)
{
    const char *const twins[][2] = {{"sssp", text("-D source=%d", a)},
                                    {"pagerank", ""},
                                    {"wcc", ""},
                                    {"mutual_neighbours", text("-D a=%d -D b=%d", a, b)},
                                    {"triangles", ""},
                                    {"clustering", ""}};
    for (size_t i = !weighted; i < G_N_ELEMENTS(twins); i++) {
        const char *options = text("-i Edge=%s %s", path, twins[i][1]);
        Outcome rules = run("s2bsp run examples/%s.sl %s", twins[i][0], options);
        for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
            Outcome baseline =
                run("s2bsp run examples/pregel/%s.c %s %s", twins[i][0], options, ways[way]);
            EXPECT(!rules.status && !baseline.status && *rules.out &&
                       numbers_agree(rules.out, baseline.out, 1e-10),
                   "%s\ndiffers from its twin\n%s%s", baseline.command, rules.err, baseline.err);
        }
    }
}

static void baselines_equal_their_twins_on_a_random_graph(void)
{
    expect_twins(random_graph_file(6, 60, 1500, WEIGHTS_NEGATIVE), true, 1, 2);
}

static void baselines_equal_their_twins_on_real_graphs(void)
{
    const char *data = data_path(".");
    if (!data)
        return;
    expect_twins(text("%s/graphs/facebook_combined.txt", data), false, 0, 1);
    expect_twins(text("%s/graphs/wiki-Vote.txt.gz", data), false, 3, 6);

    expect_twins(text("%s/p2p-31/p2p-31.e", data), true, 6, 6);
    EXPECT_OUTPUT(
        run("s2bsp run examples/pregel/sssp.c -i Edge=%s/graphs/giraph_tiny_graph.txt -n 3", data),
        "0\t1\n1\t0\n2\t2\n3\t1\n4\t5\n");
}

CU_TestInfo pregel_tests[] = {TEST(changes_to_the_graph_take_effect_in_order),
                              TEST(aggregators_reach_the_master_and_back),
                              TEST(vertices_can_be_named_by_strings),
                              TEST(a_wrong_call_stops_the_run),
                              TEST(baselines_equal_their_twins_on_a_random_graph),
                              TEST(baselines_equal_their_twins_on_real_graphs),
                              CU_TEST_INFO_NULL};
