/* What the optimiser makes of small programs, and what it must leave alone. The suite `wording`
 * checks its answers on random programs. */
#include "tests/support/graphs.h"
#include "translator/translator.h"

#include <stdio.h>
#include <string.h>

#define EDGES "E[long s]((long t, int w)).\n"
#define DIST \
    EDGES "D[s](t, $min(d)) :- E[s](_, _), t = s, d = 0; :- D[s](m, e), E[m](t, w), d = e + w.\n"
#define PATH EDGES "P[t]($min(d)) :- t = 1, d = 0; :- P[s](e), E[s](t, w), d = e + w.\n"
#define COUNTS                                                                                    \
    EDGES "L[t](r, $min(d)) :- E[t](_, _), r = t, d = 0; :- L[s](r, e), E[s](t, _), d = e + 1.\n" \
          "C[t](r, $sum(n)) :- L[t](r, 0), n = 1; :- C[s](r, n), L[s](r, d), E[s](t, _), "        \
          "L[t](r, d + 1).\n"

enum { VERTICES = 200, ARCS = 2400 };

static const char *translated(const char *program, TranslateGoal goal, const char *pass)
{
    Translation translation = translate_text_with("test.sl", program, strlen(program), goal,
                                                  (TranslateOptions){.pass = pass});
    const char *output = text("%s", translation.output ? translation.output : translation.messages);
    translation_free(&translation);
    return output;
}

static const char *command_for(const char *program)
{
    return text("S2BSP_CFLAGS='-O0 -Wall -Werror' s2bsp run %s -i E=%s --stats %s",
                scratch_file("rules.sl", program),
                random_graph_file(1, VERTICES, ARCS, WEIGHTS_WHOLE), scratch_path("stats.json"));
}

static double messages(void)
{
    return statistic(scratch_path("stats.json"), "messages");
}

static void each_pass_works_alone(void)
{
    static const char *const cases[][3] = {
        {"simplify", EDGES "C[v] :- E[u](x, _), E[u](_, _), v = x.\n?- C[v].", ":- E[u]("},
        {"inline", EDGES "L[a](b, w) :- E[b](a, w).\nN[a]($sum(1)) :- L[a](_, _).\n?- N[a](n).",
         "($sum(1)) :- E["},
        {"linearise", "E[long s]((long t)).\nA[a](b) :- E[a](b); :- A[a](m), A[m](b).\n?- A[a](b).",
         "A[a](m), E[m](b)"},
        {"demand", DIST "?- D[1](t, d).", ":- D_asked[m](e), E[m](t, w)"},
        {"turns", COUNTS "?- C[t](r, n).", "C_turn[s](i, n), L_turn[s](i, d), E[s](t, _)"},
        {"select",
         EDGES "C[v]($min(c)) :- E[v](_, _), c = v; :- C[u](c), E[u](v, w), w > 3.\n"
               "?- C[v](c).",
         "C[u](c), E_where[u](v)."},
        {"separate",
         "A(long a).\nB(long b).\nS(a, b) :- A(a), B(b), a mod 10 == b mod 10.\n"
         "?- S(a, b).",
         "S_side[key](b)"},
        {"split", EDGES "W[c]($sum(1)) :- E[a](b, _), E[b](c, _).\n?- W[c](n).",
         ":- W_part[b](total), E[b](c, _)."},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *alone = translated(cases[i][1], TRANSLATE_RULES, cases[i][0]);
        EXPECT(strstr(alone, cases[i][2]) &&
                   !g_str_equal(alone, translated(cases[i][1], TRANSLATE_RULES, "symmetry")),
               "%s: no '%s', or no change, in\n%s", cases[i][0], cases[i][2], alone);
    }
}

/* The first two widen `a` by an alias. The third makes a table of two sums, both named `total`. */
static void printed_rules_pass_the_checks(void)
{
    static const char *const programs[] = {
        "I(int a). L(long b).\nT(c) :- I(a), L(b), a = b, c = ($abs(a) + 1) mod 6.\n?- T(c).",
        "I(int a). L(long b).\nT(c) :- I(a), L(b), a = b, c = $range(0, a).\n?- T(c).",
        "A(int a, int b). B(long a, long b, long c). N(\"s\", \"t\").\n"
        "S(a, b, c, $sum(1)) :- B(a, b, c).\n"
        "T(s, $sum(a)) :- N(r, q), S(_, b, _, b), N(s, q), A(a, b).\n?- T(s, n).",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        const char *printed = translated(programs[i], TRANSLATE_RULES, NULL),
                   *again = translated(printed, TRANSLATE_RULES, NULL);
        EXPECT(!strstr(printed, "error: ") && !strstr(again, "error: "), "%s\n%s", printed, again);
    }
}

