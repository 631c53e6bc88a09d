/* Threads that share a shard, on inputs large enough for many tasks. These use threads alone, so
 * that ThreadSanitizer can follow them. */
#include "tests/support/graphs.h"
#include "tests/support/sessions.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

static const char *const crews[] = {"-n 1 -t 3 --shards 1", "-n 1 -t 7 --shards 2", "-n 1 -t 8"};

static void the_examples_agree_with_the_reference(void)
{
    const char *path = rmat_file(13);
    Graph graph = graph_read(path);
    int source = graph.to[0];
    for (size_t i = 0; i < G_N_ELEMENTS(crews); i++) {
        const char *way = text("-i Edge=%s %s", path, crews[i]);
        for (int mode = 0; mode < 3; mode++)
            EXPECT_ANSWER(run("s2bsp run examples/sssp.sl -D source=%d %s --mode %s", source, way,
                              all_modes[mode]),
                          &graph, reference_paths(&graph, source, PATH_SHORTEST), 0);
        EXPECT_ANSWER(run("s2bsp run examples/bfs.sl -D source=%d %s", source, way), &graph,
                      reference_paths(&graph, source, PATH_FEWEST_ARCS), 0);
        EXPECT_ANSWER(run("s2bsp run examples/wcc.sl %s", way), &graph,
                      reference_components(&graph), 0);
        EXPECT_ANSWER(run("s2bsp run examples/pagerank.sl %s", way), &graph,
                      reference_pagerank(&graph, 20), 1e-12);
        EXPECT_OUTPUT(run("s2bsp run examples/triangles.sl %s", way),
                      text("%" PRId64 "\n", reference_triangles(&graph)));
    }
    graph_free(&graph);
}

static void the_library_gives_the_same_rows_as_on_one_thread(void)
{
    static const char *const names[] = {
        "cliques", "clustering", "colouring", "core_numbers", "hits", "mis", "msf", "scc", "truss"};
    const char *path = rmat_file(10);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        Outcome alone = run("s2bsp run %s %s -n 1 -t 1", names[i], path),
                shared = run("s2bsp run %s %s %s", names[i], path, crews[i % 2]);
        EXPECT(*alone.out && numbers_agree(alone.out, shared.out, 1e-7), "%s: %s", shared.command,
               shared.err);
    }
}

static void shards_follow_the_rules_and_the_option(void)
{
    static const struct {
        const char *job;
        int threads, shards;
    } cases[] = {{"sssp.sl", 4, 4},
                 {"sssp.sl", 32, 4},
                 {"sssp.sl", 64, 8},
                 {"triangles.sl", 32, 2},
                 {"closure.sl", 9, 9},
                 {"closure.sl --shards 2", 9, 2},
                 {"sssp.sl --shards 20", 9, 9}};
    const char *stats = scratch_path("stats.json");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        Outcome outcome = run("s2bsp run examples/%s -i Edge=examples/towns.txt -t %d --stats %s",
                              cases[i].job, cases[i].threads, stats);
        EXPECT(!outcome.status && statistic(stats, "threads") == cases[i].threads &&
                   statistic(stats, "shards") == cases[i].shards,
               "%s: %s", outcome.command, read_file(stats));
    }
    EXPECT_ERROR(run("s2bsp run examples/sssp.sl --shards 0"), 2, "--shards takes a number");
}

/* The quoted cells hold lines that look like rows, and are long enough to span pieces. */
static void odd_lines_are_read_between_plain_ones(void)
{
    enum { ROWS = 60000, INNER_LINES = 9000 };
    g_autoptr(GString) lines = g_string_new(NULL);
    int count = 0;
    for (int row = 1; row <= ROWS; row++) {
        g_string_append_printf(lines, row % 977 ? "%d,%d,x\n" : "%d,\"%d\",x\r\n", row, 2 * row);
        count++;
        if (row % 20000 != 7000)
            continue;
        g_string_append(lines, "0,0,\"");
        for (int i = 0; i < INNER_LINES; i++)
            g_string_append(lines, "5,5,x\n");
        g_string_append(lines, "\"\n# a comment\n");
        count += INNER_LINES + 2;
    }
    const char *program = scratch_file(
        "total.sl", "E[long s]((long t)).\nT($count(), $sum(t)) :- E[_](t).\n?- T(n, t).");
    const char *good = scratch_file("good.csv", lines->str),
               *bad = scratch_file("bad.csv", text("%s1,one,x\n2,2,x\n", lines->str));
    for (size_t i = 0; i < G_N_ELEMENTS(crews); i++) {
        EXPECT_OUTPUT(run("s2bsp run %s -i E=%s %s", program, good, crews[i]),
                      text("%d\t%" PRId64 "\n", ROWS + 1, (int64_t)ROWS * (ROWS + 1)));
        EXPECT_ERROR(run("s2bsp run %s -i E=%s %s", program, bad, crews[i]), 1,
                     text("bad.csv:%d: error", count + 1));
    }
}

