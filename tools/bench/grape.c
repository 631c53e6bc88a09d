/* Our examples beside libgrape-lite, the fastest of our peers on MPI. Both get a rank per core, or
 * one on each of two hosts. */
#include "tools/bench/bench.h"

#include <math.h>
#include <stdlib.h>

static const char *const applications[ALGORITHMS] = {
    [SSSP] = "sssp", [BFS] = "bfs", [WCC] = "wcc", [PAGERANK] = "pagerank"};

static const char *vertex_file(const Input *input)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int vertex = 0; vertex < input->graph.count; vertex++)
        if (input->graph.present[vertex])
            g_string_append_printf(lines, "%d\n", vertex);
    return write_file("vertices.txt", lines->str);
}

/* A line is a vertex and its value, which is huge if a search has not reached it. */
static void read_part(const char *path, double *values)
{
    g_autofree char *lines = read_file(path);
    for (char *at = lines; *at; at += *at == '\n') {
        long vertex = strtol(at, &at, 10);
        double value = strtod(at, &at);
        values[vertex] = value < 1e18 ? value : NAN;
    }
}

/* A component may have any label, as long as its members share it and no other does. */
static void check_answer(Input *input, Algorithm algorithm, const char *folder, int ranks)
{
    const double *expected = expected_answer(input, algorithm);
    g_autofree double *values = answer_new(&input->graph);
    g_autoptr(GHashTable) labels = g_hash_table_new(g_double_hash, g_double_equal);
    for (int rank = 0; rank < ranks; rank++)
        read_part(text("%s/result_frag_%d", folder, rank), values);
    for (int vertex = 0; vertex < input->graph.count; vertex++) {
        double wanted = expected[vertex], value = values[vertex];
        bool is_right = isnan(wanted)      ? isnan(value)
                        : algorithm != WCC ? fabs(value - wanted) <= 1e-6 * wanted
                        : wanted == vertex ? g_hash_table_add(labels, &values[vertex])
                                           : value == values[(int)wanted];
        if (!is_right)
            die("libgrape-lite's %s is wrong at vertex %d", applications[algorithm], vertex);
    }
}

/* It takes each edge once, and as undirected. Its threads for messages must yield their cores. */
static double time_grape(Input *input, Algorithm algorithm, const char *hosts, bool checks)
{
    const char *folder = text("%s/grape", settings.folder);
    int ranks = hosts ? 2 : settings.cores;
    g_autoptr(GPtrArray) command = g_ptr_array_new();
    g_mkdir_with_parents(folder, 0777);
    add_words(command, WORDS("mpirun", "--allow-run-as-root", "--bind-to", "none", "--mca",
                             "mpi_yield_when_idle", "1", "-n", text("%d", ranks),
                             hosts ? "--host" : NULL, hosts));
    add_words(command,
              WORDS(settings.grape, "--opt", "--partitioner_type=default", "--idxer_type=default",
                    "--app_concurrency=1", text("--application=%s", applications[algorithm]),
                    text("--efile=%s", acyclic_input(input)->path),
                    text("--vfile=%s", vertex_file(input)), text("--sssp_source=%d", input->source),
                    text("--bfs_source=%d", input->source), text("--pr_mr=%d", PAGERANK_ROUNDS),
                    checks ? text("--out_prefix=%s", folder) : NULL));
    g_ptr_array_add(command, NULL);
    g_autofree char *messages = capture_messages((Words)command->pdata);
    if (checks)
        check_answer(input, algorithm, folder, ranks);
    return number_after(messages, "run algorithm: ");
}

static void time_job(Algorithm algorithm, Input *input, const char *hosts)
{
    Runs ours = {0}, theirs = {0};
    while (ours.count < MIN(settings.repeats, FEW_REPEATS)) {
        add_run(&ours,
                run_example(input, algorithm, hosts ? WORDS("--hosts", hosts) : WORDS(ALL_RANKS)));
        add_run(&theirs, (Figures){.compute = time_grape(input, algorithm, hosts, !theirs.count)});
    }
    double own = median_figures(&ours).compute, other = median_figures(&theirs).compute;
    printf("| %s | %.3f | %.3f | %.2f |\n", job_title(algorithm, input->title), own, other,
           own / other);
}

void time_beside_grape(const char *hosts)
{
    if (!settings.grape) {
        printf("\nlibgrape-lite is left out, since S2BSP_GRAPE is not set.\n");
        return;
    }
    printf("\n| %s | Ours, s | libgrape-lite, s | Ratio |\n|---|--:|--:|--:|\n",
           hosts ? "Network: 1 ms" : "Ranks on one host");
    for (int algorithm = 0; algorithm < ALGORITHMS; algorithm++)
        if (applications[algorithm])
            time_job((Algorithm)algorithm, get_input(RMAT, settings.scale - 2), hosts);
    time_job(SSSP, get_input(GRID, settings.side / 4), hosts);
}

void time_grape_on_one_host(void)
{
    time_beside_grape(NULL);
}
