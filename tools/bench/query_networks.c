/* Query networks: the first experiment of Ronen and Shmueli, and then a million nodes. */
#include "tools/bench/bench.h"

typedef struct {
    double seconds, peak_mb, evaluations, added_share;
    char *answer;
} Result;

static Words files(void)
{
    static const char *words[5] = {"--edges", NULL, "--rules"};
    words[1] = text("%s/network-edges.txt", settings.folder);
    words[3] = text("%s/network-rules.txt", settings.folder);
    return words;
}

static char *run_with_files(Words words, Words options, Figures *figures)
{
    g_autoptr(GPtrArray) command = g_ptr_array_new_null_terminated(0, NULL, TRUE);
    add_words(command, words);
    add_words(command, files());
    add_words(command, options);
    return capture_measured((Words)command->pdata, figures);
}

static void generate(int nodes, int size, Words options)
{
    g_free(run_with_files(
        WORDS(settings.s2bsp, "gen", "network", text("%d", nodes / size), text("--size=%d", size)),
        options, &(Figures){0}));
}

/* The answer must be that of `first`, if it has one. */
static Result evaluate(Words options, const Result *first, int repeats)
{
    const char *stats = text("%s/stats.json", settings.folder);
    Result result = {0};
    Runs runs = {0};
    while (runs.count < repeats) {
        Figures figures = {0};
        g_free(result.answer);
        result.answer =
            run_with_files(WORDS(settings.s2bsp, "network", "--stats", stats), options, &figures);
        add_run(&runs, figures);
    }
    if (first && !g_str_equal(first->answer, result.answer))
        die("the algorithms for query networks disagree");
    g_autofree char *json = read_file(stats);
    return (Result){median_figures(&runs).wall, median_figures(&runs).peak_mb,
                    number_after(json, "\"node_evaluations\": "),
                    number_after(json, "\"added_edges\": ") / number_after(json, "\"edges\": "),
                    result.answer};
}

static void repeat_experiment(void)
{
    static const char *const algorithms[] = {"basic", "brt", "dac"};
    printf("\n| Query network, nodes | IDB/EDB | Basic, evaluations | ms | Triggering | ms "
           "| Divide and conquer | ms |\n|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    for (int nodes = 800; nodes <= 8000; nodes += 800) {
        Result results[G_N_ELEMENTS(algorithms)];
        generate(nodes, 160, WORDS("--alpha=0.005"));
        for (size_t i = 0; i < G_N_ELEMENTS(algorithms); i++)
            results[i] =
                evaluate(WORDS("--algorithm", algorithms[i]), i ? results : NULL, FEW_REPEATS);
        printf("| %d | %.2f |", nodes, results->added_share);
        for (size_t i = 0; i < G_N_ELEMENTS(algorithms); i++) {
            printf(" %.0f | %.0f |", results[i].evaluations, 1000 * results[i].seconds);
            g_free(results[i].answer);
        }
        putchar('\n');
    }
}

void measure_query_networks(void)
{
    double smaller[2] = {0};
    repeat_experiment();
    printf("\n| Nodes, with 1,000 shapes | Algorithm | IDB/EDB | Evaluations | Wall, s | Growth "
           "| Peak, MB |\n|--:|---|--:|--:|--:|--:|--:|\n");
    for (int nodes = 100000; nodes <= 1000000; nodes *= 10) {
        int repeats = *smaller > 0 ? 1 : FEW_REPEATS;
        generate(nodes, 40, WORDS("--alpha=0.014", "--shapes=1000"));
        Result results[2] = {evaluate(WORDS("--algorithm=brt", "-n1", "-t1"), NULL, repeats)};
        results[1] = evaluate(WORDS("--algorithm=dac", ALL_THREADS), results, repeats);
        for (int i = 0; i < 2; i++) {
            printf("| %d | %s | %.2f | %.0f | %.2f | %s | %.0f |\n", nodes,
                   i ? "Divide and conquer, all cores" : "Triggering, 1 core",
                   results[i].added_share, results[i].evaluations, results[i].seconds,
                   smaller[i] > 0 ? cell(results[i].seconds / smaller[i], 1) : "",
                   results[i].peak_mb);
            smaller[i] = results[i].seconds;
            g_free(results[i].answer);
        }
    }
}
