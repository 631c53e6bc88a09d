/* The shell, with its input from a pipe. */
#include "tests/support/sessions.h"

#include <string.h>

#define TOWNS "Edge[long s]((long t, double w)).\n.load Edge examples/towns.txt\n"

static Outcome script(const char *options, const char *lines)
{
    Outcome outcome = run_with_stdin(scratch_file("script", lines), "s2bsp shell %s", options);
    outcome.command = lines;
    return outcome;
}

/* Expects status 1 and the rows. Each line of `parts` starts one of the errors, and there are no
 * more. */
static void expect_errors(Outcome outcome, const char *rows, const char *parts)
{
    g_auto(GStrv) lines = g_strsplit(outcome.err, "\n", -1), wanted = g_strsplit(parts, "\n", -1);
    char **next = wanted;
    bool agree = outcome.status == 1 && g_str_equal(outcome.out, rows);
    for (char **line = lines; *line; line++)
        if (strstr(*line, ": error: "))
            agree = agree && *next && g_str_has_prefix(*line, *next++);
    EXPECT(agree && !*next, "%s\nexit %d\n%s%s", outcome.command, outcome.status, outcome.out,
           outcome.err);
}

static void a_file_prints_what_run_does(void)
{
    int count = 0;
    for (char **program = files_in("tests/golden/run", ".sl"); *program; program++) {
        const char *source = read_file(*program),
                   *stem = text("%.*s", (int)strlen(*program) - 2, *program);
        const char *options = g_str_has_prefix(source, "// options: ")
                                  ? text("%.*s", (int)strcspn(source, "\n") - 12, source + 12)
                                  : "";
        if (strstr(options, "-o "))
            continue;
        Outcome outcome =
            run("s2bsp shell %s %s %s", *program, options, count++ % 4 ? "-t 2" : "-n 2");
        const char *expected = read_file(text("%sout", stem));
        if (expected)
            EXPECT_OUTPUT(outcome, expected);
        else
            EXPECT_FAILURE(outcome, 1, g_strchomp(read_file(text("%serr", stem))));
    }
    CU_ASSERT(count > 40);
}

static void it_goes_on_after_an_error_and_ends_with_status_1(void)
{
    expect_errors(
        script(
            "",
            "A(1).\nA(2 3).\nA(3)\n?- A(x).\n.lod A x\n.set k 1\n  ?- A(x), y = x / 0.\n.load A\n"
            ".load A \"open\n.load A a.txt --hedaer yes\nB(\"open).\nA(4). ?- A(x), x > 1.\n?- A("),
        "1\n4\n",
        "<stdin>:2:5: error: expected\n<stdin>:3:5: error: expected\n<stdin>:5: error: unknown "
        "command '.lod'; did you mean '.load'?\n"
        "<stdin>:6: error: unknown constant 'k'\n<stdin>:7:16: error: division by zero\n<stdin>:8: "
        "error: load takes TABLE PATH\n"
        "<stdin>:9: error: .load: a quote\n<stdin>:10: error: unknown option '--hedaer'; did you "
        "mean '--header'?\n<stdin>:11:3: error\n<stdin>:13:6: error: expected");
    expect_errors(script("-i Egde=x -D n=1", "A(1).\n"), "",
                  "s2bsp: error: -D: the program has no constant 'n'\ns2bsp: error: -i: the "
                  "program has no table 'Egde'");
    EXPECT_ERROR(script("--thread 2", ""), 2, "unknown option '--thread'");
    EXPECT_ERROR(script("-i Edge=-", ""), 2, "a session cannot use '-'");
}

static void statements_end_at_their_dots(void)
{
    EXPECT_OUTPUT(script("",
                         "\xef\xbb\xbf// A(9).\r\nA(1.5). A(2.0).\r\n"
                         "/* A(7).\n.quit\n?- A(x).\n*/ S(\"a. \\\" .\"). # .tables\n"
                         "R(int x:0..9). R(3)\n.\n?- A(x). ?- S(s).\n?- R(x).\n.quit\n?- A(x).\n"),
                  "1.5\n2\na. \" .\n3\n");
}

