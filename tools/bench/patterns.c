/* Cliques beside GBBS, cycles beside their rules as written, a search for one target beside the
 * whole search, and the wait for a large program. */
#include "tools/bench/bench.h"

#include <math.h>
#include <stdlib.h>

enum { MANY_RULES = 1000 };

#define WORDINGS "tools/bench/wordings/"

static void print_row(const char *job, const char *beside, double ours, double theirs,
                      double target)
{
    printf("| %s | %s | %.4g | %s | %s | %s |\n", job, beside, ours,
           isnan(theirs) ? "" : text("%.4g", theirs),
           isnan(theirs) ? "" : text("%.2g", ours / theirs),
           isnan(target) ? "" : text("%g", target));
}

static double time_gbbs_cliques(const Input *input, double cliques)
{
    double seconds[FEW_REPEATS];
    for (int i = 0; i < FEW_REPEATS; i++)
        seconds[i] = time_gbbs(input, WORDS("Clique", "-s", "-k", "4", "--directType", "DEGREE"),
                               "\ncount: ", cliques);
    return median(seconds, FEW_REPEATS);
}

static void time_cliques(void)
{
    const Input *input = get_input(RMAT, settings.scale - 4);
    g_autofree char *source = read_file(WORDINGS "clique4.sl"), *results = NULL;
    g_autoptr(GPtrArray) orders = other_orders(source);
    guint count = orders->len;
    double most = 0;
    keep_distinct_plans(orders);
    for (guint i = 0; i < orders->len; i++)
        most = fmax(most, time_program(write_file("wording.sl", orders->pdata[i]),
                                       WORDS(text("-iEdge=%s", input->path)), NULL, &results)
                              .compute);
    print_row(text("4-cliques, %s, the slowest of %u orders, s", input->title, count), "GBBS", most,
              time_gbbs_cliques(input, results ? strtod(results, NULL) : 0), 4);
}

static void time_cycles(void)
{
    const char *path = settings.data ? text("%s/graphs/facebook_combined.txt", settings.data)
                                     : get_input(RMAT, MAX(settings.scale - 8, 4))->path;
    Words inputs = WORDS(text("-iEdge=%s", path), "--undirected=Edge");
    g_autofree char *results = NULL;
    double ours = time_program(WORDINGS "cycle4.sl", inputs, NULL, &results).compute;
    print_row(text("4-cycles, %s, s", settings.data ? "Facebook" : "R-MAT"), "--no-optimize", ours,
              time_program(WORDINGS "cycle4.sl", inputs, "--no-optimize", &results).compute, 0.2);
}

static void count_search(void)
{
    const Input *input = get_input(GRID, MIN(settings.side, 500));
    const Graph *graph = &input->graph;
    Words inputs = WORDS(text("-iEdge=%s", input->path), text("-Dsource=%d", input->source),
                         text("-Dtarget=%d", graph->to[graph->first[input->source]]));
    g_autofree char *results = NULL;
    double ours = time_program(WORDINGS "p2p.sl", inputs, NULL, &results).messages;
    print_row(text("Path to a neighbour, %s, messages", input->title), "--no-optimize", ours,
              time_program(WORDINGS "p2p.sl", inputs, "--no-optimize", &results).messages, 0.01);
}

/* Sets, sums, searches and filters, each built on earlier ones. */
static const char *large_program(void)
{
    g_autoptr(GString) program =
        g_string_new("Edge[long s]((long t, double w)).\nT0[v]($min(w)) :- Edge[v](_, w).\n");
    for (int table = 1, rules = 1; rules < MANY_RULES; table++, rules++) {
        const char *head = text("T%d", table), *last = text("T%d", table - 1),
                   *other = text("T%d", table / 2);
        if (table % 4 == 0)
            g_string_append_printf(
                program, "%s[t]($min(d)) :- %s[t](d); :- %s[s](e), Edge[s](t, w), d = e + w.\n",
                head, last, head),
                rules++;
        else if (table % 4 == 1)
            g_string_append_printf(program, "%s[t]($sum(x)) :- %s[s](x), Edge[s](t, w), w > %d.\n",
                                   head, last, table % 7);
        else if (table % 4 == 2)
            g_string_append_printf(
                program, "%s[v]($max(x)) :- Edge[v](u, _), %s[u](y), %s[v](z), x = $least(y, z).\n",
                head, last, other);
        else
            g_string_append_printf(program, "%s[v](x) :- %s[v](x), !%s[v](%d.5).\n", head, last,
                                   other, table);
    }
    return write_file("large.sl", text("%s?- T9[v](x).\n", program->str));
}

static void time_large_program(void)
{
    const char *stats = text("%s/stats.json", settings.folder);
    Figures figures;
    g_setenv("S2BSP_CFLAGS", text("-DFRESH=%u", g_random_int()), TRUE);
    g_free(run_on_graph(large_program(), "examples/towns.txt", WORDS(NULL), &figures));
    g_unsetenv("S2BSP_CFLAGS");
    g_autofree char *json = read_file(stats);
    print_row("1,000 rules, translating, s", "", number_after(json, "\"translate\": "), NAN, 2);
    print_row("1,000 rules, compiling, s", "", number_after(json, "\"compile\": "), NAN, 10);
}

void time_patterns(void)
{
    printf("\n| Patterns | Beside | Ours | Theirs | Ratio | Target |\n|---|---|--:|--:|--:|--:|\n");
    time_cliques();
    time_cycles();
    count_search();
    time_large_program();
}
