/* A user's whole wait, and peak memory, from a text file to shortest paths. */
#include "tools/bench/bench.h"

#include <math.h>

static const double time_target = 0.4, memory_target = 0.7;

/* With the whole machine to use, the choice of ranks and threads is part of what is measured. */
static Figures run_ours(Input *input, const char *path)
{
    bool has_machine = settings.cores == (int)g_get_num_processors();
    expected_answer(input, SSSP);
    Input same_arcs = *input;
    same_arcs.path = path;
    return run_example(&same_arcs, SSSP, has_machine ? WORDS(NULL) : WORDS(ALL_THREADS));
}

static void print_row(const char *title, Figures ours, Figures peer)
{
    printf("| %s | %.2f | %s | %s | %s | %.0f | %s | %s | %s |\n", title, ours.wall,
           cell(peer.wall, 2), cell(ours.wall / peer.wall, 2),
           cell(settings.gap ? time_target : NAN, 1), ours.peak_mb, cell(peer.peak_mb, 0),
           cell(ours.peak_mb / peer.peak_mb, 2), cell(settings.gap ? memory_target : NAN, 1));
    add_bar(text("Text to answer, %s", title), "GAP", ours.wall / peer.wall, time_target);
}

/* The first run is not timed: it caches the compiled program, and the file for both sides. */
static void time_file(Input *input, const char *order, const char *path)
{
    Runs ours = {0}, peer = {0};
    run_ours(input, path);
    do {
        add_run(&ours, run_ours(input, path));
        add_run(&peer, time_gap_from_text(input, path));
    } while (needs_another_pair(&peer));
    print_row(text("%s, %s", input->title, order), median_figures(&ours), median_figures(&peer));
}

void time_text_to_answer(void)
{
    Input *input = get_input(RMAT, settings.scale);
    printf("\n| Text to answer: shortest paths | Wall, s | GAP, s | Ratio | Target | Peak, MB "
           "| GAP, MB | Ratio | Target |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    time_file(input, "sorted", input->path);
    time_file(input, "shuffled", shuffled_copy(input));
}
