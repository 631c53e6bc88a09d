/* --trace, as a reader sees it in a browser. The expected values follow from the inputs by hand. */
#include "tests/support/browser.h"
#include "tests/support/test.h"

#include <string.h>

#define TOWNS "examples/sssp.sl -i Edge=examples/towns.txt"
#define LEFT ".run:first-child "
#define RIGHT ".run:last-child "

static const char distances[] = "1=0 2=7 3=8.5 4=14.5 5=19.5 6=19 7=27.5 8=29.5";

static Outcome open_trace(Browser *browser, const char *arguments)
{
    static int pages;
    const char *page = scratch_path(text("trace-%d.html", pages++));
    Outcome outcome = run("s2bsp run %s --trace %s", arguments, page);
    EXPECT(outcome.status == 0, "%s: %s", outcome.command, outcome.err);
    browser_open(browser, page);
    return outcome;
}

/* What is written on the elements of the picture, each after its vertex's name. */
static void expect_drawn(Browser *browser, const char *selector, const char *expected)
{
    const char *shown = browser_eval(
        browser, text("[...document.querySelectorAll('%s')].map(e => e.dataset.name + "
                      "(e.matches('.value') ? '=' + e.textContent : '')).sort().join(' ')",
                      selector));
    EXPECT(g_str_equal(shown, expected), "%s shows '%s', not '%s'", selector, shown, expected);
}

static void steps_through_shortest_paths(void)
{
    Browser *browser = browser_start();
    open_trace(browser, TOWNS " --mode bsp -n 2");
    EXPECT_TEXT(browser, ".counts", "10 vertices, 16 edges");
    EXPECT_TEXT(browser, "#ranks span", "rank 0; rank 1");
    browser_click(browser, "#next");
    expect_drawn(browser, ".value", "1=0");
    expect_drawn(browser, ".vertex.waiting", "1");
    browser_press(browser, "ArrowRight");
    expect_drawn(browser, ".value.new", "2=7 3=9 4=20");
    browser_press(browser, "ArrowRight");
    EXPECT_TEXT(browser, ".step", "Superstep 2 · Path");
    EXPECT_TEXT(browser, "#position", "Superstep 2");
    expect_drawn(browser, ".vertex.active", "2 3 4");
    expect_drawn(browser, ".vertex.halted", "1 10 7 8 9");
    expect_drawn(browser, ".value", "1=0 2=7 3=8.5 4=15 5=20 6=24.5");
    EXPECT_TEXT(browser, ".messages tr:has(.kept) td:nth-child(2)",
                "Path[3](8.5); Path[4](15); Path[5](20); Path[6](24.5)");
    EXPECT_TEXT(browser, ".messages tr:has(.dropped) td", "2 → 5; Path[5](22); dropped");
    EXPECT_TEXT(browser, ".rule span", "at 2, 3, 4");
    CU_ASSERT_PTR_NOT_NULL(strstr(browser_text(browser, ".rule code"), "d = d1 + d2"));
    browser_click(browser, ".vertex[data-name='4']");
    EXPECT_TEXT(browser, ".held", "Edge[4](6, 4.5), Path[4](15)");
    EXPECT_TEXT(
        browser, ".history .now td:last-child",
        "ran on Path[4](20)\nsent Path[6](24.5)\ngot Path[4](15) from 3: kept\nholds Path[4](15)");
    browser_press(browser, "End");
    expect_drawn(browser, ".value", distances);
    browser_press(browser, "Home");
    browser_click(browser, "#slider");
    CU_ASSERT_STRING_NOT_EQUAL(browser_text(browser, ".step"), "Input");
    browser_stop(browser);
}

