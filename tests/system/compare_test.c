/* s2bsp compare: its figures, its check of the answers, and its reports. */
#include "tests/support/browser.h"
#include "tests/support/test.h"

#include <json-glib/json-glib.h>
#include <math.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define TOWNS "examples/sssp.sl -i Edge=examples/towns.txt"

/* What a JSONPath finds in `json`, as compact JSON without the outer brackets. */
static char *found(const char *json, const char *path)
{
    g_autoptr(JsonNode) root = json_from_string(json ? json : "", NULL);
    if (!EXPECT(root, "not JSON: %s", json))
        return text("null");
    g_autoptr(JsonNode) matches = json_path_query(path, root, NULL);
    const char *list = keep(json_to_string(matches, FALSE));
    return text("%.*s", (int)strlen(list) - 2, list + 1);
}

static void expect_found(const char *json, const char *path, const char *expected)
{
    EXPECT(g_str_equal(found(json, path), expected), "%s is %s, not %s", path, found(json, path),
           expected);
}

static double number(const char *json, const char *path)
{
    return g_ascii_strtod(found(json, path), NULL);
}

static void expect_part(const char *whole, const char *part)
{
    EXPECT(strstr(whole, part), "no '%s' in\n%s", part, whole);
}

/* From 1, the first superstep reaches 2 and 3, the second improves 3 and reaches 4, the third
 * improves 4, and in the fourth that has no edge to follow. One more message starts it all. */
static const char *diamond(void)
{
    return scratch_file("diamond.txt", "1 2 1\n1 3 5\n2 3 1\n3 4 1\n");
}

static void figures_are_those_of_the_runs(void)
{
    const char *path = scratch_path("figures.json");
    Outcome outcome =
        run("s2bsp compare examples/sssp.sl -i 'Edge=%s' --json '%s'", diamond(), path);
    const char *json = read_file(path);
    expect_part(outcome.out, "The answers agree: 4 lines");
    expect_part(outcome.out, "auto ran Path as delta");
    EXPECT(g_regex_match_simple("^bsp +\\S+ m?s +\\S+ m?s +5 +6 +0 +\\S+ MB +6 ", outcome.out,
                                G_REGEX_MULTILINE, 0),
           "%s", outcome.out);
    expect_found(json, "$.variants[*].name", "\"auto\",\"bsp\",\"delta\",\"async\"");
    expect_found(json, "$.variants[*].epochs[0].mode", "\"delta\",\"bsp\",\"delta\",\"async\"");
    expect_found(json, "$.variants[1].runs[*].messages", "6,6,6");
    expect_found(json, "$.variants[1].series.active", "[0,1,2,2,1]");
    expect_found(json, "$.variants[1].series.messages", "[1,2,2,1,0]");
    double times[3];
    for (int i = 0; i < 3; i++)
        times[i] = number(json, text("$.variants[1].runs[%d].compute_seconds", i));
    double middle = fmax(fmin(times[0], times[1]), fmin(fmax(times[0], times[1]), times[2]));
    EXPECT(number(json, "$.variants[1].median.compute_seconds") == middle, "%s", json);
}

static void ranks_and_jobs_reach_every_run(void)
{
    const char *path = scratch_path("alone.json");
    const char *json = run("s2bsp compare examples/towns.yaml --baseline examples/sssp.sl -n2 "
                           "--repeats=1 --json -")
                           .out;
    run("s2bsp run examples/towns.yaml -n 2 --mode bsp --stats '%s'", path);
    expect_found(json, "$.variants[*].ranks", "2,2,2,2,2");
    static const char *const keys[] = {"supersteps", "messages", "remote_bytes"};
    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
        expect_found(json, text("$.variants[2].median.%s", keys[i]),
                     found(read_file(path), text("$.%s", keys[i])));
}

static const char *constants_program(const char *name, const char *defaults)
{
    return scratch_file(name, text("/* Four lines\n   of code. */\n%s\n\n  # a comment\n"
                                   "A(i, s, \"/*\"). // another\nB(d).\n?- A(x, y, z). ?- B(x).",
                                   defaults));
}

static Outcome against(const char *baseline, const char *options)
{
    return run("s2bsp compare '%s' --baseline '%s' --repeats 1 %s",
               constants_program("ours.sl", "const long i = 5000000000000. const String s = "
                                            "\"1.0\". const double d = 1.0."),
               constants_program("theirs.sl", baseline), options);
}

static void only_floating_values_may_differ(void)
{
    const char *report = scratch_path("differing.html");
    const char *near = "const long i = 5000000000001. const String s = \"1.00\". "
                       "const double d = 1.000000000001.";
    Outcome outcome = against(near, "-D i=7 -D s=x --json -");
    expect_found(outcome.out, "$.variants[*].lines_of_code", "4,4,4,4,4");
    expect_found(outcome.out, "$.notes", "[\"No epoch is recursive, so every mode ran as bsp.\"]");
    outcome = against(near, text("-D s=x --html '%s'", report));
    EXPECT(outcome.status == 1 && !*outcome.out && !read_file(report), "%s", outcome.out);
    expect_part(outcome.err, "differ at line 2:\n  baseline  5000000000001\tx\t/*\n"
                             "  auto      5000000000000\tx\t/*\n");
    expect_part(against(near, "-D i=7").err, "differ at line 2");
    const char *far = "const long i = 1. const String s = \"\". const double d = 1.000001. "
                      "const int extra = 1.";
    expect_part(against(far, "-D i=7 -D s=x").err, "differ at line 4");
    outcome = against(far, "-D extra=2");
    EXPECT(outcome.status == 2, "%s", outcome.err);
    expect_part(outcome.err, "extra");
    expect_part(outcome.err, "that was the auto run");
}

