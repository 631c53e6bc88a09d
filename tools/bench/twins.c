/* Programs as a user might write them, beside twins that are arranged by hand. Both are in
 * tools/bench/wordings, unless the twin is an example. */
#include "tools/bench/bench.h"

#include <math.h>

static const double target = 2;

typedef struct {
    const char *name, *example;
    int smaller; /* than the benchmark's R-MAT scale, or 0 if it makes its own rows */
    bool has_source;
} Job;

static const Job jobs[] = {
    {"apsp_one", NULL, 4, true},           {"nearest_hub", NULL, 4, false},
    {"band_join", NULL, 0, false},         {"bound_query", NULL, 0, false},
    {"independent_guard", NULL, 0, false}, {"shifted_join", NULL, 0, false},
    {"shifted_recursion", NULL, 0, false}, {"unused_join", NULL, 0, false},
    {"sssp_pull", "sssp", 4, true},        {"tri_order2", "triangles", 4, false},
    {"tri_stored", "triangles", 4, false}, {"walks", NULL, 4, false},
    {"wcc_near", "wcc", 4, false},         {"wcc_filter", NULL, 4, false},
    {"bfs_sender", NULL, 2, true},         {"bfs_receiver", NULL, 2, true},
    {"bfs_edge", NULL, 2, true},           {"sssp_receiver", NULL, 2, true},
    {"heat_edge", NULL, 4, false},         {"triangles_edge", NULL, 4, false},
};

/* The twin counts with or without the optimiser, whichever is faster. */
static void time_job(const Job *job)
{
    const Input *input = job->smaller ? get_input(RMAT, settings.scale - job->smaller) : NULL;
    const char *twin = job->example ? text("examples/%s.sl", job->example)
                                    : text("tools/bench/wordings/%s.twin.sl", job->name);
    Words inputs = WORDS(input ? text("-iEdge=%s", input->path) : NULL,
                         input && job->has_source ? text("-Dsource=%d", input->source) : NULL);
    g_autofree char *results = NULL;
    double best = time_program(twin, inputs, "--no-optimize", &results).compute;
    double ours =
        time_program(text("tools/bench/wordings/%s.sl", job->name), inputs, NULL, &results).compute;
    best = fmin(best, time_program(twin, inputs, NULL, &results).compute);
    printf("| %s | %s | %.4f | %.4f | %.2f | %.0f |\n", job->name, input ? input->title : "", ours,
           best, ours / best, target);
}

void time_twins(void)
{
    printf("\n| Twins | Input | As a user wrote it, s | Arranged by hand, s | Ratio | Target |\n"
           "|---|---|--:|--:|--:|--:|\n");
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++)
        time_job(&jobs[i]);
}
