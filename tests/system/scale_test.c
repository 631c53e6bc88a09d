/* The examples on inputs large enough for bands, bit blocks, pair bits and shared subshards. These
 * use threads alone, so that ThreadSanitizer can follow them. */
#include "tests/support/graphs.h"
#include "tools/reference/datalog.h"

#include <inttypes.h>

#include <string.h>

static void paths_and_components_on_threads(void)
{
    const char *path = rmat_file(14);
    Graph graph = graph_read(path);
    int source = graph.to[0];
    for (int threads = 2; threads <= 5; threads++) {
        const char *way = text("-i Edge=%s -n 1 -t %d --mode %s", path, threads,
                               threads == 5 ? "auto" : all_modes[threads % 3]);
        EXPECT_ANSWER(run("s2bsp run examples/sssp.sl -D source=%d %s", source, way), &graph,
                      reference_paths(&graph, source, PATH_SHORTEST), 0);
        EXPECT_ANSWER(run("s2bsp run examples/bfs.sl -D source=%d %s", source, way), &graph,
                      reference_paths(&graph, source, PATH_FEWEST_ARCS), 0);
        EXPECT_ANSWER(run("s2bsp run examples/wcc.sl %s", way), &graph,
                      reference_components(&graph), 0);
    }
    graph_free(&graph);
}

static void pagerank_over_several_bands(void)
{
    const char *path = scratch_path("grid.txt");
    EXPECT_OUTPUT(run("s2bsp gen grid 400 -o %s", path), "");
    Graph graph = graph_read(path);
    for (int threads = 1; threads <= 2; threads++)
        EXPECT_ANSWER(
            run("s2bsp run examples/pagerank.sl -i Edge=%s -D rounds=4 -n 1 -t %d", path, threads),
            &graph, reference_pagerank(&graph, 4), 1e-12);
    graph_free(&graph);
}

/* Until no rank differs from the limit by more than this share. */
static int rounds_for(const Graph *graph, double share)
{
    g_autofree double *limit = reference_pagerank(graph, 150),
                      *ranks = reference_pagerank(graph, 0);
    for (int rounds = 0;; rounds++) {
        bool is_near = true;
        for (int v = 0; v < graph->count; v++)
            is_near &= !graph->present[v] || fabs(ranks[v] - limit[v]) <= share * limit[v];
        if (is_near)
            return rounds;
        reference_pagerank_round(graph, ranks);
    }
}

/* In a symmetric graph no rank is lost, so the sum's solution is the limit of the rounds times the
 * number of vertices. */
static void async_pagerank_sends_less_than_rounds_of_its_precision(void)
{
    const char *path = rmat_file(13), *stats = scratch_path("stats.json");
    Graph graph = graph_read(path);
    int size = 0;
    for (int v = 0; v < graph.count; v++)
        size += graph.present[v];
    for (int threads = 1; threads <= 3; threads += 2) {
        double *ranks = reference_pagerank(&graph, 150);
        for (int v = 0; v < graph.count; v++)
            ranks[v] *= size;
        EXPECT_ANSWER(run("s2bsp run examples/pagerank_increments.sl -i Edge=%s --mode async "
                          "--tolerance 1e-7 -n 1 -t %d --stats %s",
                          path, threads, stats),
                      &graph, ranks, 1e-5);
        double sweeps = statistic(stats, "messages") / (double)graph.first[graph.count];
        EXPECT(sweeps < 0.7 * rounds_for(&graph, 1e-5), "%.1f sweeps", sweeps);
    }
    graph_free(&graph);
}

/* The second program finds the paths' edges anew in each rule, so only a dry run can order them. */
static void betweenness_runs_in_dependency_order(void)
{
    const char *path = scratch_path("grid.txt"), *stats = scratch_path("stats.json");
    EXPECT_OUTPUT(run("s2bsp gen grid 40 -o %s", path), "");
    Graph graph = graph_read(path);
    const char *programs[] = {
        "dependencies.sl -Dsource=1",
        text("dependencies_of_many.sl -iSource=%s", scratch_file("one.txt", "1\n"))};
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++)
        for (int threads = 1; threads <= 3; threads += 2) {
            EXPECT_ANSWER(run("s2bsp run tools/bench/state/%s -iEdge=%s -n 1 -t %d --stats %s",
                              programs[i], path, threads, stats),
                          &graph, reference_dependencies(&graph, 1), 1e-9);
            double per_arc = statistic(stats, "messages") / (double)graph.first[graph.count];
            EXPECT(per_arc < 10, "%s sends %.1f messages per arc", programs[i], per_arc);
        }
    graph_free(&graph);
}