static void rewritten_rules_send_less_for_the_same_answer(void)
{
    static const struct {
        const char *program;
        double share;
    } cases[] = {
        {DIST "?- D[1](t, d).", 0.05},
        {DIST "?- D[s](1, d).", 0.05},
        {DIST "Ask(1, 7). Ask(2, 9).\nR(s, t, d) :- Ask(s, t), D[s](t, d).\n?- R(s, t, d).", 0.05},
        {DIST "Far[v] :- E[v](_, _), !D[1](v, _).\nM($max(d)) :- D[1](_, d).\n?- Far[v].\n?- M(d).",
         0.1},
        {DIST "Hub[v] :- E[v](_, 1).\nNear[t]($min(d)) :- D[s](t, d), Hub[s].\n?- Near[t](d).",
         0.05},
        {COUNTS "?- C[t](1, n).", 0.007},
        {PATH "?- P[1](d).", 0.1},
        {EDGES "R[1].\nR[t] :- R[s], E[s](t, _).\nExit[v] :- E[1](v, _).\nYes() :- R[v], "
               "Exit[v].\n?- Yes().",
         0.3},
        {EDGES "W[d]($sum(1)) :- E[a](b, _), E[b](c, _), E[c](d, _).\n?- W[d](n).", 0.1},
        {EDGES "A[a](b) :- E[a](b, w), w < 4; :- A[a](m), A[m](b).\n?- A[a](b).", 0.1},
        {EDGES "Out[a] :- E[a](b, _), E[b](c, _), E[c](_, 20).\n?- Out[a].", 0.3},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *command = command_for(cases[i].program);
        const char *expected = run("%s --no-optimize", command).out;
        double as_written = messages();
        EXPECT_OUTPUT(run("%s", command), expected);
        EXPECT(*expected && messages() < cases[i].share * as_written, "%s\n%.0f of %.0f messages",
               cases[i].program, messages(), as_written);
        EXPECT_OUTPUT(run("%s -n 1 -t 3", command), expected);
    }
}

/* Each reads the two searches in another way. */
static void lanes_in_turn_give_the_rows_as_written(void)
{
    static const char *const readers[] = {
        "?- C[t](r, n).",
        "S[t]($sum(n)) :- C[t](r, n), t != r.\n?- S[t](n).",
        "S[r]($max(n), t) :- C[t](r, n).\nAll($sum(n)) :- S[_](n, _).\n?- S[r](n, t).\n?- All(n).",
        "S[t]($count(n)) :- C[t](_, n).\nA($avg(n)) :- C[1](_, n).\n?- S[t](n).\n?- A(n).",
        "M($max(d)) :- L[_](_, d).\nS[t]($sum(n)) :- M(d), L[t](r, d), C[t](r, n).\n?- S[t](n).",
        "S(r) :- E[r](_, 1), !C[7](r, 1).\nT(t) :- E[t](_, 2), !C[t](_, 30).\n?- S(r).\n?- T(t).",
        "S[t]($sum(n * m)) :- C[t](r, n), C[t](q, m), r + q == 9.\n?- S[t](n).",
        "C[3](1000, 5).\nL[3](1000, 1).\nS[r]($sum(n)) :- C[_](r, n).\n?- S[r](n).",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(readers); i++) {
        const char *program = text("%s%s", COUNTS, readers[i]), *command = command_for(program);
        const char *expected = run("%s --no-optimize", command).out,
                   *rewritten = translated(program, TRANSLATE_RULES, NULL);
        EXPECT(*expected && strstr(rewritten, "L_turn"), "no rows, or no turns, in\n%s", rewritten);
        EXPECT_OUTPUT(run("%s -n 1 -t 3", command), expected);
        if (!strchr(expected, '#'))
            EXPECT_OUTPUT(run("%s", command_for(rewritten)), expected);
    }
}

/* On a ring every lane reaches all vertices, so none is left to the rest. */
static void turns_go_on_while_the_lanes_are_large(void)
{
    static const char rules[] =
        "E[v]((v + 1) mod 1200) :- v = $range(0, 1200).\n"
        "L[t](r, $min(d)) :- t = $range(0, 9), r = t, d = 0; :- L[s](r, e), E[s](t), d = e + 1.\n"
        "C[t](r, $sum(n)) :- L[t](r, 0), n = 1; :- C[s](r, n), L[s](r, d), E[s](t), L[t](r, d + "
        "1).\n"
        "N($sum(n)) :- C[_](_, n).\n?- N(n).";
    const char *stats = scratch_path("stats.json");
    EXPECT_OUTPUT(run("s2bsp run %s --stats %s", scratch_file("ring.sl", rules), stats), "10800\n");
    EXPECT(g_regex_match_simple("\"C_rest\"[^}]*\"messages\": 0,", read_file(stats), 0, 0), "%s",
           read_file(stats));
}

