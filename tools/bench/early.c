/* How good shortest paths are when --time-limit stops them, with and without delta stepping. Each
 * source is stopped at other shares of its full time, so that the runs together cover the range. */
#include "tools/bench/bench.h"

#include <math.h>
#include <stdlib.h>

enum { SOURCES = 20, STOPS = 3, POINTS = SOURCES * STOPS, BINS = 10 };
enum { LEFT = 70, TOP = 70, WIDTH = 560, HEIGHT = 300 };
static const double allowed_error = 0.1, wanted_accuracy = 0.8;

typedef struct {
    double time, accuracy;
} Point;

typedef struct {
    const char *mode, *title, *colour;
    Point points[POINTS], means[BINS + 2];
    int mean_count;
    double full_seconds;
} Curve;

static double *distances(const Input *input, int source, Words options, double *seconds)
{
    Figures figures;
    g_autofree char *results = run_program(
        "examples/sssp.sl", WORDS(text("-iEdge=%s", input->path), text("-Dsource=%d", source)),
        options, &figures);
    double *found = answer_new(&input->graph);
    for (char *at = results; *at; at++) {
        long vertex = strtol(at, &at, 10);
        found[vertex] = strtod(at, &at);
    }
    *seconds = figures.compute;
    return found;
}

static double accuracy_of(const Graph *graph, const double *found, const double *exact)
{
    double reached = 0, good = 0;
    for (int vertex = 0; vertex < graph->count; vertex++) {
        if (found[vertex] < exact[vertex] || (isnan(exact[vertex]) && !isnan(found[vertex])))
            die("a partial distance of vertex %d is no upper bound", vertex);
        reached += !isnan(exact[vertex]);
        good += found[vertex] <= (1 + allowed_error) * exact[vertex];
    }
    return good / reached;
}

/* What no schedule that runs vertices in order of distance can beat: the share of the arcs that
 * have been followed when enough vertices have a good distance. */
static double share_of_arcs_needed(const Graph *graph, const double *exact)
{
    g_autofree double *good_from = answer_new(graph), *sorted = answer_new(graph);
    double arcs = 0, needed = 0;
    int reached = 0;
    for (int u = 0; u < graph->count; u++)
        for (size_t e = graph->first[u]; e < graph->first[u + 1]; e++)
            if (exact[u] + graph->weight[e] <= (1 + allowed_error) * exact[graph->to[e]])
                good_from[graph->to[e]] = fmin(good_from[graph->to[e]], exact[u]);
    for (int v = 0; v < graph->count; v++)
        if (!isnan(good_from[v]))
            sorted[reached++] = good_from[v];
    median(sorted, reached);
    for (int u = 0; u < graph->count; u++) {
        double degree = isnan(exact[u]) ? 0 : (double)(graph->first[u + 1] - graph->first[u]);
        arcs += degree;
        needed += exact[u] < sorted[(int)(wanted_accuracy * reached)] ? degree : 0;
    }
    return needed / arcs;
}

/* Returns the share of the arcs that it needs. */
static double measure_source(const Input *input, int number, int source, Curve *curves)
{
    g_autofree double *exact = reference_paths(&input->graph, source, PATH_SHORTEST);
    for (Curve *curve = curves; curve < curves + 2; curve++) {
        double full, seconds;
        g_autofree double *whole =
            distances(input, source, WORDS(ALL_THREADS, "--mode", curve->mode), &full);
        if (memcmp(whole, exact, (size_t)input->graph.count * sizeof *exact) != 0)
            die("shortest paths from %d are wrong in %s", source, curve->mode);
        curve->full_seconds += full / SOURCES;
        for (int stop = 0; stop < STOPS; stop++) {
            double limit = 0.8 * full * (stop + (number + 0.5) / SOURCES) / STOPS;
            g_autofree double *found =
                distances(input, source,
                          WORDS(ALL_THREADS, "--mode", curve->mode, text("--time-limit=%f", limit)),
                          &seconds);
            curve->points[number * STOPS + stop] =
                (Point){fmin(seconds / full, 1), accuracy_of(&input->graph, found, exact)};
        }
    }
    return share_of_arcs_needed(&input->graph, exact);
}