static void steps_through_a_hand_written_program(void)
{
    Browser *browser = browser_start();
    open_trace(browser, "examples/pregel/sssp.c -i Edge=examples/towns.txt -n 2");
    for (int step = 0; step < 3; step++)
        browser_press(browser, "ArrowRight");
    expect_drawn(browser, ".vertex.active", "3 4 5 6");
    browser_press(browser, "ArrowLeft");
    expect_drawn(browser, ".vertex.active", "2 3 4");
    expect_drawn(browser, ".value", "1=0 2=7 3=9 4=20");
    EXPECT_TEXT(browser, ".messages tr:has(.dropped) td", "2 → 5; Inbox[5](22); dropped");
    browser_press(browser, "End");
    expect_drawn(browser, ".value", distances);
    browser_stop(browser);
}

static void shows_two_modes_and_buckets(void)
{
    Browser *browser = browser_start();
    const char *results = run("s2bsp run " TOWNS).out;
    EXPECT_OUTPUT(open_trace(browser, TOWNS " --mode bsp,delta --delta 5"), results);
    EXPECT_TEXT(browser, "h2", "bsp; delta");
    for (int step = 0; step < 3; step++)
        browser_press(browser, "ArrowRight");
    expect_drawn(browser, LEFT ".vertex.active", "2 3 4");
    expect_drawn(browser, RIGHT ".vertex.active", "2 3");
    EXPECT_TEXT(browser, RIGHT ".bucket", "Bucket [5, 10): 2, 3; [10, 15): 4; [15, 20): 5");
    browser_click(browser, "#last");
    expect_drawn(browser, LEFT ".value", distances);
    expect_drawn(browser, RIGHT ".value", distances);
    open_trace(browser, TOWNS " --mode async -t 3");
    CU_ASSERT_PTR_NOT_NULL(strstr(browser_text(browser, ".notice"), "async has no supersteps"));
    browser_press(browser, "End");
    expect_drawn(browser, ".value", distances);
    browser_stop(browser);
}

static void shows_names_as_text_and_hops(void)
{
    const char *program = scratch_file(
        "names.sl",
        "Edge[String s]((String t)).\nAge[String s](int a).\n"
        "Older[String s](int n).\n"
        "Older[s]($sum(1)) :- Age[s](a), Edge[s](t), Age[t](b), b > a.\n?- Older[s](n).\n");
    const char *edges = scratch_file("names.tsv", "Zoë\t</script><b>\nZoë\t<!--\\\n");
    const char *ages = scratch_file("ages.tsv", "Zoë\t30\n</script><b>\t40\n<!--\\\t20\n");
    Browser *browser = browser_start();
    open_trace(browser, text("%s -i Edge=%s -i Age=%s -t 2", program, edges, ages));
    EXPECT_TEXT(browser, ".vertex[data-name^='</'] text", "</script><b>");
    browser_press(browser, "ArrowRight");
    expect_drawn(browser, ".vertex", "<!--\\ </script><b> Zoë");
    expect_drawn(browser, ".value", "Zoë=1");
    browser_click(browser, ".vertex[data-name^='</']");
    EXPECT_TEXT(browser, ".held", "Age[</script><b>](40)");
    CU_ASSERT_PTR_NOT_NULL(strstr(browser_text(browser, ".history"), "a = 30"));
    EXPECT_TEXT(browser, "b:not([class])", "");
    browser_stop(browser);
}

static void shows_only_charts_of_a_large_run(void)
{
    g_autoptr(GString) path = g_string_new("");
    for (int i = 1; i <= 300; i++)
        g_string_append_printf(path, "%d %d 1\n", i, i + 1);
    const char *edges = scratch_file("long.txt", path->str);
    Browser *browser = browser_start();
    for (int threads = 1; threads <= 4; threads += 3) {
        Outcome outcome = open_trace(
            browser, text("examples/sssp.sl -i Edge=%s --mode bsp -t %d", edges, threads));
        EXPECT(strstr(outcome.err, "more than 200 vertices, so its page"), "%s", outcome.err);
        CU_ASSERT_PTR_NOT_NULL(strstr(browser_text(browser, ".notice"), "more than 200 vertices"));
        EXPECT_TEXT(browser, ".chart h3",
                    "Active vertices: 301 in all, at most 1; Messages: 301 in all, at most 1");
        EXPECT_TEXT(browser, ".vertex", "");
    }
    g_string_truncate(path, 0);
    for (int i = 0; i < 60000; i++)
        g_string_append_printf(path, "1 2 %d\n", i);
    open_trace(browser,
               text("examples/sssp.sl -i Edge=%s", scratch_file("parallel.txt", path->str)));
    CU_ASSERT_PTR_NOT_NULL(strstr(browser_text(browser, ".notice"), "more than 100,000 events"));
    browser_stop(browser);
}