static void helpers_that_fail_together_print_one_error(void)
{
    const char *program = scratch_file(
        "fails.sl", "E[long s]((long t, long w)).\nQ[s]($max(q)) :- E[s](t, _), q = t / (s - s).");
    const char *output = scratch_file("older.tsv", "older\n"), *path = rmat_file(10);
    EXPECT_ERROR(run("s2bsp run %s -i E=%s -o Q=%s %s", program, path, output, crews[1]), 1,
                 "division by zero");
    CU_ASSERT_STRING_EQUAL(read_file(output), "older\n");
}

/* Names of 2 to 40 bytes, in runs that fill some pieces' loans. Every 500th has quotes. */
static const char *named_file(void)
{
    g_auto(GStrv) lines = g_strsplit(read_file(rmat_file(12)), "\n", -1);
    g_autoptr(GString) named = g_string_new(NULL);
    for (int i = 0; *lines[i]; i++) {
        g_auto(GStrv) cells = g_strsplit_set(lines[i], " \t", -1);
        for (int end = 0; end < 2; end++) {
            int id = (int)strtol(cells[end], NULL, 10);
            g_string_append_printf(named, i % 500 ? "v%x%.*s," : "\"v%x%.*s\",", id,
                                   id < 2000 ? 0 : id % 37,
                                   "_abcdefghijklmnopqrstuvwxyz_0123456789");
        }
        g_string_append_printf(named, "%s\n", cells[2]);
    }
    return scratch_file("named.csv", named->str);
}

static void named_vertices_give_the_same_rows_as_on_one_thread(void)
{
    const char *path = named_file(), *stats = scratch_path("stats.json");
    const char *jobs[] = {
        "pagerank", "wcc", "triangles --undirected Edge",
        text("sssp -D source=%s",
             keep(g_strndup(read_file(path) + 1, strcspn(read_file(path) + 1, "\""))))};
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++) {
        Outcome alone = run("s2bsp run %s %s -t 1", jobs[i], path);
        for (size_t way = 1; way < G_N_ELEMENTS(crews); way++) {
            Outcome shared = run("s2bsp run %s %s %s --stats %s", jobs[i], path, crews[way], stats);
            EXPECT(*alone.out && numbers_agree(alone.out, shared.out, 1e-7), "%s: %s",
                   shared.command, shared.err);
        }
        EXPECT(statistic(stats, "shards") <= 4, "%s: %s", jobs[i], read_file(stats));
    }
}

static void a_session_goes_on_after_its_helpers_have_failed(void)
{
    const char *path = rmat_file(12);
    Graph graph = graph_read(path);
    int source = graph.to[0];
    S2bspSession *session = session_open("-t 6 --shards 2");
    ask(session, "Edge[long s]((long t, double w)).");
    EXPECT_OUTPUT(command(session, "load Edge %s", path), "");
    ask(session, "P[t]($min(d)) :- t = %d, d = 0.0; :- P[s](e), Edge[s](t, w), d = e + w.", source);
    ask(session, "T($sum(1)) :- Edge[x](y, _), x < y, Edge[y](z, _), y < z, Edge[x](z, _).");
    ask(session, "Q[s]($max(q)) :- Edge[s](t, _), q = t / (s - s).");
    for (int i = 0; i < 5; i++)
        EXPECT_FAILURE(ask(session, "?- Q[s](q)."), 1, "division by zero");
    EXPECT_ANSWER(ask(session, "?- P[t](d)."), &graph,
                  reference_paths(&graph, source, PATH_SHORTEST), 0);
    EXPECT_OUTPUT(ask(session, "?- T(n)."), text("%" PRId64 "\n", reference_triangles(&graph)));
    session_close(session);
    graph_free(&graph);
}

CU_TestInfo crew_tests[] = {TEST(the_examples_agree_with_the_reference),
                            TEST(the_library_gives_the_same_rows_as_on_one_thread),
                            TEST(shards_follow_the_rules_and_the_option),
                            TEST(odd_lines_are_read_between_plain_ones),
                            TEST(helpers_that_fail_together_print_one_error),
                            TEST(named_vertices_give_the_same_rows_as_on_one_thread),
                            TEST(a_session_goes_on_after_its_helpers_have_failed),
                            CU_TEST_INFO_NULL};
