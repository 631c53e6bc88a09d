/* Follows the README, the tutorial and the lessons: saves their files, runs their commands, and
 * compares what those print. */
#include "tests/support/test.h"

#include <glib/gstdio.h>
#include <string.h>

/* "..." stands for any text, and a run of spaces for any other. */
static char *pattern_of(const char *shown)
{
    g_auto(GStrv) words = g_regex_split_simple("( *\\.\\.\\. *\n?| +)", shown, 0, 0);
    GString *pattern = g_string_new("\\A");
    for (int i = 0; words[i]; i++)
        g_string_append(pattern, i % 2 == 0 ? keep(g_regex_escape_string(words[i], -1))
                                 : strstr(words[i], "...") ? ".*?"
                                                           : " +");
    return keep(g_string_free(g_string_append(pattern, "\\z"), FALSE));
}

/* Notes and errors are shown before the results. Returns how many commands there were. */
static int run_commands(const char *folder, const char *block)
{
    g_auto(GStrv) commands = g_regex_split_simple("^\\$ s2bsp ", block, G_REGEX_MULTILINE, 0);
    for (char **command = commands + 1; *command; command++) {
        char *shown = strchr(*command, '\n');
        *shown++ = '\0';
        Outcome outcome =
            run("env -C %s %s %s", scratch_path(folder), built_path("bin/s2bsp"), *command);
        bool fails = g_str_has_prefix(shown, "s2bsp: error:"),
             may_note = fails || strstr(*command, "--restarts") || strstr(*command, "--baseline");
        EXPECT(outcome.status == fails && (may_note || !*outcome.err) &&
                   g_regex_match_simple(pattern_of(shown), text("%s%s", outcome.err, outcome.out),
                                        G_REGEX_DOTALL, 0),
               "%s\nprints\n%s%s\nnot\n%s", *command, outcome.err, outcome.out, shown);
    }
    return (int)g_strv_length(commands) - 1;
}

static void apply_diff(const char *file, const char *diff)
{
    g_autoptr(GString) before = g_string_new(""), after = g_string_new(""),
                       code = g_string_new(read_file(scratch_path(file)));
    g_auto(GStrv) lines = g_strsplit(diff, "\n", -1);
    for (char **line = lines; **line; line++) {
        if (**line != '+')
            g_string_append_printf(before, "%s\n", *line + 1);
        if (**line != '-')
            g_string_append_printf(after, "%s\n", *line + 1);
    }
    EXPECT(g_string_replace(code, before->str, after->str, 0) == 1, "%s: %s", file, diff);
    scratch_file(file, code->str);
}

