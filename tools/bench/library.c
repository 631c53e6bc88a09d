/* The library's algorithms: six beside GBBS, and the others beside igraph. The tests compare them
 * row by row, so here one number stands for each answer. */
#include "tools/bench/igraph_library.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIDE = 500, SMALL_SIDE = 80, SMALLER_SCALE = 5 };

/* Of the last column. */
typedef enum { SUM, GREATEST, DISTINCT, ROWS, MODULARITY } Summary;

/* WHOLE has both directions of each edge, and SMALL is for answers about all pairs. FEWER_HUBS
 * shrinks only R-MAT. */
typedef enum { WHOLE, THINNED, ACYCLIC, FEWER_HUBS, SMALL } Form;

typedef enum { NO_ENDS, SOURCE, SOURCE_AND_TARGET, SOURCE_TABLE, WALKS_FROM_SOURCE } Ends;

typedef struct {
    const char *name;
    Summary summary;
    Form form;
    Ends ends;
    IgraphJob *igraph;
    const char *gbbs[8]; /* its command */
    const char *label;   /* before the number in its output that must equal our summary */
} Job;

static const Job beside_gbbs[] = {
    {"core_numbers", GREATEST, .gbbs = {"KCore", "-s"}, "k_{max} = "},
    {"scc", DISTINCT, THINNED, .gbbs = {"StronglyConnectedComponents"}},
    {"msf", SUM, .gbbs = {"MinimumSpanningForest", "-s"}, "total weight = "},
    {"mis", ROWS, .gbbs = {"MaximalIndependentSet", "-s"}},
    {"betweenness", SUM, .ends = SOURCE_TABLE, .gbbs = {"SSBetweennessCentrality", "-s"}},
    {"cliques", SUM, .gbbs = {"Clique", "-s", "-k", "4", "--directType", "DEGREE"}, "\ncount: "},
};

static const Job beside_igraph[] = {
    {"bfs", SUM, .ends = SOURCE, .igraph = ig_bfs},
    {"sssp", SUM, .ends = SOURCE, .igraph = ig_sssp},
    {"widest_path", SUM, .ends = SOURCE, .igraph = ig_widest_path},
    {"shortest_path", GREATEST, .ends = SOURCE_AND_TARGET, .igraph = ig_shortest_path},
    {"topological_order", ROWS, ACYCLIC, .igraph = ig_topological_order},
    {"degree", SUM, .igraph = ig_degree},
    {"pagerank", GREATEST, .igraph = ig_pagerank},
    {"eigenvector", GREATEST, .igraph = ig_eigenvector},
    {"hits", GREATEST, THINNED, .igraph = ig_hits},
    {"closeness", SUM, SMALL, .igraph = ig_closeness},
    {"harmonic", SUM, SMALL, .igraph = ig_harmonic},
    {"wcc", DISTINCT, .igraph = ig_wcc},
    {"label_propagation", DISTINCT, .igraph = ig_label_propagation},
    {"louvain", MODULARITY, .igraph = ig_louvain},
    {"colouring", DISTINCT, .igraph = ig_colouring},
    {"clustering", SUM, .igraph = ig_clustering},
    {"truss", SUM, FEWER_HUBS, .igraph = ig_truss},
    {"triangles", SUM, .igraph = ig_triangles},
    {"jaccard", SUM, SMALL, .igraph = ig_jaccard},
    {"random_walks", ROWS, .ends = WALKS_FROM_SOURCE, .igraph = ig_random_walks},
};

static double modularity(const Graph *graph, const char *results)
{
    g_autofree double *community = answer_read(graph, results),
                      *weights = g_new0(double, graph->count);
    double all = 0, inside = 0, squares = 0;
    for (int vertex = 0; vertex < graph->count; vertex++)
        for (size_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++) {
            all += graph->weight[arc];
            inside += community[vertex] == community[graph->to[arc]] ? graph->weight[arc] : 0;
            weights[(int)community[vertex]] += graph->weight[arc];
        }
    for (int vertex = 0; vertex < graph->count; vertex++)
        squares += weights[vertex] * weights[vertex];
    return inside / all - squares / (all * all);
}

