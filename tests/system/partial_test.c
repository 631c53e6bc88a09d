/* --max-supersteps and --time-limit: what a partial answer claims must hold. */
#include "tests/support/graphs.h"
#include "tests/support/jobs.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *stats(void)
{
    return scratch_path("stats.json");
}

static Outcome run_partial(const char *command, const char *guarantee)
{
    Outcome outcome = run("s2bsp run %s --stats %s", command, stats());
    const char *json = read_file(stats());
    EXPECT(!outcome.status && strstr(outcome.err, "the answer is partial") && json &&
               strstr(json, "\"complete\": false") &&
               strstr(json, text("\"guarantee\": \"%s\"", guarantee)),
           "%s\n%s%s", outcome.command, outcome.err, json);
    return outcome;
}

static double *values_in(const Graph *graph, char *rows)
{
    double *values = (double *)(void *)keep((char *)answer_new(graph));
    for (char *at = rows; *at; at++) {
        long vertex = strtol(at, &at, 10);
        values[vertex] = strtod(at, &at);
    }
    return values;
}

static void distances_are_bounds_and_final_below_the_stated_value(void)
{
    const char *path = random_graph_file(1, 3000, 9000, WEIGHTS_WHOLE);
    Graph graph = graph_read(path);
    g_autofree double *exact = reference_paths(&graph, 1, PATH_SHORTEST);
    for (int trial = 0; trial < 6; trial++) {
        int limit = 3 + trial, finals = 0, wrong = 0;
        const double *found =
            values_in(&graph, run_partial(text("examples/sssp.sl -i Edge=%s --max-supersteps %d "
                                               "--mode %s --delta 3 -n 1 -t %d",
                                               path, limit, all_modes[trial % 2], 1 + trial % 3),
                                          "upper bounds")
                                  .out);
        double final_below = statistic(stats(), "final_below");
        for (int v = 0; v < graph.count; v++) {
            finals += exact[v] < final_below;
            wrong += exact[v] < final_below ? found[v] != exact[v]
                                            : !isnan(found[v]) && !(found[v] >= exact[v]);
        }
        EXPECT(finals > 0 && !wrong && statistic(stats(), "supersteps") == limit, "%s",
               read_file(stats()));
    }
    run_partial(text("examples/sssp.sl -i Edge=%s --max-supersteps 3",
                     random_graph_file(1, 300, 900, WEIGHTS_NEGATIVE)),
                "upper bounds");
    CU_ASSERT_PTR_NULL(strstr(read_file(stats()), "final_below"));
    graph_free(&graph);
}

static void a_limit_that_is_not_reached_changes_nothing(void)
{
    const char *command = "s2bsp run examples/sssp.sl -i Edge=examples/towns.txt --mode bsp";
    const char *answer = run("%s --stats %s", command, stats()).out;
    Outcome outcome = run("%s --time-limit 1000 --max-supersteps %.0f --stats %s", command,
                          statistic(stats(), "supersteps"), stats());
    EXPECT_OUTPUT(outcome, answer);
    CU_ASSERT(!*outcome.err && strstr(read_file(stats()), "\"complete\": true"));
}

/* The k-th increment is 2^-k. */
static void a_sum_states_what_is_pending(void)
{
    const char *program =
        scratch_file("half.sl", "S[1]($sum(x)) :- x = 1.0; :- S[1](y), x = y / 2.\n?- S[1](x).");
    EXPECT_OUTPUT(run_partial(text("%s --max-supersteps 4 --mode bsp", program), "pending"),
                  "1.875\n");
    CU_ASSERT_EQUAL(statistic(stats(), "pending"), 0.125);
}

static void later_epochs_run_and_negation_voids_the_guarantee(void)
{
    const char *program = scratch_file(
        "far.sl",
        "N[v] :- v = $range(0, 6).\nR[0].\nR[w] :- R[v], w = v + 1, N[w].\nNear[v] :- R[v].\n"
        "Far[v] :- N[v], !Near[v].\n?- Far[v].");
    Outcome outcome = run_partial(text("%s --max-supersteps 4 -n 2", program), "subset");
    EXPECT(g_str_has_suffix(outcome.out, "4\n5\n") &&
               strstr(outcome.err, "nothing is guaranteed of Far"),
           "%s%s", outcome.out, outcome.err);
}

static void the_time_limit_ends_endless_work_in_every_mode(void)
{
    const char *counter = scratch_file(
        "count.sl",
        "N[0].\nN[m] :- N[n], m = (long) n + 1, m > 0.\nAny($min(n)) :- N[n].\n?- Any(n).");
    const char *rounds = scratch_file(
        "rounds.sl", "R[long v](int i:iter).\nR[1](0).\nR[v](i + 1) :- R[v](i).\n?- R[v](1).");
    for (int mode = 0; mode < 3; mode++)
        EXPECT_OUTPUT(run_partial(text("%s --time-limit 0.1 --mode %s -n %d", counter,
                                       all_modes[mode], 1 + mode),
                                  "subset"),
                      "0\n");
    EXPECT_OUTPUT(run_partial(text("%s --time-limit 0.5 -t 2", rounds), "earlier rounds"), "1\n");
    EXPECT_OUTPUT(run_partial(text("%s --max-supersteps 1", rounds), "earlier rounds"), "");
    run_partial(
        "examples/pagerank_increments.sl -i Edge=examples/towns.txt --time-limit 0 --mode async",
        "pending");
}

static void partial_answers_resume_to_the_exact_one(void)
{
    static const char *const programs[] = {
        "sssp.sl", "closure.sl", "scc.sl", "pagerank.sl", "pagerank_increments.sl", "pregel/wcc.c"};
    const char *edges = random_graph_file(2, 100, 200, WEIGHTS_WHOLE);
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        const char *command = text("s2bsp run examples/%s -i Edge=%s", programs[i], edges);
        const char *saving = text("%s --checkpoint %s --resume", command, fresh_folder());
        for (int threads = 1; threads <= 2; threads++)
            CU_ASSERT_PTR_NOT_NULL(
                strstr(run("%s --mode bsp --max-supersteps 2 -t %d", saving, threads).err,
                       "the answer is partial"));
        Outcome resumed = run("%s", saving);
        EXPECT(strstr(resumed.err, "resuming from") && !strstr(resumed.err, "partial") &&
                   numbers_agree(run("%s", command).out, resumed.out, 1e-7),
               "%s\n%s", saving, resumed.err);
    }
}

CU_TestInfo partial_tests[] = {TEST(distances_are_bounds_and_final_below_the_stated_value),
                               TEST(a_limit_that_is_not_reached_changes_nothing),
                               TEST(a_sum_states_what_is_pending),
                               TEST(later_epochs_run_and_negation_voids_the_guarantee),
                               TEST(the_time_limit_ends_endless_work_in_every_mode),
                               TEST(partial_answers_resume_to_the_exact_one),
                               CU_TEST_INFO_NULL};
