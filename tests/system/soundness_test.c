/* Programs that a rewrite would get wrong if it went one step too far, with their right
 * answers. Rows come from files, since a table of a few facts is too small to be rewritten. */
#include "tests/support/test.h"

#define MUTUAL "P[x](y) :- B[x](y); :- D[x](a), Q[a](y).\nQ[x](y) :- B[x](a), P[a](y).\n?- P[1](y)."
#define PAIRS "A(int a, int b). B(int a, int b).\n"
#define DIST                         \
    "A[int s]((int t, double w)).\n" \
    "D[s](t, $min(d)) :- A[s](t, d); :- D[s](m, e), A[m](t, w), d = e + w.\n"
#define CLOSURE "A(int a, int b). B(int a).\nP[s](t) :- A[s](t); :- P[s](m), A[m](t).\n"
#define CHAIN "1 2\n2 3\n3 4\n5 4\n"
#define TENTHS "1 2 0.1\n2 3 0.2\n3 4 0.3\n"
#define LCM                                                                          \
    "include \"lcm.c\".\nmeet long lcm.\nA(int a, int b, int n). B(int b, int c).\n" \
    "S[c]($lcm(n)) :- A[_](b, n), B[b](c).\n?- S[c](x)."

typedef struct {
    const char *program, *a, *b, *expected; /* a and b are the rows of the tables A and B */
} Case;

static void expect_all(const Case *cases, size_t count)
{
    for (const Case *at = cases; at < cases + count; at++) {
        const char *command = text("s2bsp run %s%s%s", scratch_file("rules.sl", at->program),
                                   at->a ? text(" -i A=%s", scratch_file("a.txt", at->a)) : "",
                                   at->b ? text(" -i B=%s", scratch_file("b.txt", at->b)) : "");
        if (!EXPECT_OUTPUT(run("%s", command), at->expected) ||
            !EXPECT_OUTPUT(run("%s -n 1 -t 3", command), at->expected))
            EXPECT(false, "%s", at->program);
    }
}

static void negation_and_aggregates_stay_out_of_cycles(void)
{
    static const Case cases[] = {
        {PAIRS "N[x] :- A[x](y), A[y](_).\nD[x](a) :- A[x](a), !N[x].\n" MUTUAL, "1 2\n2 9\n",
         "2 3\n3 4\n", ""},
        {PAIRS "D[x]($count(y)) :- A[x](y).\n" MUTUAL, "1 1\n1 2\n", "2 3\n3 4\n", "4\n"},
        {"E(1, 2).\nX[v] :- v = 1; :- X[u], E[u](v).\nY[v] :- v = 1; :- Y[u], E[u](v).\n"
         "X2() :- X[2].\nY2() :- Y[2].\nP() :- X[1], !Y2().\nQ() :- Y[1], !X2().\n?- P().\n?- Q().",
         NULL, NULL, "# P\nfalse\n# Q\nfalse\n"},
    };
    expect_all(cases, G_N_ELEMENTS(cases));
}

/* From the left, 0.1 + 0.2 + 0.3 is a little more than 0.6. */
static void floating_values_compare_as_written(void)
{
    static const Case cases[] = {
        {DIST "?- D[s](4, 0.6).", TENTHS, NULL, ""},
        {DIST "Far[s] :- D[s](4, d), d > 0.6.\nAll[s] :- D[s](4, _).\n?- All[s].\n?- Far[s].",
         TENTHS, NULL, "# All\n1\n2\n3\n# Far\n1\n"},
        {DIST "?- D[s](4, d) orderby d desc limit 1.", TENTHS "0 4 0.6\n", NULL,
         "1\t0.6000000000000001\n"},
        {"A(double x).\nR(x) :- A(x), y = $sqrt(x), y == $sqrt(x).\n?- R(x).", "4\n-1\n", NULL,
         "4\n"},
        {"A(double x). B(double y).\nR(z) :- B(y), A(x), x = -y, z = 1.0 / x.\n?- R(z).", "0\n",
         "0\n", "inf\n"},
        {"A(double x).\nR(z) :- A(x), a = -x, b = x * 1.0, a == b, z = 1.0 / b.\n?- R(z).", "0\n",
         NULL, "inf\n"},
        {"A(float w). B(float x, double r).\nR(w) :- B(x, r), A(w), w + x >= r, w - x <= r.\n?- "
         "R(w).",
         "3e38\n1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n12\n13\n14\n15\n16\n17\n", "3e38 1e39\n",
         "3e+38\n"},
    };
    expect_all(cases, G_N_ELEMENTS(cases));
}