/* Between them these have rounds, merging, fan-outs, intersections, fetches and pairs. */
static void tracing_changes_no_answer(void)
{
    static const char *const programs[] = {"label_propagation", "wcc", "triangles", "closure"};
    const char *edges = scratch_file("small.txt", "1 2\n2 3\n1 3\n3 4\n5 6\n");
    Browser *browser = browser_start();
    for (size_t i = 0; i < G_N_ELEMENTS(programs); i++) {
        const char *arguments = text("examples/%s.sl -i Edge=%s -t 2", programs[i], edges);
        EXPECT_OUTPUT(open_trace(browser, arguments), run("s2bsp run %s", arguments).out);
        browser_press(browser, "End");
        expect_drawn(browser, ".vertex", "1 2 3 4 5 6");
        if (i == 0)
            CU_ASSERT_PTR_NOT_NULL(strstr(browser_text(browser, ".step"), "Round "));
    }
    browser_stop(browser);
}

/* 1 -> 2 -> 3, so 3 is a dead end. Round 1 gives 0.05 + 0.85 / 9 to all, and 0.85 / 3 more to 2
 * and 3.
 */
static void a_round_is_a_step_that_opens(void)
{
    Browser *browser = browser_start();
    open_trace(browser, text("examples/pagerank.sl -D rounds=2 -t 2 -i Edge=%s",
                             scratch_file("chain.txt", "1 2\n2 3\n")));
    CU_ASSERT_STRING_EQUAL(browser_eval(browser, "runs[0].frames.map(f => f.name).join()"),
                           "Input,Superstep 0,Superstep 1,Round 0,Round 1,Round 2");
    browser_press(browser, "End");
    browser_press(browser, "ArrowLeft");
    EXPECT_TEXT(browser, ".step", "Round 1 · Rank, Lost");
    EXPECT_TEXT(browser, "#position", "Round 1");
    expect_drawn(browser, ".value", "1=0.1444 2=0.4278 3=0.4278");
    EXPECT_TEXT(browser, ".aggregator", "Lost(0.4278); Size(3)");
    browser_click(browser, ".open");
    EXPECT_TEXT(browser, ".step", "Round 1, superstep 4 · Rank");
    EXPECT_TEXT(browser, ".aggregator", "Lost(0.3333); Size(3)");
    browser_press(browser, "ArrowRight");
    EXPECT_TEXT(browser, ".messages td", "3 → aggregator; Lost(0.4278); combined");
    browser_press(browser, "o");
    EXPECT_TEXT(browser, "#position", "Round 1");
    EXPECT_TEXT(browser, "#table option", "of the step; Degree; Edge; Node; Rank");
    const char *shown = browser_eval(browser, "JSON.stringify(runs[0].supersteps)");
    EXPECT(!g_regex_match_simple("_(now|seeds|due|before|kept|query|answer|everywhere)|\\$round",
                                 shown, 0, 0),
           "%s", shown);
    browser_stop(browser);
}

