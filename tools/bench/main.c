/* Which jobs the benchmark runs, and its tables. Run it from the project's root. */
#include "tools/bench/bench.h"

#include <glib/gstdio.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONG_RUN_SECONDS = 5, MANY_ROUNDS = 1000 };

Settings settings = {.cores = 2, .repeats = 5};

static int scale = 20, side = 1400;
static char *only;

static const char *const titles[] = {"Shortest paths", "BFS",      "Components",
                                     "Widest paths",   "PageRank", "Triangles"};

static bool is_wanted(const char *title)
{
    return !only || strcasestr(title, only);
}

/* The source is the tail of the middle arc, which lies in the large component. */
static Input make_input(const char *kind, int size)
{
    Input input = {.title = text("%s %d", g_str_equal(kind, "rmat") ? "R-MAT" : kind, size),
                   .stem = text("%s/%s%d", settings.folder, kind, size)};
    const char *path = text("%s.wel", input.stem);
    if (!g_file_test(path, G_FILE_TEST_EXISTS))
        g_free(capture(settings.s2bsp, "gen", kind, text("%d", size), "-o", path, NULL));
    input.graph = graph_read(path);
    while (input.graph.first[input.source + 1] <= input.graph.first[input.graph.count] / 2)
        input.source++;
    return input;
}

static void print_row(const char *job, const char *mode, Figures *runs, int count, double peer)
{
    double compute[MOST_REPEATS], load[MOST_REPEATS];
    for (int i = 0; i < count; i++)
        compute[i] = runs[i].compute, load[i] = runs[i].load;
    double ours = median(compute, count);
    printf("| %s | %s | %.3f | %s | %s | %.0f | %.0f | %.2f | %.0f |\n", job, mode, ours,
           isnan(peer) ? "" : text("%.3f", peer), isnan(peer) ? "" : text("%.2f", ours / peer),
           runs->supersteps, runs->messages, median(load, count), runs->peak_mb);
}

/* The peer alternates with the default mode. A mode that takes long runs once. */
static void time_job(const Input *input, Algorithm algorithm)
{
    static const char *const modes[] = {"auto", "bsp", "delta", "async"};
    const char *job = text("%s, %s", titles[algorithm], input->title);
    if (!is_wanted(job))
        return;
    g_autofree double *expected = expected_answer(input, algorithm);
    double peer[MOST_REPEATS], peer_seconds = NAN;
    for (size_t mode = 0; mode < (algorithm == SSSP ? G_N_ELEMENTS(modes) : 1); mode++) {
        Figures runs[MOST_REPEATS];
        int count = 0;
        do {
            runs[count] = run_example(input, algorithm, modes[mode], expected);
            if (mode == 0)
                peer[count] = (settings.gap ? time_gap : time_igraph)(input, algorithm, expected);
        } while (++count < settings.repeats && runs->compute < LONG_RUN_SECONDS);
        peer_seconds = mode == 0 ? median(peer, count) : peer_seconds;
        print_row(job, modes[mode], runs, count, peer_seconds);
    }
}

static void time_computation(const Input *small)
{
    printf(
        "| Job | Mode | Compute, s | %s, s | Ratio | Supersteps | Messages | Load, s | Peak, MB |\n"
        "|---|---|--:|--:|--:|--:|--:|--:|--:|\n",
        settings.gap ? "GAP" : "igraph");
    for (int grid = 0; grid < 2; grid++) {
        Input input = grid ? make_input("grid", side) : make_input("rmat", scale);
        for (Algorithm algorithm = SSSP; algorithm <= (grid ? WIDEST : PAGERANK); algorithm++)
            time_job(&input, algorithm);
        graph_free(&input.graph);
    }
    time_job(small, TRIANGLES);
}

static const char *write_file(const char *name, const char *contents)
{
    const char *path = text("%s/%s", settings.folder, name);
    if (!g_file_set_contents(path, contents, -1, NULL))
        die("cannot write %s", path);
    return path;
}

static void print_memory(const char *job, Figures figures, double fixed, double graph)
{
    printf("| %s | %.0f | %.0f | %.0f | %.2f |\n", job, figures.peak_mb, fixed, graph,
           (figures.peak_mb - fixed) / graph);
}

