/* The inputs of the Datalog jobs, as the plain tab-separated pairs that every side can read. */
#include "tools/bench/bench.h"

#include <math.h>
#include <zlib.h>

/* The answers grow with the square of the names, and so double with each step of the scale. */
static int scaled(int names_at_20)
{
    return MAX(8, (int)(names_at_20 * exp2((settings.scale - 20) / 2.0)));
}

static void copy_published(const char *source, FILE *file)
{
    gzFile packed = gzopen(source, "r");
    if (!packed)
        die("cannot read %s", source);
    for (char line[1024]; gzgets(packed, line, sizeof line);)
        if (*line != '#' && *g_strchomp(line))
            fprintf(file, "%s\n", line);
    if (gzclose(packed) != Z_OK)
        die("%s is damaged", source);
}

static void copy_arcs(const Graph *graph, FILE *file)
{
    for (int vertex = 0; vertex < graph->count; vertex++)
        for (size_t arc = graph->first[vertex]; arc < graph->first[vertex + 1]; arc++)
            fprintf(file, "%d\t%d\n", vertex, graph->to[arc]);
}

const char *write_closure_facts(Words paths)
{
    const Input *stand_in = settings.data ? NULL : get_input(RMAT, settings.scale / 2 + 1);
    FILE *file = create_file(*paths);
    if (stand_in)
        copy_arcs(&stand_in->graph, file);
    else
        copy_published(text("%s/graphs/wiki-Vote.txt.gz", settings.data), file);
    close_file(file, *paths);
    return stand_in ? text("%s in place of wiki-Vote", stand_in->title) : "wiki-Vote";
}

/* Each vertex's parent is a random earlier one. About a tenth of all pairs have equal depth. */
const char *write_family_facts(Words paths)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    FILE *file = create_file(*paths);
    int count = scaled(10000);
    for (int child = 1; child < count; child++)
        fprintf(file, "%d\t%d\n", g_rand_int_range(random, 0, child), child);
    close_file(file, *paths);
    return text("random tree of %d", count);
}

/* Statements between random variables, dense enough that most sets merge at every size. The facts
 * in the example's text are repeated here for the peer and the reference. */
const char *write_pointer_facts(Words paths)
{
    static const struct {
        const char *in_example;
        int percent;
    } tables[] = {{"p\ta\nq\tb\nr\tp\n", 40}, {"s\tr\n", 100}, {"t\tr\n", 20}, {"s\tq\n", 20}};
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    int count = scaled(2200);
    for (size_t table = 0; table < G_N_ELEMENTS(tables); table++) {
        FILE *file = create_file(paths[table]);
        fputs(tables[table].in_example, file);
        for (int i = 0; i < count * tables[table].percent / 100; i++) {
            int left = g_rand_int_range(random, 0, count);
            fprintf(file, "v%d\tv%d\n", left, g_rand_int_range(random, 0, count));
        }
        close_file(file, paths[table]);
    }
    return text("%d variables", count);
}