static void find_means(Curve *curve)
{
    curve->means[curve->mean_count++] = (Point){0, 0};
    for (int bin = 0; bin < BINS; bin++) {
        Point sum = {0};
        int count = 0;
        for (const Point *point = curve->points; point < curve->points + POINTS; point++)
            if (MIN((int)(point->time * BINS), BINS - 1) == bin)
                sum.time += point->time, sum.accuracy += point->accuracy, count++;
        if (count)
            curve->means[curve->mean_count++] = (Point){sum.time / count, sum.accuracy / count};
    }
    curve->means[curve->mean_count++] = (Point){1, 1};
}

static double time_to_reach(const Curve *curve, double accuracy)
{
    const Point *after = curve->means + 1;
    while (after->accuracy < accuracy)
        after++;
    const Point *before = after - 1;
    return before->time + (after->time - before->time) * (accuracy - before->accuracy) /
                              (after->accuracy - before->accuracy);
}

static void draw_curve(FILE *svg, const Curve *curve, int legend)
{
    for (const Point *point = curve->points; point < curve->points + POINTS; point++)
        fprintf(svg, "<circle cx='%.0f' cy='%.0f' r='3' fill='%s' opacity='0.45'/>\n",
                LEFT + WIDTH * point->time, TOP + HEIGHT * (1 - point->accuracy), curve->colour);
    fprintf(svg, "<polyline fill='none' stroke-width='3' stroke='%s' points='", curve->colour);
    for (const Point *mean = curve->means; mean < curve->means + curve->mean_count; mean++)
        fprintf(svg, "%.0f,%.0f ", LEFT + WIDTH * mean->time, TOP + HEIGHT * (1 - mean->accuracy));
    fputs("'/>\n", svg);
    draw_box(svg, legend, 43, 12, 12, curve->colour);
    draw_text(svg, legend + 18, 54, "start",
              text("%s: %.2f s in all", curve->title, curve->full_seconds));
}

static void draw_plot(const Curve *curves)
{
    FILE *svg = svg_open("early.svg", LEFT + WIDTH + 40, TOP + HEIGHT + 55);
    draw_title(svg, LEFT, 26, "Vertices within 10% of their true distance");
    for (int step = 0; step <= 5; step++) {
        draw_box(svg, LEFT, TOP + HEIGHT * step / 5, WIDTH, 1, "#e0e0e0");
        draw_box(svg, LEFT + WIDTH * step / 5, TOP, 1, HEIGHT, "#e0e0e0");
        draw_text(svg, LEFT - 10, TOP + HEIGHT * step / 5 + 5, "end",
                  text("%d%%", 100 - 20 * step));
        draw_text(svg, LEFT + WIDTH * step / 5, TOP + HEIGHT + 20, "middle",
                  text("%d%%", 20 * step));
    }
    draw_text(svg, LEFT + WIDTH / 2, TOP + HEIGHT + 44, "middle",
              "Share of the mode's own time to the exact answer (a dot per run, and their mean)");
    for (int i = 0; i < 2; i++)
        draw_curve(svg, &curves[i], LEFT + i * WIDTH / 2);
    svg_close(svg, "early.svg");
}

/* A source is drawn from the vertices that the benchmark's own source reaches. */
void measure_early_answers(void)
{
    Input *input = get_input(RMAT, settings.scale);
    const double *reached = expected_answer(input, SSSP);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Curve curves[] = {{.mode = "delta", .title = "Delta stepping", .colour = "#2b7bba"},
                      {.mode = "bsp", .title = "Plain supersteps", .colour = "#e08a2e"}};
    double arcs = 0;
    for (int number = 0; number < SOURCES;) {
        int source = g_rand_int_range(random, 0, input->graph.count);
        if (!isnan(reached[source]))
            arcs += measure_source(input, number++, source, curves) / SOURCES;
    }
    printf("\n| Early answers, %s | Exact answer, s | 80%% accuracy, s | As a share | The paper's "
           "|\n|---|--:|--:|--:|--:|\n",
           input->title);
    for (int i = 0; i < 2; i++) {
        find_means(&curves[i]);
        double share = time_to_reach(&curves[i], wanted_accuracy);
        printf("| %s | %.3f | %.3f | %.0f%% | %s |\n", curves[i].title, curves[i].full_seconds,
               share * curves[i].full_seconds, 100 * share, i ? "90%" : "under 30%");
    }
    printf("| Arcs that Dijkstra's order has followed by then | | | %.0f%% | |\n", 100 * arcs);
    draw_plot(curves);
}
