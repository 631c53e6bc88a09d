/* What a beginner meets: the generated C, and the messages for first slips. */
#include "tests/support/test.h"

#include <string.h>

#define TOWNS "examples/sssp.sl -i Edge=examples/towns.txt"

static int count_lines(const char *code)
{
    int count = 0;
    for (; *code; code++)
        count += *code == '\n';
    return count;
}

static void pagerank_reads_as_a_vertex_program(void)
{
    const char *code = run("s2bsp translate examples/pagerank.sl").out;
    EXPECT(count_lines(code) <= 250, "%d lines", count_lines(code));
    EXPECT(strstr(code, "void Rank_compute(") && strstr(code, "while (vrt_next_round("), "%s",
           code);
    EXPECT(!g_regex_match_simple("_now|_seeds|_due|\\$round|vrt_has\\(db->(Node|Rank)", code, 0, 0),
           "%s", code);
    CU_ASSERT(strstr(code, "void evaluate_rules(") < strstr(code, "void declare_tables("));
}

/* Those that are neither blank nor comments, with the lines of what it imports. */
static int count_rule_lines(const char *name)
{
    g_auto(GStrv) lines = g_strsplit(read_file(text("library/%s.sl", name)), "\n", -1);
    int count = 0;
    for (char **line = lines; *line; line++) {
        count += *g_strstrip(*line) && !g_str_has_prefix(*line, "//");
        if (g_str_has_prefix(*line, "import ")) {
            const char *module = *line + strlen("import ");
            count += count_rule_lines(text("%.*s", (int)strcspn(module, "("), module));
        }
    }
    return count;
}

static void the_library_takes_few_lines_of_c_for_each_of_rules(void)
{
    char **paths = files_in("library", ".sl");
    CU_ASSERT(*paths != NULL);
    for (; *paths; paths++) {
        const char *name = keep(g_path_get_basename(text("%.*s", (int)strlen(*paths) - 3, *paths)));
        int lines = count_lines(run("s2bsp translate %s", name).out);
        EXPECT(lines > 0 && lines <= 25 * count_rule_lines(name), "%s: %d lines", name, lines);
    }
}

static void no_test_is_always_true(void)
{
    const char *code = run("s2bsp translate eigenvector").out,
               *ends = "vrt_has(db->X_ends_everywhere.table", *first = strstr(code, ends);
    EXPECT(strstr(code, "Error_before") && !strstr(code, "vrt_subtract(i, 1"), "%s", code);
    CU_ASSERT(strstr(run("s2bsp explain louvain").out, "Link_now") == NULL);
    EXPECT(first && !strstr(first + 1, ends), "%s", code);
}

static void no_name_is_a_bare_number(void)
{
    for (char **path = files_in("library", ".sl"); *path; path++) {
        Outcome outcome = run("s2bsp translate --queries-only %s", *path);
        EXPECT(!outcome.status &&
                   !g_regex_match_simple("[.*]column\\d|\\b(ids|names)_\\d", outcome.out, 0, 0),
               "%s: %s", *path, outcome.err);
    }
}

static void a_rewrite_is_explained_above_its_rule(void)
{
    const char *code = run("s2bsp translate label_propagation").out;
    EXPECT(g_regex_match_simple("/\\*[^/]*is filtered once[^/]*\\*/\nstatic", code, 0, 0), "%s",
           code);
}

/* Sum is 1 + 2 in round 0. Each round doubles, and round 1 is also given 5 and a new vertex. */
static void built_loops_read_and_write_any_round(void)
{
    const char *program = scratch_file(
        "doubling.sl", "Start[long v](double x).\nX[long v](int i:iter, double x).\n"
                       "Sum(int i:iter, double x).\nX[v](0, x) :- Start[v](x).\n"
                       "Sum(i, $sum(x)) :- X[_](i, x).\n"
                       "X[v](i + 1, $sum(y)) :- X[v](i, x), Sum(i, _), i < 2, y = 2 * x.\n"
                       "?- X[v](2, x).\n");
    const char *built = scratch_path("doubling"),
               *given =
                   text("-i Start=%s -i X=%s -i Sum=%s", scratch_file("start.txt", "1 1\n2 2\n"),
                        scratch_file("x.txt", "1 1 5\n3 1 1\n4 7 9\n"),
                        scratch_file("sum.txt", "2 100\n"));
    CU_ASSERT_PTR_NOT_NULL(strstr(run("s2bsp translate %s", program).out, "vrt_rounds_out("));
    EXPECT_OUTPUT(run("s2bsp build %s -o %s", program, built), "");
    const char *const ways[] = {"-n 1", "-n 3", "-t 2"}, *sums = scratch_path("sums.txt"),
                      *expected = "0\t3\n1\t12\n2\t124\n7\t9\n";
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++) {
        EXPECT_OUTPUT(run("%s %s %s -o Sum=%s", built, given, ways[i], sums),
                      "1\t14\n2\t8\n3\t2\n");
        CU_ASSERT_STRING_EQUAL(read_file(sums), expected);
    }
    for (int stop = 1; stop <= 12; stop++) {
        const char *saving = text("%s --checkpoint %s --checkpoint-every 0", given,
                                  scratch_path(text("rounds-%d", stop)));
        run("S2BSP_STOP_AFTER=%d %s %s -t 2%s", stop, built, saving,
            stop % 4 ? text(" -o Sum=%s", sums) : "");
        EXPECT_OUTPUT(run("%s %s --resume -t 3 -o Sum=%s", built, saving, sums),
                      "1\t14\n2\t8\n3\t2\n");
        EXPECT(g_str_equal(read_file(sums), expected), "after %d: %s", stop, read_file(sums));
    }
}

