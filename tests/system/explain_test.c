/* s2bsp explain, against what follows from the examples' rules. */
#include "tests/support/test.h"
#include "translator/translator.h"

#include <string.h>

/* In this order. A run of spaces or a line break in `parts` is one space. */
static void expect_said(const char *program, const char *const *parts)
{
    Outcome outcome = run("s2bsp explain '%s'", program);
    g_autoptr(GRegex) gaps = g_regex_new("\\s+", 0, 0, NULL);
    const char *rest = keep(g_regex_replace_literal(gaps, outcome.out, -1, 0, " ", 0, NULL));
    for (; *parts && rest; parts++) {
        rest = strstr(rest, *parts);
        EXPECT(rest, "%s: no '%s' in\n%s%s", program, *parts, outcome.err, outcome.out);
    }
}

#define EXPECT_SAID(program, ...) expect_said(program, (const char *const[]){__VA_ARGS__, NULL})

static void shortest_paths_are_explained(void)
{
    const char *said = run("s2bsp explain examples/sssp.sl").out;
    EXPECT_SAID("examples/sssp.sl", "Edge(long s, long t, double w): input", "layout sorted rows",
                "Path(long t, double d)", "layout cells", "Epoch 1, recursive: Path",
                "delta applies: Path is a $min", "async applies", "auto chooses delta",
                "Line 7: Path[t]($min(d)) :- Path[s](d1), Edge[s](t, d2), d = d1 + d2.",
                "hops none", "message carries (d) to Path at vertex t",
                "combiner $min keeps the smallest value for each t");
    EXPECT(strstr(said, "    compute(s), when Path[s](d1) is new or has changed:\n"
                        "      for each Edge[s](t, d2):\n"
                        "        d = d1 + d2\n"
                        "        send (d) to Path at vertex t\n"),
           "%s", said);
    EXPECT_OUTPUT(run("s2bsp explain examples/towns.yaml"), said);
}

static void hops_carry_what_is_still_needed(void)
{
    EXPECT_SAID(scratch_file("hops.sl",
                             "E[long s]((long t)). G[long s]((long t)). H[long s]((long t)).\n"
                             "Far[a](d) :- E[a](b), G[b](c), H[c](d).\n?- Far[a](d).\n"),
                "Line 2:", "hops 2", "hop 1 carries (a) to vertex b",
                "hop 2 carries (a) to vertex c", "message carries (d) to Far at vertex a",
                "combiner none", "send (a) to vertex b when vertex b receives (a):");
}

static void shortcuts_modes_and_added_tables_are_named(void)
{
    EXPECT_SAID("examples/triangles.sl", "added by the planner", "all run it as bsp",
                "fetching:", "intersection:", "counting:");
    EXPECT_SAID("examples/wcc.sl", "only if vertices are not merged", "with merging:", "fan-out:");
    EXPECT_SAID("examples/closure.sl", "delta runs as bsp", "auto chooses bsp");
    EXPECT_SAID("examples/widest_path.sl", "the largest values can run first");
    EXPECT_SAID("examples/pagerank_increments.sl", "delta runs as bsp", "the sum is linear");
    EXPECT_SAID("examples/pagerank.sl", "Rank(long v, double r): derived anew in each round",
                "Rank 0 sends Size to every rank", "Loop over the rounds");
    const char *said = run("s2bsp explain examples/pagerank.sl").out;
    EXPECT(!g_regex_match_simple("_now|_seeds|_due|_query|\\$round", said, 0, 0), "%s", said);
}

static void every_program_is_explained_and_drawn(void)
{
    static const char *const folders[] = {"examples", "tests/golden/run"};
    g_autoptr(GString) graphs = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++)
        for (char **path = files_in(folders[i], ".sl"); *path; path++) {
            Translation words = translate_file(*path, TRANSLATE_EXPLANATION);
            Translation graph = translate_file(*path, TRANSLATE_DOT);
            if (EXPECT(words.output && graph.output && !strstr(words.output, "(null)"), "%s: %s%s",
                       *path, words.messages, words.output))
                g_string_append(graphs, graph.output);
            translation_free(&words);
            translation_free(&graph);
        }
    Outcome drawn = run("dot -Tplain '%s'", scratch_file("all.dot", graphs->str));
    EXPECT(drawn.status == 0 && strstr(drawn.out, "\nedge ") && !strstr(drawn.err, "Warning"), "%s",
           drawn.err);
}

static void text_stays_text_in_the_graph(void)
{
    const char *program = scratch_file(
        "awkward.sl", "E[long s]((long t)).\nA[s](n) :- E[s](_), n = \"<b>&lt;\\\"];\\\\N\".\n"
                      "?- A[s](n).\n");
    const char *dot = scratch_path("awkward.dot");
    EXPECT(strstr(run("s2bsp explain '%s' --dot '%s'", program, dot).out, "Epoch 1"), "no text");
    EXPECT_OUTPUT(run("s2bsp explain '%s' --dot -", program), text("%s", read_file(dot)));
    const char *svg = run("dot -Tsvg '%s'", dot).out;
    EXPECT(strstr(svg, "&quot;&lt;b&gt;&amp;lt;\\&quot;];\\\\N&quot;"), "%s", svg);
}

static void wrong_usage_is_refused(void)
{
    const char *program = scratch_file("kept.sl", "A(1).\n?- A(x).\n");
    EXPECT_ERROR(run("s2bsp explain"), 2, "needs a program");
    EXPECT_ERROR(run("s2bsp explain '%s' --dot", program), 2, "--dot needs a value");
    EXPECT_ERROR(run("s2bsp explain '%s' --dot '%s'", program, program), 2, "would overwrite");
    EXPECT_ERROR(run("s2bsp explain missing.sl"), 1, "cannot read it");
}

CU_TestInfo explain_tests[] = {
    TEST(shortest_paths_are_explained),
    TEST(hops_carry_what_is_still_needed),
    TEST(shortcuts_modes_and_added_tables_are_named),
    TEST(every_program_is_explained_and_drawn),
    TEST(text_stays_text_in_the_graph),
    TEST(wrong_usage_is_refused),
    CU_TEST_INFO_NULL,
};