static void measure_memory(const Input *input)
{
    const char *loader =
        write_file("load.sl", "Edge[long s]((long t)). Seen[t] :- Edge[0](t), Edge[t](_).\n");
    Figures empty, loaded, rounds;
    write_file("empty.wel", "");
    g_free(run_program(loader, &(Input){.stem = text("%s/empty", settings.folder)}, &empty, NULL));
    g_free(run_program(loader, input, &loaded, NULL));
    g_autofree double *count = expected_answer(input, TRIANGLES),
                      *ranks = reference_pagerank(&input->graph, MANY_ROUNDS);
    g_autofree char *results =
        run_program("examples/pagerank.sl", input, &rounds, text("-Drounds=%d", MANY_ROUNDS), NULL);
    const char *difference = answer_differs(&input->graph, ranks, results, 1e-9);
    if (difference)
        die("PageRank is wrong: %s", difference);
    printf("\n| Memory, %s | Peak, MB | Fixed, MB | Loaded graph, MB | Peak less fixed, in graphs "
           "|\n|---|--:|--:|--:|--:|\n",
           input->title);
    print_memory("Triangles", run_example(input, TRIANGLES, "auto", count), empty.peak_mb,
                 loaded.peak_mb - empty.peak_mb);
    print_memory("PageRank, 1,000 rounds", rounds, empty.peak_mb, loaded.peak_mb - empty.peak_mb);
}

static double time_small_run(int ranks)
{
    double start = now();
    g_autofree char *results =
        capture(settings.s2bsp, "run", "examples/sssp.sl", "-i", "Edge=examples/towns.txt",
                "-Dsource=9", text("-n%d", ranks), NULL);
    if (!g_str_equal(results, "9\t0\n10\t5\n"))
        die("the small program is wrong:\n%s", results);
    return now() - start;
}

static void empty_cache(void)
{
    g_autoptr(GDir) entries = g_dir_open(getenv("S2BSP_CACHE"), 0, NULL);
    for (const char *name; entries && (name = g_dir_read_name(entries));)
        g_remove(text("%s/%s", getenv("S2BSP_CACHE"), name));
}

static void time_start_up(void)
{
    printf("\n| Start-up: sssp.sl on towns.txt | First run, s | Cached, s |\n|---|--:|--:|\n");
    for (int ranks = 1; ranks <= 2; ranks++) {
        double first[MOST_REPEATS], cached[MOST_REPEATS];
        for (int i = 0; i < settings.repeats; i++) {
            empty_cache();
            first[i] = time_small_run(ranks);
            cached[i] = time_small_run(ranks);
        }
        printf("| -n %d | %.2f | %.2f |\n", ranks, median(first, settings.repeats),
               median(cached, settings.repeats));
    }
}

static void read_options(int argc, char **argv)
{
    const GOptionEntry options[] = {
        {"scale", 0, 0, G_OPTION_ARG_INT, &scale,
         "R-MAT's scale (20); triangles and memory use 2 less", "N"},
        {"side", 0, 0, G_OPTION_ARG_INT, &side, "The grid's side (1400)", "N"},
        {"cores", 0, 0, G_OPTION_ARG_INT, &settings.cores, "Our ranks, and GAP's threads (2)", "N"},
        {"repeats", 0, 0, G_OPTION_ARG_INT, &settings.repeats, "Runs per median (5)", "N"},
        {"only", 0, 0, G_OPTION_ARG_STRING, &only,
         "Only jobs with this in their title, or Memory, or Start-up", "TEXT"},
        {0}};
    g_autoptr(GOptionContext) context = g_option_context_new(NULL);
    g_autoptr(GError) error = NULL;
    g_option_context_add_main_entries(context, options, NULL);
    if (!g_option_context_parse(context, &argc, &argv, &error))
        die("%s", error->message);
    if (argc > 1 || settings.repeats < 1 || settings.repeats > MOST_REPEATS)
        die("see --help; --repeats takes 1 to %d", MOST_REPEATS);
}

int main(int argc, char **argv)
{
    g_autofree char *tools = g_path_get_dirname(argv[0]), *build = g_path_get_dirname(tools);
    const char *gap = getenv("S2BSP_GAP");
    read_options(argc, argv);
    settings.s2bsp = text("%s/bin/s2bsp", build);
    settings.folder = text("%s/bench", build);
    settings.gap = gap && *gap ? gap : NULL;
    setvbuf(stdout, NULL, _IOLBF, 0);
    g_mkdir_with_parents(settings.folder, 0777);
    g_setenv("S2BSP_CACHE", text("%s/cache", settings.folder), TRUE);
    Input small = make_input("rmat", scale - 2);
    time_computation(&small);
    if (is_wanted("Memory"))
        measure_memory(&small);
    if (is_wanted("Start-up"))
        time_start_up();
    graph_free(&small.graph);
    printf("\nEach of our answers equals the reference's.\n");
    return 0;
}
