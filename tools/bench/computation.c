/* Seconds of computation, without loading, beside GAP's or igraph's. */
#include "tools/bench/bench.h"

#include <math.h>

/* A target is a share of GAP's time. */
typedef struct {
    Algorithm algorithm;
    Family family;
    double target;
} Job;

static const Job jobs[] = {
    {SSSP, RMAT, 0.8},     {BFS, RMAT, 1.5},       {WCC, RMAT, 3.0}, {WIDEST, RMAT, NAN},
    {PAGERANK, RMAT, 0.8}, {SSSP, GRID, 0.8},      {BFS, GRID, 1.0}, {WCC, GRID, 2.0},
    {WIDEST, GRID, NAN},   {TRIANGLES, RMAT, 0.7},
};

static int size_of(const Job *job)
{
    return job->family == GRID ? settings.side
                               : settings.scale - (job->algorithm == TRIANGLES ? 2 : 0);
}

static void print_row(const char *title, const char *mode, Figures ours, double peer, double target)
{
    printf("| %s | %s | %.3f | %s | %s | %s | %.3f | %s | %.0f | %.0f | %.2f | %.0f |\n", title,
           mode, ours.compute, cell(peer, 3), cell(ours.compute / peer, 2), cell(target, 1),
           ours.layout, cell((ours.compute + ours.layout) / peer, 2), ours.supersteps,
           ours.messages, ours.load, ours.peak_mb);
}

/* A mode that takes long runs once. */
static bool needs_another(const Runs *runs, int repeats)
{
    return !runs->count || (runs->count < repeats && runs->each->compute < LONG_RUN_SECONDS);
}

static void time_other_modes(Input *input, double peer)
{
    for (Words mode = WORDS("bsp", "async"); *mode; mode++) {
        Runs runs = {0};
        while (needs_another(&runs, MIN(settings.repeats, FEW_REPEATS)))
            add_run(&runs, run_example(input, SSSP, WORDS(ALL_THREADS, "--mode", *mode)));
        print_row("", text("--mode %s", *mode), median_figures(&runs), peer, NAN);
    }
}

static void time_job(const Job *job, const char *title)
{
    Input *input = get_input(job->family, size_of(job));
    Runs runs = {0}, by_ranks = {0}, peer_runs = {0};
    while (needs_another(&runs, settings.repeats)) {
        add_run(&runs, run_example(input, job->algorithm, WORDS(ALL_THREADS)));
        double seconds = (settings.gap ? time_gap : time_igraph)(input, job->algorithm);
        add_run(&peer_runs, (Figures){.compute = seconds});
        add_run(&by_ranks, run_example(input, job->algorithm, WORDS(ALL_RANKS)));
    }
    Figures ours = median_figures(&runs);
    double peer = median_figures(&peer_runs).compute, target = settings.gap ? job->target : NAN;
    print_row(title, "threads", ours, peer, target);
    print_row("", "ranks", median_figures(&by_ranks), peer, target);
    add_bar(title, "GAP", ours.compute / peer, target);
    if (job->algorithm == SSSP)
        time_other_modes(input, peer);
}

bool time_computation(void)
{
    int timed = 0;
    for (const Job *job = jobs; job < jobs + G_N_ELEMENTS(jobs); job++) {
        const char *title = job_title(job->algorithm, input_title(job->family, size_of(job)));
        if (!is_wanted("Computation") && !is_wanted(title))
            continue;
        if (!timed++)
            printf("| Job | Run with | Compute, s | %s, s | Ratio | Target | Layout, s | Ratio "
                   "with layout "
                   "| Supersteps | Messages | Load, s | Peak, MB |\n"
                   "|---|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|--:|\n",
                   settings.gap ? "GAP" : "igraph");
        time_job(job, title);
    }
    return timed > 0;
}
