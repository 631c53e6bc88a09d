/* A sum over friends of friends: with their table stored, pipelined, and as a Bloom filter. */
#include "tools/bench/bench.h"

#include <math.h>
#include <stdlib.h>

enum { WAYS = 3, LEFT = 200, BAR = 240, GAP = 110, ROW = 24, TOP = 70 };
static const char *const ways[WAYS][3] = {{"stored", "--no-pipelining=yes", "#888888"},
                                          {"pipelined", "--no-pipelining=no", "#2b7bba"},
                                          {"Bloom filter", "--bloom=Foaf", "#e08a2e"}};

static const char *write_attributes(const Graph *graph, double *attributes)
{
    g_autoptr(GString) lines = g_string_new(NULL);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int vertex = 0; vertex < graph->count; vertex++)
        g_string_append_printf(lines, "%d %.0f\n", vertex,
                               attributes[vertex] = g_rand_int_range(random, 1, 101));
    return write_file("attributes.txt", lines->str);
}

/* The share of the vertices whose sums are within 10%. None may exceed the exact one. */
static double accuracy_of(const Graph *graph, const double *exact, char *results,
                          bool must_be_exact)
{
    g_autofree char *difference = must_be_exact ? answer_differs(graph, exact, results, 0) : NULL;
    double good = 0;
    if (difference)
        die("friends of friends are wrong: %s", difference);
    for (char *at = results; *at; at++) {
        long vertex = strtol(at, &at, 10);
        double sum = strtod(at, &at);
        if (!(sum <= exact[vertex]))
            die("the approximate sum of vertex %ld exceeds the exact one", vertex);
        good += sum >= 0.9 * exact[vertex];
    }
    return good / graph_size(graph);
}

static void draw_way(FILE *svg, int top, const char *title, const char *colour, Figures own,
                     Figures stored)
{
    double shares[] = {own.peak_mb / stored.peak_mb, own.compute / stored.compute};
    draw_text(svg, LEFT - 10, top + 14, "end", title);
    for (int i = 0; i < 2; i++) {
        int left = LEFT + i * (BAR + GAP), width = (int)ceil(BAR * fmin(shares[i], 1.2));
        draw_box(svg, left, top, width, ROW - 6, colour);
        draw_text(svg, left + width + 6, top + 14, "start",
                  i ? text("%.2f s", own.compute) : text("%.0f MB", own.peak_mb));
    }
}

static void measure_graph(FILE *svg, int top, const char *title, const char *path,
                          const Graph *graph)
{
    g_autofree double *attributes = answer_new(graph);
    Words inputs = WORDS(text("-iEdge=%s", path),
                         text("-iAttr=%s", write_attributes(graph, attributes)), ALL_THREADS);
    g_autofree double *exact = reference_foaf_sums(graph, attributes);
    Runs runs[WAYS] = {0};
    double accuracies[WAYS];
    do
        for (int way = 0; way < WAYS; way++) {
            Figures figures;
            g_autofree char *results =
                run_program("examples/foaf_sum.sl", inputs, WORDS(ways[way][1]), &figures);
            accuracies[way] = accuracy_of(graph, exact, results, way < WAYS - 1);
            add_run(&runs[way], figures);
        }
    while (needs_another_pair(&runs[0]) && runs[0].each->wall < LONG_RUN_SECONDS);
    g_autofree char *json = read_file(text("%s/stats.json", settings.folder));
    for (int way = 0; way < WAYS; way++) {
        Figures own = median_figures(&runs[way]), stored = median_figures(&runs[0]);
        printf("| %s | %s | %.2f | %.2f | %.0f | %.1f%% | %.2f%% | %s |\n", way ? "" : title,
               ways[way][0], own.compute, own.compute / stored.compute, own.peak_mb,
               100 * own.peak_mb / stored.peak_mb, 100 * accuracies[way],
               way < WAYS - 1
                   ? ""
                   : text("%.2f%%", 100 * number_after(json, "\"expected_lost_share\": ")));
        draw_way(svg, top + way * ROW, text("%s, %s", title, ways[way][0]), ways[way][2], own,
                 stored);
    }
}

/* SNAP lists each friendship once, and without a weight. */
static const char *both_ways(const char *path)
{
    g_autofree char *pairs = read_file(path);
    g_autoptr(GString) arcs = g_string_new(NULL);
    for (char *at = pairs; *at; at += strspn(at, "\r\n")) {
        long a = strtol(at, &at, 10), b = strtol(at, &at, 10);
        g_string_append_printf(arcs, "%ld %ld 1\n%ld %ld 1\n", a, b, b, a);
    }
    return write_file("facebook.wel", arcs->str);
}

void measure_friends_of_friends(void)
{
    const Input *input = get_input(RMAT, settings.scale - 4);
    FILE *svg = svg_open("foaf.svg", LEFT + 2 * (BAR + GAP) + 20, TOP + (2 * WAYS + 1) * ROW + 10);
    draw_title(svg, LEFT, 26, "A sum over friends of friends, against the stored table");
    draw_text(svg, LEFT, TOP - 12, "start", "Peak memory");
    draw_text(svg, LEFT + BAR + GAP, TOP - 12, "start", "Time of computation");
    printf("\n| Friends of friends | Table | Compute, s | Ratio | Peak, MB | Share | Within 10%% "
           "| Expected loss |\n|---|---|--:|--:|--:|--:|--:|--:|\n");
    measure_graph(svg, TOP, input->title, input->path, &input->graph);
    if (settings.data) {
        const char *path = both_ways(text("%s/graphs/facebook_combined.txt", settings.data));
        Graph graph = graph_read(path);
        measure_graph(svg, TOP + (WAYS + 1) * ROW, "Facebook", path, &graph);
        graph_free(&graph);
    }
    svg_close(svg, "foaf.svg");
}
