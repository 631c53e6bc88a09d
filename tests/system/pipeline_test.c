/* Tables that are derived in batches, exactly or through a Bloom filter. */
#include "tests/support/graphs.h"
#include "tests/support/jobs.h"

#include <stdlib.h>
#include <string.h>

#define EDGES "E[long s]((long t)).\n"

static Graph graph;
static double attributes[2000];

static const char *foaf_command(int vertices, int arcs)
{
    const char *path = random_graph_file(1, vertices, arcs, WEIGHTS_WHOLE);
    g_autoptr(GString) lines = g_string_new(NULL);
    graph_free(&graph);
    graph = graph_read(path);
    for (int v = 0; v < graph.count; v++)
        g_string_append_printf(lines, "%d %.0f\n", v, attributes[v] = 1 + v % 7);
    return text("s2bsp run examples/foaf_sum.sl -i Edge=%s -i Attr=%s --stats %s", path,
                scratch_file("attributes.txt", lines->str), scratch_path("stats.json"));
}

static void batches_give_the_exact_sums(void)
{
    const char *command = foaf_command(600, 9000), *stats = scratch_path("stats.json");
    static const char *const ways[] = {"-n 1", "-n 3", "-t 2", "--no-pipelining",
                                       "-o Foaf=/dev/null"};
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++) {
        EXPECT_ANSWER(run("S2BSP_BATCH_ROWS=5000 %s %s", command, ways[i]), &graph,
                      reference_foaf_sums(&graph, attributes), 0);
        EXPECT((statistic(stats, "supersteps") > 40) == (i < 3), "%s: %s", ways[i],
               read_file(stats));
    }
}

static void each_form_of_pipeline_equals_the_stored_tables(void)
{
    static const char *const programs[] = {
        EDGES "Co[a](b) :- E[p](a), E[p](b); :- E[a](b).\nN[a]($count(b)) :- Co[a](b).\nN(1, 5).\n"
              "M($avg(b)) :- E[a](_), Co[a](b); :- b = 3.\nBig[b]($max(a)) :- Co[a](b), !E[b](a).\n"
              "?- N[a](n).\n?- Big[b](a).",
        EDGES "F[a](b) :- E[a](u), E[u](b).\nM[a]($avg(b)) :- F[a](b).\nK[b]($count(c)) :- "
              "F[a](b), c = a mod 5.\n?- M[a](m).\n?- K[b](n).",
        EDGES "D[s](t, $min(d)) :- E[s](t), d = 1; :- D[s](u, e), E[u](t), d = e + 1.\n"
              "Far[s]($sum(d)) :- D[s](_, d).\nEach[s]($sum(1)) :- Far[s](_), E[s](_).\n?- "
              "Far[s](d), Each[s](n).",
        "E[String s]((String t)).\nR[x](y) :- E[x](y); :- R[x](z), E[z](y).\nN(0).\nN($sum(1)) :- "
        "R[_](_).\n?- N(n).",
        EDGES "T[x](y, z) :- E[x](y), E[y](z), E[x](z).\nAt[z]($count(y)) :- T[_](y, z).\n"
              "Top[z]($sum(1)) :- T[_](_, z).\n?- At[z](n).\n?- Top[z](n).",
    };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const char *edges = random_graph_file(2, 80, 500, WEIGHTS_WHOLE);
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        const char *path = scratch_file("form.sl", programs[i]);
        const char *command = text("S2BSP_BATCH_ROWS=100 s2bsp run %s -i E=%s", path, edges);
        const char *stored = run("%s --no-pipelining", command).out;
        int stops = 0;
        EXPECT(*stored && strstr(run("s2bsp translate --plan %s", path).out, "pipeline"), "%s",
               programs[i]);
        EXPECT_OUTPUT(run("%s -n 1 -t 3 --mode %s", command, all_modes[i % 3]), stored);
        EXPECT_OUTPUT(run_with_stops(random, command, true, &stops), stored);
    }
}

static void a_resumed_pipeline_counts_the_input_of_its_sum_once(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const char *path =
        scratch_file("given.sl", EDGES "Total(long n).\n"
                                       "Two[a](c) :- E[a](b), E[b](c).\n"
                                       "Total($sum(1)) :- Two[_](_).\n?- Total(n).\n");
    const char *command =
        text("S2BSP_BATCH_ROWS=20 s2bsp run %s -i E=%s -i Total=%s", path,
             random_graph_file(1, 40, 150, WEIGHTS_WHOLE), scratch_file("given.txt", "1000000\n"));
    int stops = 0;
    EXPECT_OUTPUT(run_with_stops(random, command, false, &stops),
                  run("%s --no-optimize", command).out);
    CU_ASSERT(stops > 1);
}