static void methods_and_suffixes_keep_their_meaning_in_queries(void)
{
    EXPECT_OUTPUT(script("", "N(7).\n?- N(n), a = $Math.ceil(n) / 2,\n b = 2000000000L * 2.\n"),
                  "7\t3.5\t4000000000\n");
}

static void rules_may_come_before_their_tables(void)
{
    Outcome outcome =
        script("", "Odd(y) :- Even(x), Next(x, y).\nEven(x) :- Zero(x); :- Odd(y), Next(y, "
                   "x).\nZero(0).\nNext(0, 1). Next(1, 2). Next(2, 3).\n?- Odd(x).\n");
    EXPECT_OUTPUT(outcome, "1\n3\n");
    CU_ASSERT_STRING_EQUAL(outcome.err, "");
    expect_errors(
        script("", "N(1).\nA(x) :- M(x).\nA(x) :- N(x).\nB(x) :- Nope(x).\n?- N(x).\n?- A(x).\n?- "
                   "A(x).\n"),
        "1\n1\n1\n",
        "<stdin>:2:9: error: unknown table 'M'\n<stdin>:4:9: error: unknown table 'Nope'");
    expect_errors(script("", "A(x) :- N(x).\nN(1, 2).\n?- N(x, y).\n"), "1\t2\n",
                  "<stdin>:1:9: error: N has 2 columns");
}

static void files_are_loaded_with_options_and_saved(void)
{
    const char *odd = scratch_file("odd name.csv", "w;to;from\n5;b;a\n"),
               *saved = scratch_path("saved.csv"), *parts = scratch_path("parts/");
    EXPECT_OUTPUT(
        script("-n 2", text("E(String s, String t). Again(String s, String t).\n.load E '%s' "
                            "--columns from,to --undirected\n"
                            ".save E %s\n.load Again %s\n.load Again %s\n.save Again %s\n?- "
                            "Again(s, t).\n.tables\n",
                            odd, saved, saved, scratch_file("more.txt", "c d\n"), parts)),
        "a\tb\nb\ta\nc\td\nAgain\tString s, String t\tinput\t3\nE\tString s, String t\tinput\t2\n");
    CU_ASSERT_STRING_EQUAL(read_file(saved), "s,t\na,b\nb,a\n");
    EXPECT_OUTPUT(run("s2bsp run -e 'T(String s, String t).' -q 'T(\"c\", t)' -i T=%s", parts),
                  "d\n");
    expect_errors(script("", text("E(String s, String t).\n.load E %s\n.save E %s\nB(y) :- x = "
                                  "$range(0, 2), y = 1 / x.\n.save B '%s'\n",
                                  saved, saved, odd)),
                  "", "<stdin>:3: error: saving to \n<stdin>:4:31: error: division");
    CU_ASSERT_STRING_EQUAL(read_file(saved), "s,t\na,b\nb,a\n");
    CU_ASSERT_STRING_EQUAL(read_file(odd), "w;to;from\n5;b;a\n");
}

static void any_round_is_loaded_and_saved(void)
{
    static const char rules[] = "X[long v](int i:iter, double x). S[long v]. S[1]. S[2].\n"
                                "X[v](0, $sum(x)) :- S[v], x = v * 10.0.\n"
                                "X[v](i + 1, $sum(x + 1)) :- X[v](i, x), i < 1.\n",
                      rows[] = "1\t0\t10\n1\t1\t11\n2\t0\t20\n2\t1\t21\n2\t5\t7\n";
    const char *saved = scratch_path("rounds.txt");
    for (int ranks = 1; ranks <= 2; ranks++) {
        const char *options = text("-n %d -i X=%s", ranks, scratch_file("x.txt", "2 5 7\n"));
        EXPECT_OUTPUT(script(options, text("%s?- X[v](i, x).\n", rules)), rows);
        EXPECT_OUTPUT(script(options, text("%s.save X %s\n", rules, saved)), "");
        CU_ASSERT_STRING_EQUAL(read_file(saved), rows);
    }
}