static void queries_only_refuses_what_it_left_out(void)
{
    const char *program =
        scratch_file("one.sl", "Edge[long s]((long t)).\nReach[s](t) :- Edge[s](t); "
                               ":- Reach[s](m), Edge[m](t).\n?- Reach[1](t).\n");
    const char *built = scratch_path("one"), *edges = scratch_file("two.txt", "1 2\n2 3\n4 1\n");
    EXPECT_OUTPUT(run("s2bsp build %s --queries-only -o %s", program, built), "");
    EXPECT_OUTPUT(run("%s -i Edge=%s", built, edges), "2\n3\n");
    EXPECT_ERROR(run("%s -i Edge=%s -o Reach=-", built, edges), 2, "without --queries-only");
}

static void expect_cure(const char *rules, const char *cure)
{
    Outcome outcome = run("s2bsp check %s", scratch_file("slip.sl", rules));
    EXPECT(outcome.status == 1 && strstr(outcome.err, cure), "%s: %s", rules, outcome.err);
}

static void slips_are_told_their_cure(void)
{
    EXPECT_ERROR(run("s2bsp run " TOWNS " -np 3"), 2, "as -n 3");
    EXPECT_ERROR(run("s2bsp run " TOWNS " --undirected"), 2, "as in --undirected Edge");
    EXPECT_ERROR(run("s2bsp run --undirected " TOWNS), 2, "as in --undirected Edge");
    EXPECT_ERROR(run("s2bsp run examples/sssp.sl --undirected -i Edge=examples/towns.txt"), 2,
                 "as in --undirected Edge");
    expect_cure("parent(ann, bob).\n", "in quotes, as \"ann\"");
    expect_cure("A(1).\nN($count(*)) :- A(_).\n", "write $count() to count the matches");
    scratch_file("other.sl", "A(1). // done;\n");
    expect_cure("include \"other.sl\".\n?- A(x).\n", "write import \"other.sl\".");
    Outcome lost = run("s2bsp run " TOWNS " -D source=99 -n 2");
    EXPECT(!lost.status && g_str_equal(lost.out, "99\t0\n") &&
               g_str_equal(lost.err, "s2bsp: note: source is 99, which is in no edge; choose "
                                     "another with -D source=VERTEX\n"),
           "%s%s", lost.out, lost.err);
    for (int source = 1; source <= 10; source++)
        CU_ASSERT_STRING_EQUAL(run("s2bsp run " TOWNS " -D source=%d -t 3", source).err, "");
}

static void c_may_be_kept_in_a_file_of_any_name(void)
{
    scratch_file("code.sl", "int64_t sign(int64_t x) { return x<0?-1:-(-1); } // Not rules.\n");
    EXPECT_OUTPUT(run("s2bsp run %s", scratch_file("signs.sl", "include \"code.sl\".\n"
                                                               "function long sign(long).\n"
                                                               "A(x) :- x = $sign(-5).\n?- A(x).")),
                  "-1\n");
}

CU_TestInfo teaching_tests[] = {TEST(pagerank_reads_as_a_vertex_program),
                                TEST(the_library_takes_few_lines_of_c_for_each_of_rules),
                                TEST(no_test_is_always_true),
                                TEST(no_name_is_a_bare_number),
                                TEST(a_rewrite_is_explained_above_its_rule),
                                TEST(built_loops_read_and_write_any_round),
                                TEST(queries_only_refuses_what_it_left_out),
                                TEST(slips_are_told_their_cure),
                                TEST(c_may_be_kept_in_a_file_of_any_name),
                                CU_TEST_INFO_NULL};
