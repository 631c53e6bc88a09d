/* The benchmark's options, and the order of its sections. Run it from the project's root. */
#include "tools/bench/bench.h"

#include <stdio.h>
#include <stdlib.h>

Settings settings = {.scale = 20, .side = 1400, .cores = 2, .repeats = 5};

/* Ranks and Growth are last, so that their large graphs are not in memory during the others. */
static const struct {
    const char *title;
    void (*run)(void);
} sections[] = {
    {"Text to answer", time_text_to_answer},
    {"Datalog", time_datalog},
    {"Twins", time_twins},
    {"Rewordings", time_rewordings},
    {"Patterns", time_patterns},
    {"Scaling", time_scaling},
    {"Many threads", measure_many_threads},
    {"State", time_state},
    {"Increments", time_increments},
    {"Baselines", time_baselines},
    {"Checkpoints", time_checkpoints},
    {"libgrape-lite", time_grape_on_one_host},
    {"Network", time_network},
    {"Early answers", measure_early_answers},
    {"Friends of friends", measure_friends_of_friends},
    {"Rules per node", measure_query_networks},
    {"Contest", time_contest},
    {"Memory", measure_memory},
    {"Start-up", time_start_up},
    {"Shell", time_shell},
    {"Ranks", measure_ranks},
    {"Growth", measure_growth},
};

static void read_options(int argc, char **argv)
{
    const GOptionEntry options[] = {
        {"scale", 0, 0, G_OPTION_ARG_INT, &settings.scale,
         "R-MAT's scale (20); some jobs use up to 5 less, and some 2 more", "N"},
        {"side", 0, 0, G_OPTION_ARG_INT, &settings.side, "The grid's side (1400)", "N"},
        {"cores", 0, 0, G_OPTION_ARG_INT, &settings.cores, "Cores for each side (2)", "N"},
        {"repeats", 0, 0, G_OPTION_ARG_INT, &settings.repeats, "Runs per median (5)", "N"},
        {"only", 0, 0, G_OPTION_ARG_STRING, &settings.only,
         "Only the sections, or the jobs of Computation and Library, with this in their title",
         "TEXT"},
        {0}};
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_option_context_add_main_entries(context, options, NULL);
    if (!g_option_context_parse(context, &argc, &argv, &error))
        die("%s", error->message);
    if (argc > 1 || settings.repeats < 1 || settings.repeats > MOST_REPEATS)
        die("see --help; --repeats takes 1 to %d", MOST_REPEATS);
}

static const char *path_in(const char *variable)
{
    const char *path = getenv(variable);
    return path && *path ? path : NULL;
}

static void find_paths(const char *self)
{
    g_autofree char *tools = g_path_get_dirname(self), *build = g_path_get_dirname(tools);
    settings.self = self;
    settings.s2bsp = text("%s/bin/s2bsp", build);
    settings.folder = text("%s/bench", build);
    settings.gap = path_in("S2BSP_GAP");
    settings.gbbs = path_in("S2BSP_GBBS");
    settings.grape = path_in("S2BSP_GRAPE");
    settings.souffle = path_in("S2BSP_SOUFFLE");
    settings.awfy = path_in("S2BSP_AWFY");
    settings.data = path_in("S2BSP_TEST_DATA");
}

int main(int argc, char **argv)
{
    if (argc > 2 && g_str_equal(argv[1], PEAK_OPTION))
        return print_peak_of(argv + 2);
    read_options(argc, argv);
    find_paths(argv[0]);
    setvbuf(stdout, NULL, _IOLBF, 0);
    g_mkdir_with_parents(settings.folder, 0777);
    g_setenv("S2BSP_CACHE", text("%s/cache", settings.folder), TRUE);
    g_setenv("OMP_NUM_THREADS", text("%d", settings.cores), TRUE);
    bool ran = time_computation();
    ran |= time_library();
    for (size_t i = 0; i < G_N_ELEMENTS(sections); i++)
        if (is_wanted(sections[i].title))
            sections[i].run(), ran = true;
    if (!ran)
        die("no section or job has '%s' in its title; see --help", settings.only);
    if (!getenv("S2BSP_PRIVATE"))
        printf("\nEach of our answers agrees with the reference's.\n");
    write_chart();
    return 0;
}
