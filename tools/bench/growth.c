/* How the cost per arc of shortest paths changes on a graph 8 times as large. */
#include "tools/bench/bench.h"

#include <math.h>

typedef struct {
    double arcs, bytes, compute_ns, load_ns, peer_ns;
} PerArc;

static PerArc measure(Input *input)
{
    Runs runs = {0}, peer_runs = {0};
    while (runs.count < MIN(settings.repeats, FEW_REPEATS)) {
        add_run(&runs, run_example(input, SSSP, WORDS(ALL_THREADS)));
        add_run(&peer_runs, (Figures){.compute = time_gap(input, SSSP)});
    }
    Figures ours = median_figures(&runs), peer = median_figures(&peer_runs);
    double arcs = (double)input->graph.first[input->graph.count];
    PerArc cost = {arcs, ours.peak_mb * 1e6 / arcs, ours.compute * 1e9 / arcs,
                   ours.load * 1e9 / arcs, peer.compute * 1e9 / arcs};
    printf("| %s | %.0f | %.1f | %.2f | %.1f | %s |\n", input->title, cost.arcs, cost.bytes,
           cost.compute_ns, cost.load_ns, cell(cost.peer_ns, 2));
    return cost;
}

static void print_factors(PerArc small, PerArc large)
{
    double peer = large.peer_ns / small.peer_ns;
    printf("| Factor | %.2f | %.2f (target 1) | %.2f%s | %.2f | %s |\n", large.arcs / small.arcs,
           large.bytes / small.bytes, large.compute_ns / small.compute_ns,
           isnan(peer) ? "" : text(" (target %.2f)", peer), large.load_ns / small.load_ns,
           cell(peer, 2));
}

/* A search for GAP's delta on the large graph would take minutes, so it keeps the small one's. */
void measure_growth(void)
{
    Input *small = get_input(RMAT, settings.scale - 1),
          *large = get_input(RMAT, settings.scale + 2);
    printf("\n| Growth: shortest paths | Arcs | Peak, bytes per arc | Compute, ns per arc "
           "| Load, ns per arc | GAP, ns per arc |\n|---|--:|--:|--:|--:|--:|\n");
    PerArc before = measure(small);
    large->gap_delta = small->gap_delta;
    print_factors(before, measure(large));
}
