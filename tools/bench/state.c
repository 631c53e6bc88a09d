/* Programs with many values per vertex, deep acyclic tables or long loops, each beside the nearest
 * simple job. They are in tools/bench/state. */
#include "tools/bench/bench.h"

#include <math.h>
#include <string.h>

enum { MANY_SOURCES = 64, FEW_SOURCES = 4, SHORT_PATH = 10000, LONG_PATH = 100000, SIDE = 500 };

/* Each of ours is the median of its runs, and must print `answer`, which is then freed. */
static double time_checked(const char *name, const Graph *graph, double *answer, Words inputs)
{
    const char *program = strchr(name, '/') ? name : text("tools/bench/state/%s.sl", name);
    g_autofree char *results = NULL;
    double seconds = time_program(program, inputs, NULL, &results).compute;
    const char *difference = answer ? answer_differs(graph, answer, results, 1e-9) : NULL;
    if (difference)
        die("%s is wrong: %s", program, difference);
    g_free(answer);
    return seconds;
}

static void print_row(const char *job, const char *input, double ours, const char *beside,
                      double theirs, double target)
{
    printf("| %s | %s | %.4f | %s | %s | %s | %g |\n", job, input, ours, beside, cell(theirs, 4),
           cell(ours / theirs, 2), target);
}

/* The sources are neighbours of the usual one, or else vertices that follow it. */
static int source_at(const Input *input, int index)
{
    const Graph *graph = &input->graph;
    size_t arc = graph->first[input->source] + (size_t)index;
    return graph->first[input->source + 1] - graph->first[input->source] >= MANY_SOURCES
               ? graph->to[arc]
               : input->source + index;
}

static const char *sources_option(const Input *input, int count)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int i = 0; i < count; i++)
        g_string_append_printf(lines, "%d\n", source_at(input, i));
    return text("-iSource=%s", write_file("sources.txt", lines->str));
}

static void time_searches(Input *input, Algorithm single)
{
    const Graph *graph = &input->graph;
    double *totals = answer_new(graph), singles = 0;
    for (int i = 0; i < MANY_SOURCES; i++) {
        int source = source_at(input, i);
        double *distances =
            reference_paths(graph, source, single == BFS ? PATH_FEWEST_ARCS : PATH_SHORTEST);
        totals[source] = 0;
        for (int vertex = 0; vertex < graph->count; vertex++)
            totals[source] += isnan(distances[vertex]) ? 0 : distances[vertex];
        Figures figures;
        g_free(run_on_graph(single == BFS ? "examples/bfs.sl" : "examples/sssp.sl", input->path,
                            WORDS(ALL_THREADS, text("-Dsource=%d", source)), &figures));
        singles += figures.compute;
        g_free(distances);
    }
    double ours =
        time_checked(single == BFS ? "hops_from_many" : "lengths_from_many", graph, totals,
                     WORDS(text("-iEdge=%s", input->path), sources_option(input, MANY_SOURCES)));
    print_row(single == BFS ? "Hops from 64 sources" : "Distances from 64 sources", input->title,
              ours, "a run for each", singles, single == BFS ? 0.25 : 1);
}

static void time_betweenness(const Input *input)
{
    const Graph *graph = &input->graph;
    const char *edges = text("-iEdge=%s", input->path);
    print_row("Betweenness, 1 source", input->title,
              time_checked("dependencies", graph, reference_dependencies(graph, input->source),
                           WORDS(edges, text("-Dsource=%d", input->source))),
              "GAP", time_gap_betweenness(input, 1), 2);
    double *totals = answer_new(graph);
    for (int i = 0; i < FEW_SOURCES; i++) {
        g_autofree double *shares = reference_dependencies(graph, source_at(input, i));
        for (int vertex = 0; vertex < graph->count; vertex++)
            if (!isnan(shares[vertex]))
                totals[vertex] = shares[vertex] + (isnan(totals[vertex]) ? 0 : totals[vertex]);
    }
    print_row("Betweenness, 4 sources", input->title,
              time_checked("dependencies_of_many", graph, totals,
                           WORDS(edges, sources_option(input, FEW_SOURCES))),
              "GAP", time_gap_betweenness(input, FEW_SOURCES), 2);
}

/* Shortest paths start near the least id. */
static void time_longest(const Input *input)
{
    const Graph *graph = &input->graph;
    const char *edges = text("-iEdge=%s", input->path);
    double *longest = answer_new(graph);
    int source = 0;
    while (graph->first[source + 1] - graph->first[source] < 2)
        source++;
    for (int from = 0; from < graph->count; from++)
        for (size_t arc = graph->first[from]; arc < graph->first[from + 1]; arc++) {
            int to = graph->to[arc];
            longest[from] = fmax(longest[from], 0);
            longest[to] = fmax(longest[to], longest[from] + graph->weight[arc]);
        }
    print_row("Longest paths", input->title, time_checked("longest", graph, longest, WORDS(edges)),
              "shortest paths",
              time_checked("examples/sssp.sl", graph, reference_paths(graph, source, PATH_SHORTEST),
                           WORDS(edges, text("-Dsource=%d", source))),
              3);
}

/* On a path, vertex v is free in round v, and nothing is in the 2-core. */
static double time_on_path(bool is_core, int length)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    for (int vertex = 1; vertex < length; vertex++)
        g_string_append_printf(lines, "%d %d 1\n", vertex - 1, vertex);
    const char *path = write_file("path.txt", lines->str);
    Graph graph = graph_read(path);
    double seconds =
        time_checked(is_core ? "examples/k_core.sl" : "layers", &graph,
                     is_core ? answer_new(&graph) : reference_paths(&graph, 0, PATH_FEWEST_ARCS),
                     WORDS(text("-iEdge=%s", path)));
    graph_free(&graph);
    return seconds;
}

/* The rows of these two have other forms than the reference's; the suite `witness` checks them. */
static void time_richer_values(Input *input)
{
    const char *edges = text("-iEdge=%s", input->path),
               *source = text("-Dsource=%d", input->source);
    print_row("Components by name", input->title,
              time_checked("components_by_name", NULL, NULL, WORDS(edges)), "by number",
              time_checked("examples/wcc.sl", &input->graph, reference_components(&input->graph),
                           WORDS(edges)),
              2);
    print_row("BFS with parents", input->title,
              time_checked("parents", NULL, NULL, WORDS(edges, source)), "without",
              time_checked("examples/bfs.sl", &input->graph,
                           reference_paths(&input->graph, input->source, PATH_FEWEST_ARCS),
                           WORDS(edges, source)),
              2);
}

void time_state(void)
{
    Input *small = get_input(RMAT, settings.scale - 4),
          *large = get_input(RMAT, settings.scale - 2),
          *grid = get_input(GRID, MIN(settings.side, SIDE));
    printf("\n| State | Input | Compute, s | Beside | Theirs, s | Ratio | Target |\n"
           "|---|---|--:|---|--:|--:|--:|\n");
    time_searches(small, BFS);
    time_searches(small, SSSP);
    time_betweenness(large);
    time_betweenness(grid);
    time_longest(acyclic_input(large));
    time_longest(acyclic_input(grid));
    for (int is_core = 0; is_core < 2; is_core++)
        print_row(is_core ? "k-core by rounds" : "Kahn's order by rounds", "a path of 100,000",
                  time_on_path(is_core, LONG_PATH), "a tenth of it",
                  time_on_path(is_core, SHORT_PATH), 15);
    time_richer_values(large);
}