/* ---- Patterns, against a matrix ---- */

static bool is_arc[VERTICES + 1][VERTICES + 1];

static void read_matrix(const char *path)
{
    Graph graph = graph_read(path);
    memset(is_arc, 0, sizeof is_arc);
    for (int from = 0; from < graph.count; from++)
        for (size_t arc = graph.first[from]; arc < graph.first[from + 1]; arc++)
            is_arc[from][graph.to[arc]] = true;
    graph_free(&graph);
}

static const char *cliques_and_cycles(int vertices)
{
    long cliques = 0, cycles = 0;
    for (int a = 0; a <= vertices; a++)
        for (int b = a + 1; b <= vertices; b++)
            for (int c = a + 1; is_arc[a][b] && c <= vertices; c++)
                for (int d = b + 1; is_arc[b][c] && d <= vertices; d++) {
                    cycles += is_arc[c][d] && is_arc[d][a];
                    cliques += b < c && c < d && is_arc[c][d] && is_arc[a][c] && is_arc[a][d] &&
                               is_arc[b][d];
                }
    EXPECT(cliques && cycles, "the graph is too sparse");
    return text("# K\n%ld\n# C\n%ld\n", cliques, cycles);
}

static const char *shuffled_clique(GRand *random)
{
    const char *atoms[] = {"U[a](b)", "U[b](c)", "U[a](c)", "U[c](d)", "U[a](d)", "U[b](d)", NULL};
    for (int i = 5; i > 0; i--) {
        int other = g_rand_int_range(random, 0, i + 1);
        const char *atom = atoms[i];
        atoms[i] = atoms[other], atoms[other] = atom;
    }
    return text("E[long s]((long t)).\nU[x](y) :- E[x](y), x < y.\nK($sum(1)) :- %s.\n?- K(n).\n",
                keep(g_strjoinv(", ", (char **)atoms)));
}

static void cliques_and_cycles_are_counted_in_any_order(void)
{
    enum { FEW = 60, RUNS = 3, PLANS = 200 };
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const char *edges = random_graph_file(2, FEW, 1500, WEIGHTS_WHOLE);
    read_matrix(edges);
    const char *expected = cliques_and_cycles(FEW);
    for (int i = 0; i < PLANS; i++) {
        const char *program = shuffled_clique(random);
        const char *said = translated(program, TRANSLATE_EXPLANATION, NULL);
        EXPECT(strstr(said, "intersection:") && strstr(said, "counting:") && !strstr(said, "hop 1"),
               "%s\n%s", program, said);
        const char *both = text("%sC($sum(1)) :- E[c](d), E[a](b), E[d](a), E[b](c), a < b, a < c, "
                                "b < d.\n?- C(n).\n",
                                program);
        if (i < RUNS)
            EXPECT_OUTPUT(
                run("s2bsp run %s -i E=%s -n %d", scratch_file("k.sl", both), edges, i + 1),
                expected);
    }
}

static void equations_and_bands_find_their_rows(void)
{
    const char *program = scratch_file(
        "bands.sl", "A(x) :- x = $range(0, 200000).\nB(y) :- y = $range(0, 200000).\n"
                    "Next($sum(1)) :- A(x), B(y), x = y + 1.\n"
                    "Near($sum(1)) :- A(x), B(y), y > x, y < x + 3.\n?- Next(n).\n?- Near(n).");
    /* As a product, either would outlast the time-out. */
    for (int ranks = 1; ranks <= 2; ranks++)
        EXPECT_OUTPUT(run("s2bsp run %s -n %d", program, ranks),
                      "# Next\n199999\n# Near\n399997\n");
}

/* ---- What must stay as it is ---- */