static void a_shorter_answer_differs(void)
{
    const char *more = scratch_file("more.sl", "A(1). A(2).\n?- A(x).\n");
    const char *fewer = scratch_file("fewer.sl", "A(1).\n?- A(x).\n");
    expect_part(run("s2bsp compare '%s' --baseline '%s'", more, fewer).err,
                "baseline  (no more lines)\n  auto      2\n");
}

static void recursive_sums_follow_the_tolerance(void)
{
    Outcome outcome = run("s2bsp compare examples/pagerank_increments.sl "
                          "-i Edge=examples/towns.txt --repeats 1 --tolerance 1e-6");
    expect_part(outcome.out, "within a relative 0.001");
    expect_part(outcome.out, "delta does not apply to Rank, which ran as bsp");
}

static void what_cannot_be_compared_is_refused(void)
{
    const char *fifo = scratch_path("edges.fifo");
    mkfifo(fifo, 0600);
    EXPECT_ERROR(run("s2bsp compare"), 2, "needs a program");
    EXPECT_ERROR(run("s2bsp compare " TOWNS " --mode bsp"), 2, "runs every mode");
    EXPECT_ERROR(run("s2bsp compare " TOWNS " -o Path=-"), 2, "does not take -o");
    EXPECT_ERROR(run("s2bsp compare " TOWNS " --repeats 0"), 2, "from 1 to");
    EXPECT_ERROR(run("s2bsp compare " TOWNS " --html"), 2, "needs a value");
    EXPECT_ERROR(run("s2bsp compare " TOWNS " --baseline missing.c"), 1, "missing.c");
    EXPECT_ERROR(run("s2bsp compare examples/sssp.sl -i Edge=-"), 2, "only once");
    EXPECT_ERROR(run("s2bsp compare examples/sssp.sl -i 'Edge=%s'", fifo), 2, "only once");
    EXPECT_ERROR(
        run("s2bsp compare examples/sssp.sl -i 'Edge=%s' --json '%s'", diamond(), diamond()), 2,
        "would overwrite");
    EXPECT_ERROR(run("s2bsp compare '%s'", scratch_file("silent.sl", "A(1).\n")), 1,
                 "prints nothing");
}

static const char *loaded_in_browser(const char *page)
{
    Browser *browser = browser_start();
    browser_open(browser, page);
    const char *dom = browser_eval(browser, "document.documentElement.outerHTML");
    browser_stop(browser);
    return dom;
}

static void the_report_shows_the_figures_and_text_stays_text(void)
{
    const char *program = scratch_file("</script><b>&amp;.sl", read_file("examples/sssp.sl"));
    const char *edges = scratch_file("</title><img src=x>.txt", read_file(diamond()));
    const char *page = scratch_path("report.html");
    run("s2bsp compare '%s' --baseline '%s' -i 'Edge=%s' --repeats 1 --html '%s'", program, program,
        edges, page);
    const char *dom = loaded_in_browser(page);
    expect_part(dom, "&lt;/script&gt;&lt;b&gt;&amp;amp;.sl <small>");
    expect_part(dom, "&lt;/title&gt;&lt;img src=x&gt;.txt</code>");
    EXPECT(!g_regex_match_simple("<(b|img|script|link)\\b|href|url\\(|[\" ,]-?nan", dom, 0, 0),
           "%s", dom);
    EXPECT(g_regex_match_simple(">bsp</th>(<td>[\\d.]+ m?s</td>){2}<td>5</td><td>6</td><td>0</td>"
                                "<td>[\\d.]+ MB</td><td>6</td>",
                                dom, 0, 0),
           "%s", dom);
    expect_part(dom, "The answers agree: 4 lines");
    expect_part(dom, "<title>bsp, superstep 3, active vertices: 2</title>");
    expect_part(dom, "<title>baseline, superstep 4, messages: 1</title>");
    CU_ASSERT(g_regex_match_simple("(?s)class=\"series\"((?!</svg>).)*>baseline, superstep"
                                   "((?!</svg>).)*>bsp, superstep",
                                   dom, 0, 0));
}

static void variants_that_do_the_same_are_left_out(void)
{
    const char *out = run("s2bsp compare examples/pagerank.sl -i Edge=examples/towns.txt").out;
    expect_part(out, "another: auto (as bsp), delta (as bsp), async (as bsp).");
    EXPECT(g_regex_match_simple("\\Avariant .*\nbsp .*\n\n", out, 0, 0), "%s", out);
    run("s2bsp gen grid 20 -o %s", scratch_path("grid.txt"));
    out = run("s2bsp compare examples/wcc.sl -i Edge=%s --repeats 1", scratch_path("grid.txt")).out;
    EXPECT(strstr(out, "\nauto ") && strstr(out, "\ndelta "), "only auto merges:\n%s", out);
}

CU_TestInfo compare_tests[] = {
    TEST(figures_are_those_of_the_runs),
    TEST(ranks_and_jobs_reach_every_run),
    TEST(only_floating_values_may_differ),
    TEST(a_shorter_answer_differs),
    TEST(variants_that_do_the_same_are_left_out),
    TEST(recursive_sums_follow_the_tolerance),
    TEST(what_cannot_be_compared_is_refused),
    TEST(the_report_shows_the_figures_and_text_stays_text),
    CU_TEST_INFO_NULL,
};
