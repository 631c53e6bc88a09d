/* The translator's plans and limits. */
#include "tests/support/test.h"
#include "translator/translator.h"

#include <string.h>

#define EDGE "E[long s](long t). "

/* The output if there is one, otherwise the messages. */
static const char *translated(const char *program, TranslateGoal goal)
{
    Translation translation = translate_text("test.sl", program, strlen(program), goal);
    keep(translation.output);
    keep(translation.messages);
    g_strfreev(translation.included);
    return translation.output ? translation.output : translation.messages;
}

static int count_in(const char *haystack, const char *needle)
{
    int count = 0;
    for (const char *at = haystack; (at = strstr(at, needle)); at++)
        count++;
    return count;
}

static void expect_in_plan(const char *program, const char *part, int times)
{
    const char *plan = translated(program, TRANSLATE_PLAN);
    EXPECT(count_in(plan, part) == times, "expected '%s' %d times in:\n%s", part, times, plan);
}

static void hops_carry_only_live_variables(void)
{
    const char *program = EDGE "G[long s](long t). H[long s](long t). "
                               "F[a](d) :- E[a](b), G[b](c), H[c](d).";
    expect_in_plan(program, "send (a) to vertex b", 1);
    expect_in_plan(program, "send (a) to vertex c", 1);
    expect_in_plan(EDGE "F[a](c) :- E[a](b), E[a](c), b < c.", "send", 0);
}

static void independent_rules_share_an_epoch(void)
{
    expect_in_plan(EDGE "A[s] :- E[s](_). B[t] :- E[_](t).", "epoch", 1);
    expect_in_plan(EDGE "A[s] :- E[_](s). B[t] :- A[s], E[s](t).", "epoch", 2);
}

static void joins_off_the_key_use_one_copy(void)
{
    const char *closure = EDGE "T[a](b) :- E[a](b); :- T[a](m), T[m](b), a != b.";
    expect_in_plan(EDGE "A[a](c) :- E[a](b), E[c](b). B[c] :- E[1](b), E[c](b).", "table E_by_t",
                   1);
    expect_in_plan(closure, "table T_by_b: growing pairs", 1);
    expect_in_plan(closure, "send", 0);
    expect_in_plan(EDGE "N($sum(1)) :- E[_](_). A[s](n) :- N(n), E[s](_).", "on every rank", 1);
}

static void gathering_fetches_at_most_one_table(void)
{
    expect_in_plan(EDGE "T[a](b, $sum(1)) :- E[a](m), E[m](b).", "table E_near", 1);
    expect_in_plan(EDGE "F[long s](long t). T[a](b, $sum(1)) :- F[c](p), E[c](a), E[p](b).",
                   "_near", 0);
}

static void triangles_are_intersections_however_they_are_written(void)
{
    static const char *const bodies[] = {"E[a](b), E[b](c), E[a](c)", "E[a](b), E[a](c), E[b](c)",
                                         "E[a](b), E[b](c), E[c](a)",
                                         "E[a](b), a < b, E[b](c), b < c, E[a](c)"};
    for (size_t i = 0; i < G_N_ELEMENTS(bodies); i++) {
        const char *triangles = text(EDGE "T[a](b, c) :- %s.", bodies[i]);
        expect_in_plan(triangles, "send", 0);
        expect_in_plan(triangles, "near(b, c) that is also in E", 1);
    }
    expect_in_plan(EDGE "N($sum(1)) :- E[a](b), E[b](c), E[a](c).", "count each E_near(b, c) that",
                   1);
    expect_in_plan(
        "E[long s](long t, double w). N($sum(1)) :- E[a](b, _), E[b](c, _), b < c, E[a](c, _).",
        "count each E_where_near(b, c", 1);
    expect_in_plan(EDGE "T[a](c) :- E[a](b), E[b](c), !E[a](c).", "E(a, c), by marks", 1);
    expect_in_plan(EDGE "T[a](c) :- E[a](b), E[b](c).", "E_near", 0);
}

