/* What a session keeps, and what it does again, through the library. */
#include "tests/support/graphs.h"
#include "tests/support/sessions.h"

#include <string.h>

#define PATHS                                                  \
    "const long source = 1. Edge[long s]((long t, double w))." \
    "Path[t]($min(d)) :- t = source, d = 0.0; :- Path[s](d1), Edge[s](t, w), d = d1 + w."

static const char *const ways[] = {"-t 1", "-t 5 --shards 3 --mode delta",
                                   "-n 2 -t 2 --mode async"};

static void each_source_gets_its_own_distances(void)
{
    const char *path = random_graph_file(1, 2000, 12000, WEIGHTS_WHOLE);
    Graph graph = graph_read(path);
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
        const char *copy = scratch_file("vanishing.txt", read_file(path));
        S2bspSession *session = session_open(ways[way]);
        EXPECT_OUTPUT(ask(session, PATHS), "");
        CU_ASSERT_EQUAL(s2bsp_load(session, "Edge", copy, NULL), S2BSP_OK);
        remove(copy);
        for (int source = 1; source < 5; source++) {
            CU_ASSERT_EQUAL(s2bsp_set(session, "source", text("%d", source)), S2BSP_OK);
            EXPECT_ANSWER(ask(session, "?- Path[t](d)."), &graph,
                          reference_paths(&graph, source, PATH_SHORTEST), 0);
        }
        session_close(session);
    }
    graph_free(&graph);
}

/* One session runs them all, so each finds the layouts that the others have left. */
static void programs_share_one_graph(void)
{
    static const char *const programs[] = {"pagerank", "wcc",        "triangles", "bfs",
                                           "k_core",   "clustering", "scc"};
    const char *path = random_graph_file(2, 300, 2500, WEIGHTS_WHOLE);
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way += 2) {
        S2bspSession *session = session_open(text("%s -i Edge=%s", ways[way], path));
        for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
            const char *file =
                scratch_file("program.sl", read_file(text("examples/%s.sl", programs[i])));
            Outcome got = command(session, "read %s", file),
                    fresh = run("s2bsp run %s -i Edge=%s", file, path);
            EXPECT(!got.status && *fresh.out && numbers_agree(got.out, fresh.out, 1e-12),
                   "%s: %s%.300s", programs[i], got.err, got.out);
        }
        session_close(session);
    }
}

static void literals_and_constants_need_no_compiler(void)
{
    count_compiles(true);
    S2bspSession *session = session_open("-i Edge=examples/towns.txt");
    EXPECT_OUTPUT(ask(session, PATHS "Name(1, \"a\"). Name(2, \"b\\\"c\"). Reach[s](t) :- "
                                     "Edge[s](t, _); :- Reach[s](m), Edge[m](t, _)."),
                  "");
    EXPECT_OUTPUT(ask(session, "?- Path[t](d), d < 7.5, Name(t, \"a\") limit 3."), "1\t0\n");
    EXPECT_OUTPUT(ask(session, "?- Path[3](d)."), "8.5\n");
    EXPECT(ask(session, "?- Reach[s](t).").status == S2BSP_OK, "%s", s2bsp_error(session));
    EXPECT_OUTPUT(ask(session, "?- Reach[1](8)."), "true\n");
    int before = compiles();
    EXPECT_OUTPUT(ask(session, "?- Path[t](d),d<1e3,\nName(t, \"b\\\"c\") limit 10000000000."),
                  "2\t7\n");
    EXPECT_OUTPUT(ask(session, "?- Path[-4](d)."), "");
    EXPECT_OUTPUT(ask(session, "const long source = 2. ?- Path[3](d)."), "1.5\n");
    EXPECT_OUTPUT(command(session, "set source 3"), "");
    EXPECT_OUTPUT(ask(session, "?- Path[4](d)."), "6\n");
    EXPECT_OUTPUT(command(session, "load Edge %s", scratch_file("more.txt", "8 99 1\n")), "");
    EXPECT_OUTPUT(ask(session, "?- Reach[2](99)."), "true\n");
    CU_ASSERT(before > 0 && compiles() == before);
    session_close(session);
    count_compiles(false);
}