static double total_of(char *rows, const double *exact)
{
    double total = 0;
    for (char *at = rows; *at; at++) {
        long vertex = strtol(at, &at, 10);
        double sum = strtod(at, &at);
        EXPECT(!exact || sum <= exact[vertex], "vertex %ld has too much: %g", vertex, sum);
        total += sum;
    }
    return total;
}

static void expect_loss_as_stated(Outcome outcome, double whole, const double *exact, double most)
{
    double lost = 1 - total_of(outcome.out, exact) / whole;
    double expected = statistic(scratch_path("stats.json"), "expected_lost_share");
    EXPECT(strstr(outcome.err, "the answer is approximate") && lost > 0 && lost < most &&
               lost > 0.8 * expected && lost < 1.25 * expected,
           "%s\n%slost %g", outcome.command, outcome.err, lost);
}

static void a_filter_loses_about_what_it_says(void)
{
    const char *command = foaf_command(2000, 30000);
    g_autofree double *exact = reference_foaf_sums(&graph, attributes);
    double whole = total_of(run("%s", command).out, exact);
    expect_loss_as_stated(run("%s --bloom Foaf", command), whole, exact, 0.03);
    expect_loss_as_stated(run("%s --bloom Foaf=3 -n 2", command), whole, exact, 0.5);
    expect_loss_as_stated(run("%s %s", command, scratch_file("job.yaml", "bloom: {Foaf: 5}\n")),
                          whole, exact, 0.2);
    command = text("s2bsp run %s -i E=%s --stats %s",
                   scratch_file("apart.sl", EDGES "F[x](y, k) :- E[a](b), E[b](x), E[a](y), k = "
                                                  "1.\nN[x]($sum(1)) :- F[x](_, _).\n?- N[x](n)."),
                   random_graph_file(3, 1000, 6000, WEIGHTS_WHOLE), scratch_path("stats.json"));
    whole = total_of(run("%s", command).out, NULL);
    expect_loss_as_stated(run("%s --bloom F -t 2", command), whole, NULL, 0.05);
    EXPECT_OUTPUT(run("s2bsp build %s -o %s", scratch_path("apart.sl"), scratch_path("apart")), "");
    expect_loss_as_stated(run("%s %s --bloom F", scratch_path("apart"), strstr(command, "-i E=")),
                          whole, NULL, 0.05);
}

static void a_table_that_is_needed_whole_is_refused(void)
{
    const char *program = scratch_file(
        "needs.sl",
        EDGES "Shown[a](b) :- E[a](u), E[u](b).\nNegated[a](b) :- E[a](u), E[u](b).\n"
              "Twice[a](b) :- E[a](u), E[u](b).\nListed[a](b) :- E[a](u), E[u](b).\nFine[a](b) :- "
              "E[a](u), E[u](b).\n"
              "N($sum(1)) :- E[a](b), !Negated[a](b); :- Twice[a](b), Twice[b](a); :- Fine[_](_).\n"
              "Copy[a](b) :- Listed[a](b).\n?- Shown[a](b).");
    static const char *const cases[][2] = {
        {"Shown", "a query prints it"},    {"Negated", "the rule on line 7 negates it"},
        {"Twice", "joins it with itself"}, {"Listed", "must enumerate it for Copy"},
        {"E", "it is an input"},           {"N", "it has an aggregate"},
        {"Fine -o Fine=-", "-o prints it"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        EXPECT_ERROR(run("s2bsp run %s -i E=examples/towns.txt --bloom %s", program, cases[i][0]),
                     1, cases[i][1]);
}

static void an_approximate_checkpoint_is_not_resumed_as_exact(void)
{
    const char *command =
        text("%s --checkpoint %s --checkpoint-every 0", foaf_command(50, 100), fresh_folder());
    run("%s --bloom Foaf", command);
    EXPECT_ERROR(run("%s --resume", command), 1, "bloom.Foaf");
}

CU_TestInfo pipeline_tests[] = {TEST(batches_give_the_exact_sums),
                                TEST(each_form_of_pipeline_equals_the_stored_tables),
                                TEST(a_resumed_pipeline_counts_the_input_of_its_sum_once),
                                TEST(a_filter_loses_about_what_it_says),
                                TEST(a_table_that_is_needed_whole_is_refused),
                                TEST(an_approximate_checkpoint_is_not_resumed_as_exact),
                                CU_TEST_INFO_NULL};
