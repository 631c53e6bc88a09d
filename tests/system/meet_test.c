/* Fan-outs and merging, for every meet and type that they take, against plain relaxation. */
#include "tests/support/graphs.h"

#include <inttypes.h>

typedef enum { MINIMUM, MAXIMUM, BITOR } Meet;
typedef enum { ALONG, BOTH_WAYS, STEPPING } Form;

typedef struct {
    Meet meet;
    const char *type;
    Form form;
} Case;

enum { SEED_EVERY = 41, SEED_VALUES = 1009 };

static const Case cases[] = {
    {MINIMUM, "int", ALONG},     {MINIMUM, "long", BOTH_WAYS}, {MINIMUM, "double", STEPPING},
    {MAXIMUM, "int", STEPPING},  {MAXIMUM, "long", ALONG},     {MAXIMUM, "double", BOTH_WAYS},
    {MINIMUM, "long", STEPPING}, {MAXIMUM, "int", BOTH_WAYS},  {MINIMUM, "double", ALONG},
    {BITOR, "int", BOTH_WAYS},   {BITOR, "long", ALONG},
};

/* With `equal`, all seeds are the same, so that pulls can stop at the first hit. */
static const char *program_for(bool equal)
{
    static const char *const names[] = {"min", "max", "bitor"};
    GString *program = g_string_new("E[long s]((long t)).\n");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const Case *c = &cases[i];
        g_string_append_printf(
            program,
            "T%zu[long v](%s x).\nT%zu[v]($%s(x)) :- E[v](_), v mod %d == 1, x = (%s) (%s);\n", i,
            c->type, i, names[c->meet], SEED_EVERY, c->type,
            equal ? "7" : text("v * v mod %d - 200", SEED_VALUES));
        g_string_append_printf(program, "  :- T%zu[u](y), E[u](v), x = y%s", i,
                               c->form != STEPPING  ? ""
                               : c->meet == MINIMUM ? " + 3"
                                                    : " - 3");
        if (c->form == BOTH_WAYS)
            g_string_append_printf(program, ";\n  :- T%zu[u](x), E[v](u)", i);
        g_string_append_printf(program, ".\n?- T%zu[v](x).\n", i);
    }
    g_string_append_printf(program,
                           "Seen[v] :- E[v](_), v mod %d == 1; :- Seen[u], E[u](v).\n?- Seen[v].\n",
                           SEED_EVERY);
    return scratch_file(equal ? "equal.sl" : "unequal.sl", keep(g_string_free(program, FALSE)));
}

typedef struct {
    const Case *how;
    int64_t *values;
    bool *present, changed;
} Cells;

static void offer(Cells *cells, int to, int64_t value)
{
    int64_t old = cells->values[to];
    if (cells->present[to])
        value = cells->how->meet == BITOR     ? old | value
                : cells->how->meet == MINIMUM ? MIN(old, value)
                                              : MAX(old, value);
    cells->changed |= !cells->present[to] || value != old;
    cells->present[to] = true;
    cells->values[to] = value;
}

static void pass_on(Cells *cells, int from, int to)
{
    int step = cells->how->form != STEPPING ? 0 : cells->how->meet == MINIMUM ? 3 : -3;
    if (cells->present[from])
        offer(cells, to, cells->values[from] + step);
}

static void append_answer(GString *out, const Graph *graph, const Case *how, bool equal,
                          bool undirected, bool keys_only)
{
    g_autofree int64_t *values = g_new0(int64_t, graph->count);
    g_autofree bool *present = g_new0(bool, graph->count);
    Cells cells = {how, values, present, true};
    for (int v = 1; v < graph->count; v += SEED_EVERY)
        if (undirected ? graph->present[v] : graph->first[v] < graph->first[v + 1])
            offer(&cells, v, equal ? 7 : (int64_t)v * v % SEED_VALUES - 200);
    while (cells.changed) {
        cells.changed = false;
        for (int u = 0; u < graph->count; u++)
            for (size_t e = graph->first[u]; e < graph->first[u + 1]; e++) {
                pass_on(&cells, u, graph->to[e]);
                if (undirected || how->form == BOTH_WAYS)
                    pass_on(&cells, graph->to[e], u);
            }
    }
    for (int v = 0; v < graph->count; v++)
        if (present[v])
            g_string_append(out,
                            keys_only ? text("%d\n", v) : text("%d\t%" PRId64 "\n", v, values[v]));
}

static void check_graph(int seed, int vertices, int arcs, bool equal, bool undirected)
{
    static const char *const ways[] = {"-n 1",
                                       "-n 1 -t 3",
                                       "-n 2 -t 2",
                                       "-n 1 -t 2 --mode bsp",
                                       "-n 1 -t 3 --mode delta",
                                       "-n 2 --mode async"};
    const char *path = random_graph_file(seed, vertices, arcs, WEIGHTS_WHOLE),
               *program = program_for(equal);
    Graph graph = graph_read(path);
    g_autoptr(GString) expected = g_string_new(NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_string_append_printf(expected, "# T%zu\n", i);
        append_answer(expected, &graph, &cases[i], equal, undirected, false);
    }
    g_string_append(expected, "# Seen\n");
    append_answer(expected, &graph, &cases[0], equal, undirected, true);
    for (size_t way = 0; way < G_N_ELEMENTS(ways); way++)
        EXPECT_OUTPUT(run("s2bsp run %s -i E=%s %s %s", program, path,
                          undirected ? "--undirected E" : "", ways[way]),
                      expected->str);
    graph_free(&graph);
}

static void meets_on_graphs_dense_enough_to_pull(void)
{
    for (int kind = 0; kind < 4; kind++)
        check_graph(kind, 12000, 150000, kind & 1, kind & 2);
}

static void meets_on_graphs_of_many_components(void)
{
    check_graph(4, 9000, 5000, false, false);
    check_graph(5, 9000, 5000, false, true);
}

static void merging_needs_every_edge_reversed(void)
{
    const char *program =
        scratch_file("labels.sl", "E[long s]((long t)).\nC[v]($min(v)) :- E[v](_).\nC[v]($min(c)) "
                                  ":- C[u](c), E[u](v).\n?- C[v](c).");
    const char *path = scratch_file("nearly.txt", "1 2\n2 1\n3 4\n4 3\n3 2\n"),
               *stats = scratch_path("stats.json");
    EXPECT_OUTPUT(run("s2bsp run %s -i E=%s -n 2", program, path), "1\t1\n2\t1\n3\t3\n4\t3\n");
    EXPECT_OUTPUT(run("s2bsp run %s -i E=%s -i E=%s -n 1 --stats %s", program, path,
                      scratch_file("back.txt", "2 3\n"), stats),
                  "1\t1\n2\t1\n3\t1\n4\t1\n");
    CU_ASSERT_EQUAL(statistic(stats, "messages"), 4);
}

CU_TestInfo meet_tests[] = {TEST(meets_on_graphs_dense_enough_to_pull),
                            TEST(meets_on_graphs_of_many_components),
                            TEST(merging_needs_every_edge_reversed), CU_TEST_INFO_NULL};