static void a_lifted_literal_means_what_it_does_in_run(void)
{
    static const char rules[] = "const float cut = 0.1. const double wide = 0.1. F[int k](float x, "
                                "double y). F(1, 0.1, 0.1). F(2, 2.5, 2.5). F(-3, 16777217, 3)."
                                "R[k](x) :- F(k, x, _); :- R[j](x), F(k, _, _), k > j.";
    static const char queries[] =
        "?- F(k, x, _), x > 0.1. ?- F(k, 0.1, 0.1). ?- F(k, x, _), 0.1 != x. ?- F(k, x, _), x <= "
        "(0.1). ?- R[k](0.1). ?- F(k, x, y), x == wide."
        "?- F(k, cut, _). ?- F(k, 16777216, 3). ?- F(k, x, _), z = x * 0.1. ?- F(k, x, _), z = "
        "0.1, x == z. ?- F(-3, x, _), z = -0.0, q = 7 / -2."
        "?- F(k, _, _), z = k * 3000000000. ?- F(4294967297, x, _). ?- F(1.0, x, _). ?- F(k, x, "
        "_), x = -0.1 + 0.2.";
    S2bspSession *session = session_open("");
    Outcome fresh = run("s2bsp run %s", scratch_file("literals.sl", text("%s%s", rules, queries)));
    EXPECT(fresh.status == 0, "%s", fresh.err);
    EXPECT_OUTPUT(ask(session, "%s%s", rules, queries), fresh.out);
    session_close(session);
}

static Outcome read_edited(S2bspSession *session, const char *name, const char *rules)
{
    return command(session, "read %s", scratch_file(name, rules));
}

static void editing_a_file_gives_what_a_fresh_run_would(void)
{
    S2bspSession *session = session_open("");
    EXPECT_OUTPUT(
        read_edited(session, "a.sl", "M(int x) multiset. E[int a](int b). const int k = 1."), "");
    EXPECT_OUTPUT(read_edited(session, "b.sl", "M(int x) multiset. M(1). M(1)."), "");
    EXPECT_OUTPUT(command(session, "load E %s", scratch_file("titled.csv", "a,b,c\n1,2,3\n")), "");
    EXPECT_OUTPUT(command(session, "set k 2"), "");
    EXPECT_OUTPUT(read_edited(session, "a.sl",
                              "E[int a](int c). const int k = 1. ?- M(x). ?- E(a, c), z = k."),
                  "# M\n1\n1\n# E\n1\t3\t2\n");
    EXPECT_OUTPUT(
        read_edited(session, "a.sl", "E[int a](int c). const int k = 3. ?- E(_, _), z = k."),
        "3\n");
    EXPECT_OUTPUT(read_edited(session, "a.sl", ""), "");
    EXPECT_FAILURE(read_edited(session, "a.sl", "E[int a](int c). ?- E(a, c)."), S2BSP_ERROR,
                   "give it an input");
    session_close(session);
}

static int calls_for(S2bspSession *session, const char *query, const char *expected)
{
    const char *log = scratch_file("calls", "");
    EXPECT_OUTPUT(ask(session, "%s", query), expected);
    return (int)strlen(read_file(log));
}

static const char *logging_function(int factor)
{
    return scratch_file("logged.c", text("#include <stdint.h>\n#include <stdio.h>\n"
                                         "int64_t logged(int64_t x) { FILE *f = fopen(\"%s\", "
                                         "\"a\"); fputc('.', f); fclose(f); return %d * x; }\n",
                                         scratch_path("calls"), factor));
}

static void a_result_is_kept_until_something_under_it_changes(void)
{
    S2bspSession *session = session_open("-t 2");
    EXPECT_OUTPUT(ask(session,
                      "include \"%s\". function long logged(long x). const long more = 0. const "
                      "long other = 0.\n"
                      "N(1). N(2). T[x](y) :- N(x), y = $logged(x) + more.",
                      logging_function(10)),
                  "");
    CU_ASSERT(calls_for(session, "?- T[x](y).", "1\t10\n2\t20\n") > 0);
    CU_ASSERT_EQUAL(calls_for(session, "?- T[2](y).", "20\n"), 0);
    CU_ASSERT_EQUAL(calls_for(session, "S($sum(y)) :- T[_](y). ?- S(s).", "30\n"), 0);
    CU_ASSERT_EQUAL(
        calls_for(session, "const long other = 1. U(7). ?- T[x](y), y > 10.", "2\t20\n"), 0);
    CU_ASSERT(calls_for(session, "const long more = 1. ?- S(s).", "32\n") > 0);
    CU_ASSERT_EQUAL(calls_for(session, "?- S(s).", "32\n"), 0);
    CU_ASSERT(calls_for(session, "N(3). ?- S(s).", "63\n") > 0);
    CU_ASSERT(calls_for(session, "T[9](100). ?- S(s).", "163\n") > 0);
    logging_function(100);
    CU_ASSERT(calls_for(session, "?- S(s).", "703\n") > 0);
    EXPECT_FAILURE(command(session, "drop logged.c"), S2BSP_ERROR, "no C file defines 'logged'");
    EXPECT_OUTPUT(command(session, "drop T logged logged.c"), "");
    session_close(session);
}

