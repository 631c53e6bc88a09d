/* Epochs that `auto` runs as a breadth-first search. A named mode runs their rules row by row. */
#include "tests/support/graphs.h"
#include "tests/support/jobs.h"

#include <string.h>

static const char *const ways[] = {"-t 1", "-t 3", "-t 5 --shards 2", "-n 2 -t 2"};

/* The first six step, though the starts of Uneven are no level. The last two do not. */
static const char searches[] =
    "const double stride = 0.25. Edge[long s]((long t, double w)). Thin[long s]((long t)).\n"
    "Thin[s](t) :- Edge[s](t, w), w < 40.\n"
    "Far[t]($min(d)) :- t = 1, d = 2.0; :- Far[s](e), Edge[s](t, _), d = stride + e.\n"
    "Fuel[t]($max(f)) :- t = $range(1, 4), f = 9; :- Fuel[s](g), Thin[s](t), f = g + -2.\n"
    "Both[t]($min(d)) :- t = 1, d = 0; :- Both[s](e), Thin[s](t), d = e + 1;\n"
    "                 :- Both[s](e), Thin[t](s), d = e + 1.\n"
    "Seen[t] :- t = 2; :- Seen[s], Thin[s](t).\n"
    "Flat[t]($min(d)) :- t = 1, d = 7.0; :- Flat[s](e), Thin[s](t), d = e + (stride - 0.25).\n"
    "Uneven[t]($min(d)) :- t = $range(1, 9), d = 3 * t; :- Uneven[s](e), Thin[s](t), d = e + 1.\n"
    "Mixed[t]($min(d)) :- t = 1, d = 0; :- Mixed[s](e), Thin[s](t), d = e + 1;\n"
    "                  :- Mixed[s](e), Thin[t](s), d = e + 3.\n"
    "Near[t]($min(d)) :- t = 1, d = 0; :- Near[s](e), Thin[s](t), e < 2, d = e + 1.\n"
    "?- Far[t](d).\n?- Fuel[t](f).\n?- Both[t](d).\n?- Seen[t].\n?- Flat[t](d).\n?- Uneven[t](d).\n"
    "?- Mixed[t](d).\n?- Near[t](d).\n";

static void searches_agree_with_their_rules_run_row_by_row(void)
{
    const char *program = scratch_file("searches.sl", searches);
    const char *graphs[] = {rmat_file(12), random_graph_file(3, 3000, 5000, WEIGHTS_WHOLE)};
    const char *code = run("s2bsp translate %s --queries-only", program).out;
    CU_ASSERT(strstr(code, "vrt_stepping(vrt_fan_out(db->Both") != NULL);
    CU_ASSERT(strstr(code, "vrt_stepping(vrt_fan_out(db->Seen") != NULL);
    CU_ASSERT(strstr(code, "vrt_stepping(vrt_fan_out(db->Mixed") == NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(graphs); i++) {
        Outcome plain = run("s2bsp run %s -i Edge=%s -t 1 --mode bsp", program, graphs[i]);
        EXPECT(strlen(plain.out) > 10000, "%s", plain.err);
        for (size_t way = 0; way < G_N_ELEMENTS(ways); way++)
            EXPECT_OUTPUT(run("s2bsp run %s -i Edge=%s %s", program, graphs[i], ways[way]),
                          plain.out);
    }
}

static const char *path_file(int length)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int v = 1; v <= length; v++)
        g_string_append_printf(lines, "%d %d\n", v, v + 1);
    return scratch_file("path.txt", lines->str);
}

static void a_step_that_overflows_or_improves_forever_is_an_error(void)
{
    const char *program = scratch_file(
        "far.sl",
        "const int start = 0. const int step = 1. Edge[long s]((long t)). L[long t](int d).\n"
        "L[t]($min(d)) :- t = 1, d = start; :- L[s](e), Edge[s](t), d = e + step.\n"
        "?- L[t](d).");
    const char *command = text("s2bsp run %s -i Edge=%s -t 2", program, path_file(2));
    EXPECT_OUTPUT(run("%s -D start=2147483645", command),
                  "1\t2147483645\n2\t2147483646\n3\t2147483647\n");
    EXPECT_ERROR(run("%s -D start=2147483646", command), 1, "far.sl:2");
    EXPECT_OUTPUT(run("%s -D step=-1", command), "1\t0\n2\t-1\n3\t-2\n");
    EXPECT_ERROR(run("s2bsp run %s -i Edge=%s -D step=-1", program,
                     scratch_file("cycle.txt", "1 2\n2 3\n3 1\n")),
                 1, "cycle");
}

static void thin_levels_are_left_to_delta_stepping(void)
{
    enum { LENGTH = 50000 };
    const char *stats = scratch_path("stats.json");
    Outcome outcome =
        run("s2bsp run examples/bfs.sl -i Edge=%s -t 2 --stats %s", path_file(LENGTH), stats);
    CU_ASSERT(g_str_has_suffix(outcome.out, text("\n%d\t%d\n", LENGTH + 1, LENGTH)));
    EXPECT(statistic(stats, "supersteps") < LENGTH / 10.0, "%s", read_file(stats));
}

static void a_search_resumes_at_any_level(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    const char *path = random_graph_file(3, 3000, 6000, WEIGHTS_WHOLE);
    Graph graph = graph_read(path);
    int stops = 0;
    for (int modes = 0; modes < 2; modes++)
        EXPECT_ANSWER(run_with_stops(random, text("s2bsp run examples/bfs.sl -i Edge=%s", path),
                                     modes, &stops),
                      &graph, reference_paths(&graph, 1, PATH_FEWEST_ARCS), 0);
    CU_ASSERT(stops > 0);
    graph_free(&graph);
}

CU_TestInfo levels_tests[] = {TEST(searches_agree_with_their_rules_run_row_by_row),
                              TEST(a_step_that_overflows_or_improves_forever_is_an_error),
                              TEST(thin_levels_are_left_to_delta_stepping),
                              TEST(a_search_resumes_at_any_level), CU_TEST_INFO_NULL};
