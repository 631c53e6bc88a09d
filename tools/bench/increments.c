/* The work that PageRank needs to reach a given error, by rounds and by increments. */
#include "tools/bench/bench.h"

#include <math.h>

static const double wanted_error = 1e-6;
static const char *const tolerances[] = {"1e-4", "3e-5", "1e-5", "3e-6", "1e-6", "3e-7",
                                         "1e-7", "3e-8", "1e-8", "3e-9", "1e-9"};
enum { FIRST_TOLERANCE = 4, LAST_TOLERANCE = G_N_ELEMENTS(tolerances) - 1 };

typedef struct {
    const char *setting;
    double error;
    Figures figures;
} Trial;

/* The L1 distance from `exact`, whose total is 1, after scaling `ranks` to the same total. */
static double error_of(const Graph *graph, const double *ranks, const double *exact)
{
    double total = 0, error = 0;
    for (int vertex = 0; vertex < graph->count; vertex++)
        total += graph->present[vertex] ? ranks[vertex] : 0;
    for (int vertex = 0; vertex < graph->count; vertex++)
        error += graph->present[vertex] ? fabs(ranks[vertex] / total - exact[vertex]) : 0;
    return error;
}

/* With damping 0.85, the error left is under 6 times the last round's change. */
static double *exact_ranks(const Graph *graph)
{
    double *ranks = reference_pagerank(graph, 0), change;
    do {
        g_autofree double *before = g_memdup2(ranks, (size_t)graph->count * sizeof *ranks);
        reference_pagerank_round(graph, ranks);
        change = error_of(graph, before, ranks);
    } while (change > wanted_error / 1e4);
    return ranks;
}

static Trial fewest_rounds(const Input *input, const double *exact)
{
    g_autofree double *ranks = reference_pagerank(&input->graph, 0);
    int rounds = 0;
    for (; error_of(&input->graph, ranks, exact) > wanted_error; rounds++)
        reference_pagerank_round(&input->graph, ranks);
    return (Trial){text("%d rounds", rounds), error_of(&input->graph, ranks, exact),
                   run_pagerank(input, rounds, ranks, WORDS(ALL_THREADS))};
}

static Trial try_tolerance(const Input *input, const double *exact, const char *mode, int step)
{
    Trial trial = {.setting = text("--mode %s --tolerance %s", mode, tolerances[step])};
    g_autofree char *results = run_on_graph(
        "examples/pagerank_increments.sl", input->path,
        WORDS(ALL_THREADS, "--mode", mode, "--tolerance", tolerances[step]), &trial.figures);
    g_autofree double *ranks = answer_read(&input->graph, results);
    if (!ranks)
        die("PageRank with %s does not give one rank per vertex", trial.setting);
    trial.error = error_of(&input->graph, ranks, exact);
    return trial;
}

/* Tightens until the error is reached, or else loosens for as long as it still is. */
static Trial loosest_tolerance(const Input *input, const double *exact, const char *mode)
{
    int step = FIRST_TOLERANCE;
    Trial best = try_tolerance(input, exact, mode, step);
    while (!(best.error <= wanted_error)) {
        if (step == LAST_TOLERANCE)
            die("PageRank with %s still has an error of %g", best.setting, best.error);
        best = try_tolerance(input, exact, mode, ++step);
    }
    while (step > 0 && step <= FIRST_TOLERANCE) {
        Trial looser = try_tolerance(input, exact, mode, --step);
        if (!(looser.error <= wanted_error))
            break;
        best = looser;
    }
    return best;
}

static void print_row(const char *program, Trial trial, Trial rounds, const char *target)
{
    printf("| %s | %s | %.1e | %.0f | %.2f | %s | %.3f |\n", program, trial.setting, trial.error,
           trial.figures.messages, trial.figures.messages / rounds.figures.messages, target,
           trial.figures.compute);
}

void time_increments(void)
{
    const Input *input = get_input(RMAT, settings.scale);
    g_autofree double *exact = exact_ranks(&input->graph);
    Trial rounds = fewest_rounds(input, exact);
    printf("\n| Increments, %s | Setting | Error | Edge visits | Ratio to rounds | Target "
           "| Compute, s |\n|---|---|--:|--:|--:|--:|--:|\n",
           input->title);
    print_row("pagerank.sl", rounds, rounds, "");
    print_row("pagerank_increments.sl", loosest_tolerance(input, exact, "bsp"), rounds, "");
    print_row("pagerank_increments.sl", loosest_tolerance(input, exact, "async"), rounds,
              "under 1");
}
