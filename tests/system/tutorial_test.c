/* Follows docs/tutorial.md: saves its files, runs its commands, and compares what they print. */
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

/* Returns how many there were. */
static int run_commands(const char *block)
{
    g_auto(GStrv) commands = g_regex_split_simple("^\\$ s2bsp ", block, G_REGEX_MULTILINE, 0);
    for (char **command = commands + 1; *command; command++) {
        char *shown = strchr(*command, '\n');
        *shown++ = '\0';
        Outcome outcome =
            run("env -C %s %s %s", scratch_path("tutorial"), built_path("bin/s2bsp"), *command);
        EXPECT(outcome.status == 0 && !*outcome.err &&
                   g_regex_match_simple(pattern_of(shown), outcome.out, G_REGEX_DOTALL, 0),
               "%s\nprints\n%s%s\nnot\n%s", *command, outcome.out, outcome.err, shown);
    }
    return (int)g_strv_length(commands) - 1;
}

static void its_commands_print_what_it_shows(void)
{
    g_autoptr(GRegex) blocks =
        g_regex_new("(?:as\\s`([\\w.]+)`:\n\n)?```(\\w+)\n(.*?)```\n", G_REGEX_DOTALL, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    int commands = 0;
    g_mkdir(scratch_path("tutorial"), 0777);
    for (g_regex_match(blocks, read_file("docs/tutorial.md"), 0, &match);
         g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_auto(GStrv) parts = g_match_info_fetch_all(match);
        if (*parts[1])
            scratch_file(text("tutorial/%s", parts[1]), parts[3]);
        else if (EXPECT(g_str_equal(parts[2], "console"), "not saved or run: %s", parts[3]))
            commands += run_commands(parts[3]);
    }
    CU_ASSERT(commands > 0);
    CU_ASSERT_PTR_NOT_NULL(read_file(scratch_path("tutorial/both.html")));
}

CU_TestInfo tutorial_tests[] = {TEST(its_commands_print_what_it_shows), CU_TEST_INFO_NULL};