static void triangles_in_each_form_and_vector_width(void)
{
    static const char *const widths[] = {"scalar", "avx2", "avx512"};
    const char *path = rmat_file(11);
    const char *program =
        scratch_file("forms.sl", "E[long s]((long t)).\n"
                                 "A($sum(1)) :- E[x](y), x < y, E[y](z), y < z, E[x](z).\n"
                                 "B($sum(1)) :- E[x](y), E[x](z), E[y](z).\n"
                                 "C[x]($sum(2)) :- E[x](y), E[y](z), E[z](x).\n"
                                 "D($sum(n)) :- C[_](n).\n"
                                 "F($sum(1)) :- E[x](y), E[y](z), E[x](z), x < z.\n"
                                 "?- A(a), B(b), D(d), F(f).");
    Graph graph = graph_read(path);
    int64_t count = reference_triangles(&graph);
    for (int i = 0; i < 3; i++) {
        const char *way = text("-n 1 -t %d", i + 1);
        EXPECT_OUTPUT(run("S2BSP_SIMD=%s s2bsp run examples/triangles.sl -i Edge=%s %s", widths[i],
                          path, way),
                      text("%" PRId64 "\n", count));
        EXPECT_OUTPUT(run("S2BSP_SIMD=%s s2bsp run %s -i E=%s %s", widths[i], program, path, way),
                      text("%" PRId64 "\t%" PRId64 "\t%" PRId64 "\t%" PRId64 "\n", count, 6 * count,
                           12 * count, 3 * count));
    }
    graph_free(&graph);
}

static const char *random_pairs(GRand *random, const char *name, int count, int names)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    while (count-- > 0)
        g_string_append_printf(lines, "%d\t%d\n", g_rand_int_range(random, 0, names),
                               g_rand_int_range(random, 0, names));
    return scratch_file(name, lines->str);
}

/* The example with a count of `table` in place of its facts and query. */
static const char *counting(const char *example, const char *table)
{
    g_auto(GStrv) lines = g_strsplit(read_file(text("examples/%s.sl", example)), "\n", -1);
    GString *program = g_string_new(text("N($sum(1)) :- %s[_](_).\n?- N(n).\n", table));
    for (char **line = lines; *line; line++)
        if (!strchr(*line, '"') && **line != '?')
            g_string_append_printf(program, "%s\n", *line);
    return scratch_file(text("%s.sl", example), keep(g_string_free(program, FALSE)));
}

static void sets_of_pairs_dense_and_sparse(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int dense = 0; dense < 2; dense++) {
        const char *way = dense ? "-n 1 -t 3" : "-n 1 -t 2 --mode async";
        const char *edges[] = {
            random_pairs(random, "edges", dense ? 1000 : 2200, dense ? 600 : 3000)};
        const char *facts[] = {random_pairs(random, "address", 200, 400),
                               random_pairs(random, "assign", dense ? 400 : 150, 400),
                               random_pairs(random, "load", 80, 400),
                               random_pairs(random, "store", 80, 400)};
        EXPECT_OUTPUT(run("s2bsp run examples/closure.sl -i Edge=%s %s", *edges, way),
                      text("%" PRId64 "\n", reference_closure(edges)));
        EXPECT_OUTPUT(
            run("s2bsp run %s -i Edge=%s %s", counting("same_generation", "Same"), *edges, way),
            text("%" PRId64 "\n", reference_same_generation(edges)));
        EXPECT_OUTPUT(run("s2bsp run %s -i AddressOf=%s -i Assign=%s -i Load=%s -i Store=%s %s",
                          counting("points_to", "PointsTo"), facts[0], facts[1], facts[2], facts[3],
                          way),
                      text("%" PRId64 "\n", reference_points_to(facts)));
    }
}

static void threads_that_fail_together_print_one_error(void)
{
    const char *program =
        scratch_file("fails.sl", "E[long s]((long t)).\nQ[s](q) :- E[s](t), q = t / (s - s).");
    const char *output = scratch_file("older.tsv", "older\n"), *path = rmat_file(10);
    for (int threads = 2; threads <= 8; threads += 3) {
        Outcome outcome =
            run("s2bsp run %s -i E=%s -o Q=%s -n 1 -t %d", program, path, output, threads);
        outcome.err = strchr(outcome.err, '\n') ? strchr(outcome.err, '\n') + 1
                                                : outcome.err; /* the note on the weights */
        EXPECT_ERROR(outcome, 1, "division by zero");
        CU_ASSERT_STRING_EQUAL(read_file(output), "older\n");
    }
}

CU_TestInfo scale_tests[] = {TEST(paths_and_components_on_threads),
                             TEST(pagerank_over_several_bands),
                             TEST(async_pagerank_sends_less_than_rounds_of_its_precision),
                             TEST(betweenness_runs_in_dependency_order),
                             TEST(triangles_in_each_form_and_vector_width),
                             TEST(sets_of_pairs_dense_and_sparse),
                             TEST(threads_that_fail_together_print_one_error),
                             CU_TEST_INFO_NULL};