static void no_error_is_introduced(void)
{
    static const char *const cases[][2] = {
        {"A(0). A(5). Ok(5). B(2).\nR(x) :- A(x), Ok(x), y = 10 / x, B(y).\n?- R(x).", "5\n"},
        {"A(-9223372036854775807). A(4). B(1).\nR(x) :- A(x), B(y), x = y + 3.\n?- R(x).", "4\n"},
        {"N[1](9000000000000000000). N[1](8000000000000000000). N[2](3). Z[2](1).\n"
         "S($sum(x)) :- N[v](x), Z[v](_).\n?- S(x).",
         "3\n"},
        {"N[1](0). N[2](5). Use[2](7).\nQ[u]($min(q)) :- Use[v](u), N[v](x), q = 10 / x.\n"
         "?- Q[u](q).",
         "7\t2\n"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *path = scratch_file("safe.sl", cases[i][0]);
        EXPECT_OUTPUT(run("s2bsp run %s --no-optimize", path), cases[i][1]);
        EXPECT_OUTPUT(run("s2bsp run %s", path), cases[i][1]);
    }
}

static void what_is_arranged_well_is_left_alone(void)
{
    static const char *const cases[][2] = {
        /* Only Vertex can be looked up by p. */
        {EDGES "Number($rank(), p) :- E[p](_, _).\nVertex[p](v) :- Number(v, p).\n"
               "Link[v](w) :- Vertex[p](v), E[p](q, _), Vertex[q](w).\n?- Link[v](w).",
         "each Number(w"},
        {EDGES "Day($rank(), p) :- E[p](_, _).\nNow(int i:iter).\nNow(1).\n"
               "Now(i + 1) :- Now(i), Day(i + 1, _).\n?- Now(i).",
         "_part_part"},
        {EDGES "R[long v](int i:iter, double r).\nR[v](0, 1.0) :- E[v](_, _).\n"
               "R[t](i + 1, $sum(r)) :- R[s](i, r), i < 3, E[s](t, _).\n?- R[v](3, r).",
         "_part"},
        {EDGES "L[long v](int i:iter).\nL[v](w) :- E[v](_, w).\n"
               "L[t](i + 1) :- L[s](i), i < 30, E[s](t, _).\n?- L[v](i).",
         "_everywhere"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *plan = translated(cases[i][0], TRANSLATE_PLAN, NULL);
        EXPECT(strstr(plan, "epoch") && !strstr(plan, cases[i][1]), "'%s' in\n%.3000s", cases[i][1],
               plan);
    }
}

static void a_negative_length_keeps_a_search_going(void)
{
    const char *program = scratch_file("goal.sl", PATH "?- P[2](d).");
    const char *edges = scratch_file("negative.txt", "1 2 1\n1 3 500\n3 4 500\n4 2 -1005\n");
    for (size_t i = 0; i < G_N_ELEMENTS(all_modes); i++)
        EXPECT_OUTPUT(run("s2bsp run %s -i E=%s --mode %s --delta 1", program, edges, all_modes[i]),
                      "-5\n");
}

static void a_table_that_is_named_stays_whole(void)
{
    const char *program = scratch_file("named.sl", DIST "?- D[1](t, d)."),
               *built = scratch_path("named"), *saved = scratch_path("d.txt");
    const char *edges = scratch_file("line.txt", "1 2 3\n2 3 4\n"),
               *more = scratch_file("more.txt", "1 3 5\n");
    EXPECT_OUTPUT(run("s2bsp build %s -o %s", program, built), "");
    const char *ways[] = {text("s2bsp run %s", program), built};
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++) {
        const char *command = text("%s -i E=%s", ways[i], edges);
        EXPECT_OUTPUT(run("%s", command), "1\t0\n2\t3\n3\t7\n");
        EXPECT_OUTPUT(run("%s -i D=%s", command, more), "1\t0\n2\t3\n3\t5\n");
        EXPECT_OUTPUT(run("%s -o D=%s", command, saved), "1\t0\n2\t3\n3\t7\n");
        EXPECT(g_str_equal(read_file(saved), "1\t1\t0\n1\t2\t3\n1\t3\t7\n2\t2\t0\n2\t3\t4\n"), "%s",
               read_file(saved));
    }
    EXPECT_ERROR(run("%s -i E=%s --no-optimize", built, edges), 2, "build --no-optimize");
}

/* ---- What it tells the user ---- */

static void rewrites_and_near_misses_are_explained(void)
{
    static const char *const cases[][2] = {
        {DIST "?- D[1](t, d).", "D is derived only for s = 1"},
        {DIST "?- D[1](t, d).\n?- D[s](t, d).", "a query prints all of it"},
        {PATH "?- P[2](d).", "at P[2]"},
        {PATH "?- P[t](d).", "fan-out: the message depends on each edge's w"},
        {"A[long a]. B[long b].\nR[a](b) :- A[a], B[b], a != b.\n?- R[a](b).",
         "no equality or range leads to"},
        {"A[long a]. B[long b].\nR[a] :- A[a], b = 10 / a, B[b].\n?- R[a].", "reordering:"},
    };
    g_autoptr(GRegex) gaps = g_regex_new("\\s+", 0, 0, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *said = translated(cases[i][0], TRANSLATE_EXPLANATION, NULL);
        EXPECT(strstr(keep(g_regex_replace_literal(gaps, said, -1, 0, " ", 0, NULL)), cases[i][1]),
               "no '%s' in\n%s", cases[i][1], said);
    }
}

static void a_profile_adds_up_to_the_statistics(void)
{
    const char *command =
        command_for(PATH "N($sum(1)) :- E[_](_, w), w > 0.\n?- N(n).\n?- P[t](d).\n"
                         "Nth[v]($rank(2), t) :- E[v](t, _).\n?- Nth[v](i, t).");
    static const char *const ways[] = {"-n 1", "-n 1 -t 3", "-n 2 --mode async"};
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++) {
        Outcome outcome = run("%s --profile %s", command, ways[i]);
        g_auto(GStrv) lines = g_strsplit(outcome.err, "\n", -1);
        double seconds = 0, sent = 0, searched = 0;
        for (char **line = lines; *line && !strstr(*line, "compute, in all"); line++) {
            char *rest = *line;
            seconds += g_ascii_strtod(rest, &rest);
            double rows = g_ascii_strtod(rest, &rest);
            sent += g_ascii_strtod(rest, &rest);
            searched += strstr(rest, "rules.sl:2 P") ? rows : 0;
        }
        const char *total = strstr(outcome.err, "compute, in all");
        while (total && total[-1] != '\n')
            total--;
        EXPECT(total && ABS(g_ascii_strtod(total, NULL) - seconds) < 0.001, "%s", outcome.err);
        EXPECT(sent == messages() && searched > ARCS / 2.0 && strstr(outcome.err, "rules.sl:3 N") &&
                   strstr(outcome.err, "holding E") && strstr(outcome.err, "ranking Nth"),
               "%s\n%s", outcome.err, read_file(scratch_path("stats.json")));
    }
}

