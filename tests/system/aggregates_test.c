/* Several aggregates in one table, and aggregates in a body. The golden files have their answers.
 */
#include "tests/support/graphs.h"
#include "tests/support/sessions.h"

#include <string.h>

enum { VERTICES = 300, ARCS = 3000 };

static const char graph[] = "Edge[long s]((long t)).\nNode[v] :- Edge[v](_); :- Edge[_](v).\n";

static const struct {
    const char *in_short, *by_hand, *query;
} pairs[] = {
    {"T[v](n) :- Node[v], n = $count(u : Edge[v](u)).",
     "T[v]($sum(0)) :- Node[v]. T[v]($sum(1)) :- Edge[v](_).", "T[v](n)"},
    {"T[v](n) :- Node[v], v mod 100 == 0, n = $count(w : Edge[v](u), Edge[u](w)).",
     "Q[v] :- Node[v], v mod 100 == 0. T[v](0) :- Q[v]. T[v]($count(w)) :- Q[v], Edge[v](u), "
     "Edge[u](w).",
     "T[v](n)"},
    {"T[a](b, n) :- Edge[a](b), n = $count(c : Edge[a](c), Edge[b](c)).",
     "T[a](b, 0) :- Edge[a](b). T[a](b, $sum(1)) :- Edge[a](b), Edge[a](c), Edge[b](c).",
     "T[a](b, n)"},
    {"T(long v, int i:iter, double r). T[v](0, 1.0) :- Node[v]. D[v]($max(2.0)) :- Node[v]. "
     "T[v](i + 1, r) :- T[v](i, _), i < 4, r = 1 + $sum(x / d : T[u](i, x), D[u](d), Edge[u](v)).",
     "T(long v, int i:iter, double r). T[v](0, 1.0) :- Node[v]. "
     "T[v](i + 1, $sum(r)) :- T[v](i, _), i < 4, r = 1.0; :- T[u](i, x), i < 4, Edge[u](v), r = x "
     "/ 2.",
     "T[v](4, r)"},
    {"T[v]($min(u), $max(u), $count()) :- Edge[v](u).",
     "A[v]($min(u)) :- Edge[v](u). B[v]($max(u)) :- Edge[v](u). C[v]($sum(1)) :- Edge[v](_). "
     "T[v](a, b, c) :- A[v](a), B[v](b), C[v](c).",
     "T[v](a, b, c)"},
};

static const char *random_edges(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int i = 0; i < ARCS; i++) {
        int from = g_rand_int_range(random, 0, VERTICES);
        g_string_append_printf(lines, "%d %d\n", from, g_rand_int_range(random, 0, VERTICES));
    }
    return scratch_file("edges.txt", lines->str);
}

static Outcome run_rules(const char *rules, const char *query, const char *options)
{
    const char *program = scratch_file("pair.sl", text("%s%s\n?- %s.\n", graph, rules, query));
    return run("S2BSP_CFLAGS=-O0 s2bsp run %s -i Edge=%s %s", program, random_edges(), options);
}

/* The short form may send each row of its result once more, from the aggregate to the head. And
 * it may derive all of Node, at two messages a vertex, where the other reads Node only once. */
static void they_do_the_work_of_rules_by_hand(void)
{
    const char *stats = scratch_path("stats.json"), *options = text("-n 1 --stats %s", stats);
    for (size_t i = 0; i < G_N_ELEMENTS(pairs); i++) {
        Outcome expected = run_rules(pairs[i].by_hand, pairs[i].query, options);
        double by_hand = statistic(stats, "messages");
        CU_ASSERT(!expected.status && *expected.out);
        EXPECT_OUTPUT(run_rules(pairs[i].in_short, pairs[i].query, options), expected.out);
        EXPECT(statistic(stats, "messages") <= 2 * by_hand + 2 * VERTICES,
               "%s\nsends %.0f messages, and not %.0f", pairs[i].in_short,
               statistic(stats, "messages"), by_hand);
        EXPECT_OUTPUT(run_rules(pairs[i].in_short, pairs[i].query, "-n 3 --no-optimize"),
                      expected.out);
    }
}

static char *rows_of(const char *output)
{
    g_autoptr(GRegex) headings = g_regex_new("^# .*\n", G_REGEX_MULTILINE, 0, NULL);
    return keep(g_regex_replace_literal(headings, output, -1, 0, "", 0, NULL));
}

static void their_expansions_print_as_valid_rules(void)
{
    static const char *const names[] = {"several_aggregates", "body_aggregates",
                                        "body_aggregates_in_cycles"};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        const char *stem = text("tests/golden/run/%s", names[i]);
        Outcome printed = run("s2bsp translate --rewritten %s.sl", stem);
        Outcome outcome =
            run("S2BSP_CFLAGS=-O0 s2bsp run %s", scratch_file("printed.sl", printed.out));
        outcome.out = rows_of(outcome.out);
        EXPECT_OUTPUT(outcome, rows_of(read_file(text("%s.out", stem))));
        CU_ASSERT(strstr(run("s2bsp explain %s.sl", stem).out, "Epoch 1") != NULL);
    }
}

static Outcome in_shell(const char *lines)
{
    return run_with_stdin(scratch_file("script", lines), "s2bsp shell");
}

static void the_shell_follows_tables_inside_aggregates(void)
{
    EXPECT_OUTPUT(in_shell("N(1). N(2). E(1, 2). E(1, 5). Bad(9).\n"
                           "D[v](n) :- N[v], n = $count(u : E[v](u), !Bad[u]).\n"
                           "?- D[v](n).\nBad(5).\n?- D[v](n).\n"
                           "?- N[v], n = $sum(u : E[v](u), u > 2).\n"),
                  "1\t2\n2\t0\n1\t1\n2\t0\n1\t5\n2\t0\n");
}

static void several_aggregates_take_no_input(void)
{
    static const char rule[] = "E(1, 2). S[v]($min(u), $max(u)) :- E[v](u).\n",
                      refusal[] = "S has several aggregates, so it takes no input";
    const char *rows = scratch_file("rows.txt", "1 0 9\n");
    EXPECT_ERROR(
        run("s2bsp run %s -i S=%s", scratch_file("s.sl", text("%s?- S[v](a, b).", rule)), rows), 2,
        refusal);
    EXPECT_FAILURE(in_shell(text("%s.load S %s\n", rule, rows)), 1, refusal);
    EXPECT_FAILURE(
        in_shell(text("S(int v, int a, int b).\n.load S %s\n%s?- S[v](a, b).\n", rows, rule)), 1,
        refusal);
}

CU_TestInfo aggregates_tests[] = {TEST(they_do_the_work_of_rules_by_hand),
                                  TEST(their_expansions_print_as_valid_rules),
                                  TEST(the_shell_follows_tables_inside_aggregates),
                                  TEST(several_aggregates_take_no_input), CU_TEST_INFO_NULL};