/* A block after "as `NAME`:" is saved under that name, and a diff changes the last C file. */
static void follow(const char *page, const char *folder)
{
    g_autoptr(GRegex) blocks =
        g_regex_new("(?:as\\s`([\\w.]+)`:\n\n)?```(\\w+)\n(.*?)```\n", G_REGEX_DOTALL, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    const char *last_c = NULL;
    int commands = 0;
    g_mkdir(scratch_path(folder), 0777);
    for (g_regex_match(blocks, read_file(page), 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_auto(GStrv) parts = g_match_info_fetch_all(match);
        const char *file = text("%s/%s", folder, parts[1]);
        last_c = g_str_equal(parts[2], "c") ? file : last_c;
        if (*parts[1])
            scratch_file(file, parts[3]);
        else if (last_c && g_str_equal(parts[2], "diff"))
            apply_diff(last_c, parts[3]);
        else if (EXPECT(g_str_equal(parts[2], "console"), "not saved or run: %s", parts[3]))
            commands += run_commands(folder, parts[3]);
    }
    EXPECT(commands > 0, "%s has no command", page);
}

static void the_tutorial_prints_what_it_shows(void)
{
    follow("docs/tutorial.md", "tutorial");
    CU_ASSERT_PTR_NOT_NULL(read_file(scratch_path("tutorial/both.html")));
}

static void the_lessons_print_what_they_show(void)
{
    char **pages = files_in("docs/lessons", ".md");
    CU_ASSERT_EQUAL(g_strv_length(pages), 6);
    for (; *pages; pages++)
        follow(*pages, "lessons");
    CU_ASSERT(g_file_test(scratch_path("lessons/crashed"), G_FILE_TEST_IS_DIR));
}

/* Its Python is run by tests/python, and its calls of make by the suite `install` and by CI. */
static void the_commands_of_the_readme_run(void)
{
    g_autoptr(GRegex) lines =
        g_regex_new("^(?:build/bin/)?s2bsp ([a-z]+ .*?)(?: +#.*)?$", G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    const char *readme = read_file("README.md"), *folder = scratch_path("readme"),
               *rules = strstr(readme, "```prolog\n") + strlen("```prolog\n");
    int commands = 0;
    g_mkdir(folder, 0777);
    run("cp -r examples %s", folder);
    for (g_regex_match(lines, strstr(readme, "```"), 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL), commands++) {
        Outcome outcome =
            run_with_stdin("/dev/null", "env -C %s %s %s", folder, built_path("bin/s2bsp"),
                           keep(g_match_info_fetch(match, 1)));
        EXPECT(outcome.status == 0, "%s: %s", outcome.command, outcome.err);
    }
    CU_ASSERT(commands >= 9);
    CU_ASSERT_PTR_NOT_NULL(
        strstr(read_file("examples/best_reached.sl"), keep(g_strndup(rules, strcspn(rules, "`")))));
}

/* The headings of a page, as links name them, each between spaces. */
static char *anchors_of(const char *page)
{
    g_auto(GStrv) lines = g_strsplit(page, "\n", -1);
    GString *anchors = g_string_new(" ");
    for (char **line = lines; *line; line++) {
        for (const char *at = *line + strspn(*line, "# "); **line == '#' && *at; at++)
            if (g_ascii_isalnum(*at) || strchr(" -_", *at))
                g_string_append_c(anchors, *at == ' ' ? '-' : g_ascii_tolower(*at));
        g_string_append_c(anchors, ' ');
    }
    return keep(g_string_free(anchors, FALSE));
}

static void expect_live_links(const char *page)
{
    g_autoptr(GRegex) links =
        g_regex_new("\\]\\(([\\w./-]*\\.\\w+)?(?:#([\\w-]+))?\\)", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    for (g_regex_match(links, read_file(page), 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        const char *file = keep(g_match_info_fetch(match, 1)),
                   *anchor = keep(g_match_info_fetch(match, 2));
        if (!file || (*file && !g_ascii_isalpha(file[strlen(file) - 1])))
            continue; /* a rule, such as X[v](0.5) */
        const char *target =
            read_file(*file ? text("%s/%s", keep(g_path_get_dirname(page)), file) : page);
        EXPECT(target && (!anchor || !*anchor || strstr(anchors_of(target), text(" %s ", anchor))),
               "%s: %s#%s", page, file, anchor ? anchor : "");
    }
}

static void every_page_is_listed_and_its_links_lead_somewhere(void)
{
    static const char *const folders[] = {"docs", "docs/lessons"};
    expect_live_links("README.md");
    for (size_t i = 0; i < G_N_ELEMENTS(folders); i++)
        for (char **page = files_in(folders[i], ".md"); *page; page++) {
            expect_live_links(*page);
            EXPECT(strstr(read_file("README.md"), text("(%s)", *page)), "%s is not listed", *page);
        }
}

CU_TestInfo tutorial_tests[] = {
    TEST(the_tutorial_prints_what_it_shows), TEST(the_lessons_print_what_they_show),
    TEST(the_commands_of_the_readme_run), TEST(every_page_is_listed_and_its_links_lead_somewhere),
    CU_TEST_INFO_NULL};
