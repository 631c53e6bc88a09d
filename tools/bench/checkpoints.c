/* What checkpoints cost a long PageRank. */
#include "tools/bench/bench.h"

enum { ROUNDS = 2500, CONVERGED_ROUNDS = 200 };
static const double target = 1.1;

void time_checkpoints(void)
{
    Input *input = get_input(RMAT, settings.scale);
    const char *folder = text("%s/checkpoints", settings.folder);
    g_autofree double *ranks = reference_pagerank(&input->graph, CONVERGED_ROUNDS);
    Figures plain = run_pagerank(input, ROUNDS, ranks, WORDS(ALL_RANKS));
    Figures saved = run_pagerank(input, ROUNDS, ranks,
                                 WORDS(ALL_RANKS, "--checkpoint", folder, "--checkpoint-every=10"));
    g_autofree char *json = read_file(text("%s/stats.json", settings.folder));
    const char *figures = strstr(json, "\"checkpoints\"");
    printf("\n| Checkpoints every 10 s | Without, s | With, s | Ratio | Target | Taken | Their "
           "time, s "
           "| Written, MB |\n|---|--:|--:|--:|--:|--:|--:|--:|\n");
    printf("| %s, %d rounds | %.1f | %.1f | %.3f | %.1f | %.0f | %.2f | %.0f |\n",
           job_title(PAGERANK, input->title), ROUNDS, plain.wall, saved.wall,
           saved.wall / plain.wall, target, number_after(figures, "\"taken\": "),
           number_after(figures, "\"seconds\": "), number_after(figures, "\"bytes\": ") / 1e6);
}
