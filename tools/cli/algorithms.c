/* The subcommands list and show, and finding an algorithm by its name. */
#include "tools/cli/algorithms.h"

#include "tools/cli/commands.h"
#include "translator/library.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/spelling.h"
#include "vertex_rt/io/sink.h"

#include <string.h>

static const char *nearest_algorithm(const char *word)
{
    char **names = program_own(library_names(), (GDestroyNotify)g_strfreev);
    return spelling_nearest(word, (const char *const *)names, g_strv_length(names));
}

/* A folder `bfs`, or the executable that `s2bsp build bfs -o bfs` has made, holds no rules. */
const char *algorithm_named(const char *word)
{
    bool exists = g_file_test(word, G_FILE_TEST_EXISTS);
    if (strpbrk(word, "./") || g_str_equal(word, "-") ||
        (exists && !g_file_test(word, G_FILE_TEST_IS_DIR | G_FILE_TEST_IS_EXECUTABLE)))
        return NULL;
    char *path = library_path(word);
    if (!path && !exists && nearest_algorithm(word))
        vrt_fail(word, "there is no such file or algorithm; did you mean '%s'?",
                 nearest_algorithm(word));
    if (!path && !exists)
        vrt_fail(word, "there is no such file or algorithm; 's2bsp list' names the algorithms");
    return path ? program_own(path, g_free) : NULL;
}

const char *algorithm_or_file(const char *word)
{
    const char *algorithm = algorithm_named(word);
    return algorithm ? algorithm : word;
}

static char *rules_of(const char *name)
{
    g_autofree char *path = library_path(name);
    g_autoptr(GError) error = NULL;
    char *text = NULL;
    if (!path && nearest_algorithm(name))
        report_usage("the library has no '%s'; did you mean '%s'?", name, nearest_algorithm(name));
    if (!path)
        report_usage("the library has no '%s'; 's2bsp list' names what it has", name);
    if (!g_file_get_contents(path, &text, NULL, &error))
        vrt_fail(NULL, "%s", error->message);
    return text;
}

static int print_text(const char *text)
{
    sink_write(sink_open("-"), text, strlen(text));
    sink_commit_all();
    return 0;
}

/* The first line of each file is a comment that says what it computes. */
int command_list(const Flags *flags)
{
    g_auto(GStrv) names = library_names();
    g_autoptr(GString) lines = g_string_new(NULL);
    if (flags->operands->len)
        report_usage("unexpected '%s'; see 's2bsp list --help'", (char *)flags->operands->pdata[0]);
    if (!*names)
        vrt_fail(NULL, "the library is missing from share/s2bsp/library; install s2bsp again");
    for (char **name = names; *name; name++) {
        g_autofree char *rules = rules_of(*name);
        const char *summary = rules + strspn(rules, "/ ");
        g_string_append_printf(lines, "%-18s %.*s\n", *name, (int)strcspn(summary, "\n"), summary);
    }
    return print_text(lines->str);
}

int command_show(const Flags *flags)
{
    g_autofree char *rules = rules_of(only_operand(flags, "show", "an algorithm"));
    return print_text(rules);
}