/* The page's timer is replaced by one that the test drives. */
static void plays_and_shows_the_chosen_table(void)
{
    Browser *browser = browser_start();
    open_trace(browser, TOWNS " --mode bsp");
    browser_eval(browser, "(setInterval = f => (window.tick = f, 1), "
                          "clearInterval = () => window.tick = null, 0)");
    browser_click(browser, "#play");
    EXPECT_TEXT(browser, "#play", "Pause");
    browser_eval(browser, "(tick(), tick(), 0)");
    EXPECT_TEXT(browser, "#position", "Superstep 1");
    browser_press(browser, "p");
    CU_ASSERT_STRING_EQUAL(browser_eval(browser, "`${tick}`"), "null");
    browser_press(browser, "p");
    browser_eval(browser, "(() => { for (let i = 0; tick && i < 99; i++) tick(); return 0; })()");
    EXPECT_TEXT(browser, "#play", "Play");
    expect_drawn(browser, ".value", distances);
    browser_eval(browser, "($('table').value = 'Edge', "
                          "$('table').dispatchEvent(new Event('change')))");
    EXPECT_TEXT(browser, ".value[data-name='4']", "6, 4.5");
    browser_stop(browser);
}

static void shows_local_passes_and_a_dense_grid(void)
{
    Browser *browser = browser_start();
    open_trace(browser, text("examples/sssp.sl --mode delta --delta 10 -i Edge=%s",
                             scratch_file("line.txt", "1 2 1\n2 3 1\n3 4 20\n")));
    browser_press(browser, "ArrowRight");
    browser_press(browser, "ArrowRight");
    EXPECT_TEXT(browser, ".step", "Superstep 1 · Path · 3 local passes");
    EXPECT_TEXT(browser, ".rule span", "pass 1 at 1; pass 2 at 2; pass 3 at 3");
    run("s2bsp gen grid 10 -o %s", scratch_path("ten.txt"));
    open_trace(browser,
               text("examples/sssp.sl --mode bsp,delta -i Edge=%s", scratch_path("ten.txt")));
    CU_ASSERT_STRING_EQUAL(
        browser_eval(browser, "`${runs[0].edges.filter(e => distance(layout.places.get(e.from), "
                              "layout.places.get(e.to)) > CELL).length} long edges`"),
        "0 long edges");
    browser_stop(browser);
}

static void refuses_what_cannot_be_traced(void)
{
    const char *page = scratch_path("refused.html"), *built = scratch_path("built");
    EXPECT_ERROR(run("s2bsp run " TOWNS " --mode bsp,delta"), 2, "only with --trace");
    EXPECT_ERROR(run("s2bsp run examples/sssp.sl -i Edge=- --mode bsp,delta --trace %s", page), 2,
                 "read only once");
    EXPECT_ERROR(run("s2bsp run examples/sssp.sl -i Edge=%s --mode bsp,delta --trace %s",
                     scratch_file("bad.txt", "1 2 3\n1 x 3\n"), page),
                 1, "bad.txt");
    EXPECT_OUTPUT(run("s2bsp build examples/sssp.sl -o %s", built), "");
    EXPECT_ERROR(run("%s -i Edge=examples/towns.txt --trace %s", built, page), 2,
                 "s2bsp build --trace");
    CU_ASSERT_PTR_NULL(read_file(page));
    CU_ASSERT_PTR_NULL(strstr(run("s2bsp translate examples/sssp.sl").out, "trace"));
    EXPECT_OUTPUT(run("s2bsp build examples/sssp.sl --trace -o %s", built), "");
    CU_ASSERT_EQUAL(run("%s -i Edge=examples/towns.txt --trace %s", built, page).status, 0);
    CU_ASSERT_PTR_NOT_NULL(read_file(page));
}

CU_TestInfo trace_tests[] = {
    TEST(steps_through_shortest_paths),
    TEST(steps_through_a_hand_written_program),
    TEST(shows_two_modes_and_buckets),
    TEST(shows_names_as_text_and_hops),
    TEST(shows_only_charts_of_a_large_run),
    TEST(tracing_changes_no_answer),
    TEST(a_round_is_a_step_that_opens),
    TEST(plays_and_shows_the_chosen_table),
    TEST(shows_local_passes_and_a_dense_grid),
    TEST(refuses_what_cannot_be_traced),
    CU_TEST_INFO_NULL,
};
