/* The SIGMOD 2014 contest queries, beside the contest's winner. */
#include "tools/bench/bench.h"

#include <math.h>
#include <string.h>

enum { TYPES = 4 };

/* The path of a file with the queries of one type. */
static const char *queries_of_type(const char *folder, int type)
{
    g_autofree char *all = read_file(text("%s/queries.txt", folder));
    g_auto(GStrv) lines = g_strsplit(all, "\n", 0);
    g_autoptr(GString) chosen = g_string_new(NULL);
    for (char **line = lines; *line; line++)
        if (g_str_has_prefix(*line, "query") && (*line)[strlen("query")] == '0' + type)
            g_string_append_printf(chosen, "%s\n", *line);
    return write_file("queries.txt", chosen->str);
}

/* The winner's first line starts with its times. */
static void check_against_winner(const char *ours, const char *theirs)
{
    const char *first = g_strrstr_len(theirs, (gssize)strcspn(theirs, "\n"), ",");
    if (!first || !g_str_equal(first + 1, ours))
        die("our answers to the contest's queries differ from the winner's");
}

static void time_queries(const char *title, const char *folder, int type, bool with_peer)
{
    const char *queries = type ? queries_of_type(folder, type) : text("%s/queries.txt", folder);
    Runs ours = {0}, theirs = {0};
    while (ours.count < (with_peer ? FEW_REPEATS : 1)) {
        Figures own = {0}, peer = {.wall = NAN};
        g_autofree char *answers =
            capture_measured(WORDS(settings.s2bsp, "snb", folder, queries), &own);
        g_autofree char *winners =
            with_peer && settings.awfy
                ? capture_measured(WORDS(settings.awfy, text("%s/", folder), "FILE", queries),
                                   &peer)
                : NULL;
        /* For centrality, the winner leaves out persons with 0 and breaks some ties otherwise. */
        if (winners && type > 0 && type < TYPES)
            check_against_winner(answers, winners);
        add_run(&ours, own);
        add_run(&theirs, peer);
    }
    Figures own = median_figures(&ours), peer = median_figures(&theirs);
    printf("| %s | %s | %.2f | %.0f | %s | %s |\n", type > 1 ? "" : title,
           type ? text("%d", type) : "all", own.wall, own.peak_mb, cell(peer.wall, 2),
           cell(own.wall / peer.wall, 1));
}

static void time_set(const char *title, const char *folder)
{
    for (int type = 1; type <= TYPES; type++)
        time_queries(title, folder, type, true);
    time_queries("", folder, 0, true);
}

static const char *generated(int persons)
{
    const char *folder = text("%s/snb-%d", settings.folder, persons);
    if (!g_file_test(text("%s/queries.txt", folder), G_FILE_TEST_EXISTS))
        g_free(capture(WORDS(settings.s2bsp, "gen", "snb", text("%d", persons), "-o", folder)));
    return folder;
}

void time_contest(void)
{
    const char *small = generated(100);
    g_free(capture(WORDS(settings.s2bsp, "snb", small, text("%s/queries.txt", small))));
    printf("\n| Contest, persons | Query | Ours, s | Peak, MB | AWFY, s | Ratio |\n"
           "|---|---|--:|--:|--:|--:|\n");
    if (settings.data)
        time_set("1,000, the contest's", text("%s/snb/1k", settings.data));
    time_set("10,000, generated", generated(10000));
    time_queries("100,000, generated", generated(100000), 0, false);
}