static void files_that_rules_read_are_read_again(void)
{
    S2bspSession *session = session_open("");
    EXPECT_OUTPUT(
        ask(session, "Line(l) :- l = $read(\"%s\"). ?- Line(l).", scratch_file("lines", "a\n")),
        "a\n");
    scratch_file("lines", "b\n");
    EXPECT_OUTPUT(ask(session, "?- Line(l)."), "b\n");
    EXPECT_FAILURE(command(session, "save Line %s", scratch_path("lines")), S2BSP_MISUSE,
                   "would overwrite a file of $read");
    session_close(session);
}

static void a_round_is_kept_by_its_value(void)
{
    S2bspSession *session = session_open("-t 2");
    EXPECT_OUTPUT(ask(session, "const int k = 1. H[int v](int i:iter, long h). H(1, 0, 1). H[v](i "
                               "+ 1, 2 * h) :- H[v](i, h), i < 9."),
                  "");
    for (int round = 3; round < 6; round++) {
        EXPECT_OUTPUT(ask(session, "?- H[v](%d, h).", round), text("1\t%d\n", 1 << round));
        EXPECT_OUTPUT(ask(session, "const int k = %d. ?- H[_](k + 1, h).", round),
                      text("%d\n", 2 << round));
    }
    EXPECT_OUTPUT(ask(session, "?- H[_](i, h), i > 7."), "8\t256\n9\t512\n");
    EXPECT_OUTPUT(ask(session, "?- H[v](2, h)."), "1\t4\n");
    session_close(session);
}

static void a_text_is_added_whole_or_not_at_all(void)
{
    S2bspSession *session = session_open("");
    EXPECT_OUTPUT(ask(session, "A(1). B(int x). B(x) :- A(x)."), "");
    EXPECT_FAILURE(ask(session, "A(2).\n  C(x) :- A(y)."), S2BSP_ERROR, "<text>:2:5: error");
    EXPECT_FAILURE(ask(session, "A(3). A(2.5)."), S2BSP_ERROR, "<text>:1:");
    EXPECT_FAILURE(ask(session, "B(long x)."), S2BSP_ERROR, "B is declared twice");
    EXPECT_OUTPUT(ask(session, "B( int x ). ?- B(x). ?- A(2)."), "# B\n1\n# A\nfalse\n");
    EXPECT_FAILURE(ask(session, "\n?- B(x),   y = 100000 / (x - 1)."), S2BSP_ERROR,
                   "<text>:2:16: error: division by zero");
    session_close(session);
}

static void rows_are_loaded_again_when_equal_ones_come_to_count(void)
{
    S2bspSession *session = session_open("-t 2");
    const char *path = scratch_file("twice.txt", "1 5\n1 5\n");
    EXPECT_OUTPUT(ask(session, "T[int k](long n). U[int k](long n)."), "");
    EXPECT_OUTPUT(command(session, "load T %s", path), "");
    EXPECT_OUTPUT(command(session, "load U %s", path), "");
    EXPECT_OUTPUT(ask(session, "?- T[k](n)."), "1\t5\n");
    EXPECT_OUTPUT(ask(session, "T[k]($sum(n)) :- k = 1, n = 1. ?- T[k](n)."), "1\t11\n");
    scratch_file("twice.txt", "2 2\n");
    EXPECT_FAILURE(ask(session, "U[k]($sum(n)) :- k = 1, n = 1. ?- U[k](n)."), S2BSP_ERROR,
                   "twice.txt is not as it was");
    EXPECT_OUTPUT(command(session, "load U %s", path), "");
    EXPECT_OUTPUT(ask(session, "?- U[k](n)."), "1\t1\n2\t2\n");
    session_close(session);
}

CU_TestInfo session_tests[] = {TEST(each_source_gets_its_own_distances),
                               TEST(programs_share_one_graph),
                               TEST(literals_and_constants_need_no_compiler),
                               TEST(a_result_is_kept_until_something_under_it_changes),
                               TEST(files_that_rules_read_are_read_again),
                               TEST(a_round_is_kept_by_its_value),
                               TEST(a_lifted_literal_means_what_it_does_in_run),
                               TEST(editing_a_file_gives_what_a_fresh_run_would),
                               TEST(a_text_is_added_whole_or_not_at_all),
                               TEST(rows_are_loaded_again_when_equal_ones_come_to_count),
                               CU_TEST_INFO_NULL};