/* The table `profile` gets a function profile_start(), which the runtime has too. */
static void a_large_program_is_compiled_in_parts(void)
{
    enum { RULES = 210 };
    g_autoptr(GString) program = g_string_new("include \"own.c\".\nfunction long twice(long x).\n"
                                              "profile[v](x) :- v = 1, x = 0; :- profile[u](x), v "
                                              "= u + 1, u < 1.\nT0[v](x) :- profile[v](x).\n");
    for (int i = 1; i <= RULES; i++)
        g_string_append_printf(program, "T%d[v]($max(y)) :- T%d[v](x), y = x + 1.\n", i, i - 1);
    g_string_append_printf(program, "R(y) :- T%d[1](x), y = $twice(x).\n?- R(y).\n", RULES);
    scratch_file("own.c", "int64_t twice(int64_t x) { return 2 * x; }\n");
    const char *path = scratch_file("large.sl", program->str), *built = scratch_path("large");
    const char *code = run("s2bsp translate %s", path).out;
    EXPECT(strstr(code, "VRT_IN_PART(") && !strstr(code, "VrtWholeTables"), "%.999s", code);
    EXPECT_OUTPUT(run("s2bsp run %s", path), text("%d\n", 2 * RULES));
    EXPECT_OUTPUT(run("s2bsp build %s -o %s", path, built), "");
    EXPECT_OUTPUT(run("%s -o T0=-", built), text("%d\n1\t0\n", 2 * RULES));
}

static void the_manual_shows_what_is_printed(void)
{
    g_auto(GStrv) blocks = g_strsplit(read_file("docs/optimiser.md"), "```", -1);
    EXPECT_OUTPUT(run("s2bsp translate --rewritten %s",
                      scratch_file("page.sl", blocks[1] + strlen("prolog\n"))),
                  blocks[3] + strlen("prolog\n"));
}

CU_TestInfo optimiser_tests[] = {TEST(each_pass_works_alone),
                                 TEST(printed_rules_pass_the_checks),
                                 TEST(rewritten_rules_send_less_for_the_same_answer),
                                 TEST(lanes_in_turn_give_the_rows_as_written),
                                 TEST(turns_go_on_while_the_lanes_are_large),
                                 TEST(cliques_and_cycles_are_counted_in_any_order),
                                 TEST(equations_and_bands_find_their_rows),
                                 TEST(no_error_is_introduced),
                                 TEST(what_is_arranged_well_is_left_alone),
                                 TEST(a_negative_length_keeps_a_search_going),
                                 TEST(a_table_that_is_named_stays_whole),
                                 TEST(rewrites_and_near_misses_are_explained),
                                 TEST(a_profile_adds_up_to_the_statistics),
                                 TEST(a_large_program_is_compiled_in_parts),
                                 TEST(the_manual_shows_what_is_printed),
                                 CU_TEST_INFO_NULL};