static void dropping_forgets_rules_and_rows(void)
{
    expect_errors(script("", TOWNS
                         "const long k = 1.\nOut($sum(1)) :- Edge[k](_, _).\nTwice(m) :- Out(n), m "
                         "= 2 * n.\n?- Twice(m).\n.drop Out\n?- Twice(m).\n"
                         "Out($sum(5)) :- Edge[k](_, _).\n?- Twice(m).\n.drop Edge\n.tables\n.load "
                         "Edge examples/towns.txt\n?- Out(n).\n.drop Twise\n"),
                  "6\n30\nOut\tlong sum\trules\t\nTwice\tlong m\trules\t\n15\n",
                  "<stdin>:8: error: Out has been dropped\n<stdin>:15: error: unknown table or "
                  "constant 'Twise'; did you mean 'Twice'?");
}

static void reading_a_file_again_replaces_its_statements(void)
{
    S2bspSession *session = session_open("");
    const char *path = scratch_file("rules.sl", "N(1). N(2).\nS($sum(x)) :- N(x).\n?- S(s).");
    EXPECT_OUTPUT(command(session, "read %s", path), "3\n");
    EXPECT_OUTPUT(ask(session, "N(4)."), "");
    EXPECT_OUTPUT(command(session, "read %s", path), "7\n");
    scratch_file("rules.sl", "N(1).\nS($max(x)) :- N(x), y > 1.\n?- S(s).");
    EXPECT_FAILURE(command(session, "read %s", path), S2BSP_ERROR, "rules.sl:2:21: error");
    EXPECT_OUTPUT(ask(session, "?- S(s)."), "7\n");
    scratch_file("rules.sl", "N(9).\nS($min(x)) :- N(x).\n?- S(s).");
    EXPECT_OUTPUT(command(session, "read %s", path), "4\n");
    session_close(session);
}

static void plans_profiles_and_times_name_the_users_lines(void)
{
    Outcome outcome = script(
        "", TOWNS
        "\n\nOut[v]($sum(1)) :- Edge[v](_, _), Edge[lone](v, _).\nX(1).\n.timer on\n?- "
        "Out[1](n).\n.timer off\n?- Out[1](n).\n.explain\n.profile Out[v](n), v > 99\n.help\n");
    g_auto(GStrv) times = g_strsplit(outcome.err, "time: ", -1),
                  warnings = g_strsplit(outcome.err, "<stdin>:5:40: warning", -1);
    EXPECT(!outcome.status && strstr(outcome.out, "Line 5") &&
               strstr(outcome.out, "--separator SEP") && strstr(outcome.err, "<stdin>:5 Out") &&
               g_strv_length(times) == 2 && g_strv_length(warnings) == 2,
           "%s%s", outcome.err, outcome.out);
}

/* A `console` block is a shell's input, and a `text` block after it is what a pipe gets. */
static void the_manual_is_true(void)
{
    g_autoptr(GRegex) blocks =
        g_regex_new("```console\n(.*?)```\n\n```text\n(.*?)```", G_REGEX_DOTALL, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    CU_ASSERT(g_regex_match(blocks, read_file("docs/sessions.md"), 0, &match));
    for (; g_match_info_matches(match); g_match_info_next(match, NULL))
        EXPECT_OUTPUT(script("", keep(g_match_info_fetch(match, 1))),
                      keep(g_match_info_fetch(match, 2)));
}

CU_TestInfo shell_tests[] = {TEST(a_file_prints_what_run_does),
                             TEST(it_goes_on_after_an_error_and_ends_with_status_1),
                             TEST(statements_end_at_their_dots),
                             TEST(methods_and_suffixes_keep_their_meaning_in_queries),
                             TEST(rules_may_come_before_their_tables),
                             TEST(files_are_loaded_with_options_and_saved),
                             TEST(any_round_is_loaded_and_saved),
                             TEST(dropping_forgets_rules_and_rows),
                             TEST(reading_a_file_again_replaces_its_statements),
                             TEST(plans_profiles_and_times_name_the_users_lines),
                             TEST(the_manual_is_true),
                             CU_TEST_INFO_NULL};