static void what_ignores_the_edge_is_hoisted_and_fanned_out(void)
{
    const char *level = EDGE "L[1](0). L[t]($min(d)) :- L[s](d1), E[s](t), d = d1 + 1.";
    expect_in_plan(level,
                   "if there is E(s, t)\n    let d = d1 + 1\n    for each E(s, t), all at once", 1);
    expect_in_plan(EDGE "D[s]($sum(1)) :- E[s](_). R[t]($sum(r)) :- E[s](t), D[s](d), r = 1.0 / d.",
                   "all at once", 1);
    expect_in_plan(EDGE "L[1](0). L[t]($min(d)) :- L[s](d1), E[s](t), d = d1 + t.", "all at once",
                   0);
    expect_in_plan(EDGE "R[long v](int i:iter, double r). R[1](0, 1.0). R[v](i + 1, $sum(r)) :- "
                        "E[v](u), R[u](i, r), i < 9.",
                   "for each E_by_t(u, v), all at once", 1);
    expect_in_plan(EDGE "D[s]($sum(1)) :- E[s](_).", "count each", 1);
    expect_in_plan(EDGE "N[t] :- E[_](t).", "in column t of E", 1);
    expect_in_plan(EDGE "N[t]($sum(1)) :- E[_](t).", "in column t of E", 0);
}

static void only_values_that_pass_unchanged_merge(void)
{
    const char *along = EDGE "C[v]($max(v)) :- E[v](_). C[v]($max(c)) :- C[u](c), E[u](v)";
    expect_in_plan(text("%s.", along), "merge vertices along E if it is symmetric\n", 1);
    expect_in_plan(text("%s; :- C[u](c), E[v](u).", along), "merge vertices along E\n", 1);
    expect_in_plan(text("%s, c > 5.", along), "merge", 0);
    expect_in_plan(text("%s, u != v.", along), "merge vertices along E if", 1);
    expect_in_plan(text("%s, u < v.", along), "merge vertices along E_where if", 1);
    expect_in_plan(text("%s; :- C[u](b), E[v](u), c = b - 1.", along), "merge", 0);
}

static const char *repeated(const char *before, const char *after, int count)
{
    GString *all = g_string_new(NULL);
    for (int i = 0; i < count; i++)
        g_string_append_printf(all, after ? "%s%d%s" : "%s", before, i, after);
    return keep(g_string_free(all, FALSE));
}

static void expect_limit(const char *program, const char *limit)
{
    const char *messages = translated(program, TRANSLATE_C);
    EXPECT(strstr(messages, text("limit of %s", limit)) && strlen(messages) < 20000, "%.500s",
           messages);
}

static void programs_past_a_limit_are_refused(void)
{
    expect_limit(text("A(%s1).", repeated("(", NULL, 500000)), "100 levels");
    expect_limit(text("A(%s1).", repeated("-", NULL, 500000)), "100 levels");
    expect_limit(text("A(1%s).", repeated("+1", NULL, 500000)), "100 levels");
    expect_limit(text("A(int x, %sint y).", repeated("(", NULL, 500000)), "100 levels");
    expect_limit(text("A(%s1).", repeated("1, ", NULL, 64)), "64 arguments");
    expect_limit(text("A(1) :- %sB(1).", repeated("B(1), ", NULL, 64)), "64 parts");
    expect_limit(repeated("T", "(1). ", 1001), "1000 tables");
    expect_limit(repeated("T", "(int x). ", 1001), "1000 tables");
    expect_limit(repeated("A(1) :- B(1). ", NULL, 2001), "2000 rules");
    expect_limit(text("%s(1).", repeated("A", NULL, 201)), "200 letters");
    expect_limit(repeated("     ", NULL, 1 << 20), "4 MB");
    expect_limit(text("A(1,1,1,1). B(1) :- %sA(1,1,1,1).", repeated("A(1,1,1,1), ", NULL, 60)),
                 "200 variables");
}

static void programs_at_the_limits_translate(void)
{
    const char *programs[] = {
        text("A(%s1%s).", repeated("(", NULL, 99), repeated(")", NULL, 99)),
        text("A(%s1).", repeated("1, ", NULL, 63)),
        text(EDGE "A(1) :- %sE(1, _).", repeated("E(x", ", _), ", 63)),
        repeated("A(", "). ", 50000),
    };
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++)
        EXPECT(strstr(translated(programs[i], TRANSLATE_C), "int main("), "%.200s", programs[i]);
}

CU_TestInfo translator_tests[] = {TEST(hops_carry_only_live_variables),
                                  TEST(independent_rules_share_an_epoch),
                                  TEST(joins_off_the_key_use_one_copy),
                                  TEST(gathering_fetches_at_most_one_table),
                                  TEST(triangles_are_intersections_however_they_are_written),
                                  TEST(what_ignores_the_edge_is_hoisted_and_fanned_out),
                                  TEST(only_values_that_pass_unchanged_merge),
                                  TEST(programs_past_a_limit_are_refused),
                                  TEST(programs_at_the_limits_translate),
                                  CU_TEST_INFO_NULL};