static double summary_of(const char *results, Summary summary, const Graph *graph)
{
    g_autoptr(GHashTable) distinct = g_hash_table_new(NULL, NULL);
    double figures[] = {[SUM] = 0, [GREATEST] = 0, [DISTINCT] = 0, [ROWS] = 0};
    if (summary == MODULARITY)
        return modularity(graph, results);
    for (const char *line = results, *end; (end = strchr(line, '\n')); line = end + 1) {
        const char *tab = memrchr(line, '\t', (size_t)(end - line));
        double value = strtod(tab ? tab + 1 : line, NULL);
        figures[SUM] += isfinite(value) ? value : 0;
        figures[GREATEST] = fmax(figures[GREATEST], value);
        figures[DISTINCT] +=
            summary == DISTINCT && g_hash_table_add(distinct, GINT_TO_POINTER((int)value));
        figures[ROWS]++;
    }
    return figures[summary];
}

static Input *input_for(const Job *job, Family family)
{
    bool is_small = job->form >= (family == RMAT ? FEWER_HUBS : SMALL);
    Input *input =
        get_input(family, family == RMAT ? settings.scale - 2 - is_small * SMALLER_SCALE
                                         : MIN(settings.side, is_small ? SMALL_SIDE : SIDE));
    return job->form == THINNED   ? thinned_input(input)
           : job->form == ACYCLIC ? acyclic_input(input)
                                  : input;
}

static double run_ours(const Job *job, const Input *input, double *summary)
{
    const char *source =
        job->ends >= SOURCE_TABLE
            ? text("-iSource=%s", write_file("source.txt", text("%d\n", input->source)))
            : text("-Dsource=%d", input->source);
    const char *more = job->ends == SOURCE_AND_TARGET   ? text("-Dtarget=%d", input->target)
                       : job->ends == WALKS_FROM_SOURCE ? text("-Dwalks=%d", WALKS)
                                                        : NULL;
    Figures figures;
    g_autofree char *results =
        run_on_graph(job->name, input->path,
                     WORDS(ALL_THREADS, job->ends ? source : NULL, more,
                           job->ends == WALKS_FROM_SOURCE ? text("-Dsteps=%d", WALK_STEPS) : NULL),
                     &figures);
    *summary = summary_of(results, job->summary, &input->graph);
    return figures.compute;
}

static double run_gbbs(const Job *job, const Input *input, double summary)
{
    g_autoptr(GPtrArray) words = g_ptr_array_new();
    add_words(words, job->gbbs);
    add_words(words, WORDS(job->ends ? "-src" : NULL, text("%d", input->source)));
    g_ptr_array_add(words, NULL);
    return time_gbbs(input, (Words)words->pdata, job->label, summary);
}

/* Returns the ratio. The two sides run in turn. */
static double time_job(const Job *job, Family family)
{
    const Input *input = input_for(job, family);
    Runs ours = {0}, theirs = {0};
    double summary = 0, expected = NAN;
    do {
        add_run(&ours, (Figures){.compute = run_ours(job, input, &summary)});
        double seconds = job->igraph ? time_in_igraph(input, job->igraph, &expected)
                                     : run_gbbs(job, input, summary);
        add_run(&theirs, (Figures){.compute = seconds, .wall = seconds});
    } while (needs_another_pair(&theirs) && theirs.each->wall < LONG_RUN_SECONDS);
    if (job->summary == MODULARITY ? summary < 0.99 * expected
                                   : fabs(summary - expected) > 1e-5 * fabs(expected))
        die("%s on %s comes to %.9g, but to %.9g in igraph", job->name, input->title, summary,
            expected);
    double seconds = median_figures(&ours).compute, peer = median_figures(&theirs).compute;
    printf("| `%s` | %s | %.4f | %s | %s |%s\n", job->name, input->title, seconds, cell(peer, 4),
           cell(seconds / peer, 2),
           job->summary == MODULARITY ? text(" Modularity %.4f and %.4f", summary, expected) : "");
    return seconds / peer;
}

static bool time_jobs(const char *peer, const Job *jobs, size_t count)
{
    double logarithms = 0;
    int timed = 0;
    for (size_t i = 0; i < count; i++) {
        if (!is_wanted(text("Library beside %s: %s", peer, jobs[i].name)))
            continue;
        if (!timed)
            printf("\n| Library | Input | Compute, s | %s, s | Ratio |\n|---|---|--:|--:|--:|\n",
                   peer);
        logarithms += log(time_job(&jobs[i], RMAT));
        logarithms += log(time_job(&jobs[i], GRID));
        timed += 2;
    }
    if (timed)
        printf("| Geometric mean | | | | %s |\n", cell(exp(logarithms / timed), 2));
    return timed;
}

bool time_library(void)
{
    bool ran = time_jobs("GBBS", beside_gbbs, G_N_ELEMENTS(beside_gbbs));
    return time_jobs("igraph", beside_igraph, G_N_ELEMENTS(beside_igraph)) || ran;
}
