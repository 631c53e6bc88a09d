/* Each example in every order of each of its bodies, and with an alias for each argument of an
 * atom. Wordings that get the same plan are timed once. */
#include "tools/bench/bench.h"

#include <math.h>

static const double target = 2;

typedef struct {
    const char *example;
    int smaller; /* than the benchmark's R-MAT scale */
    const char *constant;
} Job;

static const Job jobs[] = {
    {"bfs", 4, "source"},
    {"closure", 10, NULL},
    {"clustering", 6, NULL},
    {"foaf_sum", 8, NULL},
    {"friends_of_friends", 8, NULL},
    {"k_core", 5, NULL},
    {"label_propagation", 7, NULL},
    {"mutual_neighbours", 4, "a"},
    {"pagerank", 4, NULL},
    {"pagerank_increments", 6, NULL},
    {"points_to", 0, NULL},
    {"same_generation", 12, NULL},
    {"scc", 5, NULL},
    {"sssp", 4, "source"},
    {"sssp_parents", 4, "source"},
    {"triangles", 5, NULL},
    {"wcc", 4, NULL},
    {"widest_path", 4, "source"},
};

static void choose_inputs(const Job *job, const char **inputs)
{
    static const char *const pointers[] = {"AddressOf", "Assign", "Load", "Store"};
    if (!job->smaller) {
        const char *paths[G_N_ELEMENTS(pointers)];
        for (size_t i = 0; i < G_N_ELEMENTS(pointers); i++) {
            paths[i] = text("%s/points_to-%s.facts", settings.folder, pointers[i]);
            inputs[i] = text("-i%s=%s", pointers[i], paths[i]);
        }
        write_pointer_facts(paths);
        return;
    }
    const Input *input = get_input(RMAT, MAX(settings.scale - job->smaller, 4));
    *inputs++ = text("-iEdge=%s", input->path);
    if (job->constant)
        *inputs = text("-D%s=%d", job->constant, input->source);
    if (g_str_equal(job->example, "foaf_sum"))
        *inputs = text("-iAttr=%s", input->path);
}

static double time_wording(const char *wording, Words inputs, char **results)
{
    return time_program(write_file("wording.sl", wording), inputs, NULL, results).compute;
}

/* The extremes of many noisy times are mostly noise. So the two are timed again, in turn. */
static void time_job(const Job *job)
{
    const char *path = text("examples/%s.sl", job->example), *inputs[5] = {0};
    g_autofree char *source = read_file(path), *results = NULL;
    g_autoptr(GPtrArray) wordings = other_orders(source);
    g_ptr_array_extend_and_steal(wordings, other_names(source));
    guint count = wordings->len;
    const char *fastest = source, *slowest = source;
    double least = INFINITY, most = 0, fast[FEW_REPEATS], slow[FEW_REPEATS];
    keep_distinct_plans(wordings);
    choose_inputs(job, inputs);
    for (guint i = 0; i < wordings->len; i++) {
        double seconds = time_wording(wordings->pdata[i], inputs, &results);
        if (seconds < least)
            least = seconds, fastest = wordings->pdata[i];
        if (seconds > most)
            most = seconds, slowest = wordings->pdata[i];
    }
    for (int i = 0; i < FEW_REPEATS; i++) {
        fast[i] = time_wording(fastest, inputs, &results);
        slow[i] = time_wording(slowest, inputs, &results);
    }
    write_file(text("slowest-%s.sl", job->example), slowest);
    least = median(fast, FEW_REPEATS), most = median(slow, FEW_REPEATS);
    printf("| %s | %u | %u | %.3g | %.3g | %.2f | %.0f |\n", job->example, count, wordings->len,
           least, most, most / least, target);
}

void time_rewordings(void)
{
    printf("\n| Rewordings | Wordings | Plans | Fastest, s | Slowest, s | Ratio | Target |\n"
           "|---|--:|--:|--:|--:|--:|--:|\n");
    for (size_t i = 0; i < G_N_ELEMENTS(jobs); i++)
        time_job(&jobs[i]);
}