static void extreme_rows_raise_no_new_error(void)
{
    static const Case cases[] = {
        {LCM, "1 2 100003\n2 2 100019\n", "2 5\n", "5\t10002200057\n"},
        {LCM, "1 2 6\n1 3 0\n2 3 0\n", "2 5\n", "5\t6\n"},
        {"A(int a, long n). B(int a, int b).\nS[b]($sum(1)) :- B[a](b), A[a](n), _i = $range(0, "
         "n).\n?- S[b](n).",
         "1 3\n2 900000000000000\n", "1 5\n", "5\t3\n"},
        {"A(int a, int b, long w). B(int b, int c).\nT[c]($sum(w * -1)) :- A[_](b, w), "
         "B[b](c).\n?- T[c](n).",
         "1 2 4611686018427387904\n2 2 4611686018427387904\n", "2 5\n",
         "5\t-9223372036854775808\n"},
        {"A(int a, int b). B(int a, int b, long w).\n"
         "D[s](t, $min(d)) :- B[s](t, d); :- D[s](m, e), A[m](t), d = e + 1.\n?- D[s](3, d).",
         "2 3\n", "1 2 5\n1 2 9223372036854775807\n", "1\t6\n"},
        {"A[long s]((long t)). B[int v].\nR[v] :- B[v], !A[_](v).\n?- R[v].", "1 4294967298\n1 3\n",
         "2\n3\n", "2\n"},
    };
    scratch_file("lcm.c", "int64_t lcm(int64_t a, int64_t b)\n{\n    int64_t x = a, y = b;\n"
                          "    for (int64_t rest; y; x = y, y = rest)\n        rest = x % y;\n"
                          "    return a / x * b;\n}\n");
    expect_all(cases, G_N_ELEMENTS(cases));
}

static void a_computed_key_keeps_its_guards(void)
{
    static const Case cases[] = {
        {"A(int a, int b). Q(5, 0). Q(5, 2).\nT[x](y) :- A[_](y), x = 10 / y.\n"
         "R(x, y) :- Q(x, y), T[x](y).\n?- R(x, y).",
         "1 2\n2 5\n", NULL, "5\t2\n"},
        {PAIRS "Q(5).\nT[x](y) :- B[x](y); :- T[1](y), A[_](y), x = 10 / y.\n"
               "R(x, y) :- Q(x), T[x](y).\n?- R(x, y).",
         "1 2\n", "1 0\n1 2\n", "5\t2\n"},
        {PAIRS "T[y](a) :- A[a](y).\nR[y] :- B[y](_), T[y](_), h = 10 / y, B[h](_).\n?- R[y].",
         "1 2\n", "0 0\n2 0\n5 0\n", "2\n"},
        {PAIRS "T[x](a) :- B[a](x), a > 0.\n"
               "R[x](a) :- A[x](_), T[x](a), h = x + 1, g = h / 2, A[g](_).\n?- R[x](a).",
         "2 0\n3 0\n2147483647 0\n", "1 3\n", "3\t1\n"},
        {PAIRS "T[x](a) :- B[a](x), a > 0.\n"
               "R[x](g) :- A[x](_), T[x](_), h = x + 1, g = $range(3, h), A[g](_).\n?- R[x](g).",
         "3 0\n2147483647 0\n", "1 3\n", "3\t3\n"},
    };
    expect_all(cases, G_N_ELEMENTS(cases));
}

static void a_rule_may_ask_two_things_of_one_closure(void)
{
    static const Case cases[] = {
        {CLOSURE "Q[s] :- P[s](t), B[t], P[1](s).\n?- Q[s].", CHAIN, "4\n", "2\n3\n"},
        {CLOSURE "Q[s] :- P[s](t), B[t], !P[s](3).\n?- Q[s].", CHAIN, "4\n", "3\n5\n"},
    };
    expect_all(cases, G_N_ELEMENTS(cases));
}

/* An executable is made before -i adds the one-way edge from 6 to 2. */
static void an_input_can_end_a_symmetry(void)
{
    const char *built = scratch_path("labels");
    const char *program =
        scratch_file("labels.sl", "E(int a, int b). V(1). V(2). V(5). V(6).\n"
                                  "S[a](b) :- E[a](b), a != b; :- E[b](a), a != b.\n"
                                  "C[v]($min(c)) :- V(v), c = v; :- C[u](c), S[u](v).\n"
                                  "N($sum(1)) :- S[_](_).\n?- C[v](c).\n?- N(n).");
    EXPECT_OUTPUT(run("s2bsp build %s -o %s", program, built), "");
    EXPECT_OUTPUT(run("%s -i E=%s -i S=%s", built, scratch_file("e.txt", "1 2\n5 6\n"),
                      scratch_file("s.txt", "6 2\n")),
                  "# C\n1\t1\n2\t1\n5\t5\n6\t5\n# N\n5\n");
}

CU_TestInfo soundness_tests[] = {TEST(negation_and_aggregates_stay_out_of_cycles),
                                 TEST(floating_values_compare_as_written),
                                 TEST(extreme_rows_raise_no_new_error),
                                 TEST(a_computed_key_keeps_its_guards),
                                 TEST(an_input_can_end_a_symmetry),
                                 TEST(a_rule_may_ask_two_things_of_one_closure),
                                 CU_TEST_INFO_NULL};
