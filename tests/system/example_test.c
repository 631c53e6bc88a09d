/* The other examples, against answers worked out here on an adjacency matrix. */
#include "tests/support/graphs.h"

#include <math.h>

enum { N = 60, ARCS = 110 };

typedef bool Matrix[N][N];

static Graph graph;
static const char *path;
static Matrix arc, reach;

#define EACH(v) for (int v = 0; v < graph.count; v++)

static void make_graph(int seed, int arcs)
{
    graph_free(&graph);
    path = random_graph_file(seed, N, arcs, WEIGHTS_WHOLE);
    graph = graph_read(path);
    EACH (a)
        EACH (b)
            reach[a][b] = arc[a][b] = graph_has_arc(&graph, a, b);
    EACH (via)
        EACH (a)
            EACH (b)
                reach[a][b] |= reach[a][via] && reach[via][b];
}

static bool are_near(int a, int b)
{
    return a != b && (arc[a][b] || arc[b][a]);
}

static Outcome run_example(const char *name, const char *options, int way)
{
    return run("s2bsp run examples/%s.sl -i Edge=%s %s --mode %s -n %d", name, path, options,
               all_modes[way], 3 - way);
}

static void expect_everywhere(const char *name, const char *options, GString *expected)
{
    EXPECT(expected->len > 0, "the graph is too sparse to test %s", name);
    for (int way = 0; way < 3; way++)
        EXPECT_OUTPUT(run_example(name, options, way), expected->str);
    g_string_free(expected, TRUE);
}

static GString *number_line(int number)
{
    return g_string_new(text("%d\n", number));
}

static void closure_and_strong_components(void)
{
    GString *components = g_string_new(NULL);
    int pairs = 0;
    make_graph(1, ARCS);
    EACH (v) {
        int least = v;
        EACH (u) {
            pairs += reach[v][u];
            least = reach[v][u] && reach[u][v] ? MIN(least, u) : least;
        }
        if (graph.present[v])
            g_string_append_printf(components, "%d\t%d\n", v, least);
    }
    expect_everywhere("closure", "", number_line(pairs));
    expect_everywhere("scc", "", components);
}

static void same_generation(void)
{
    static Matrix same;
    GString *expected = g_string_new(NULL);
    make_graph(2, N);
    for (bool changed = true; changed;) {
        changed = false;
        EACH (p)
            EACH (x)
                for (int q = 0; arc[p][x] && q < graph.count; q++)
                    EACH (y)
                        if ((p == q || same[p][q]) && arc[q][y] && x != y && !same[x][y])
                            changed = same[x][y] = true;
    }
    EACH (x)
        EACH (y)
            if (same[x][y])
                g_string_append_printf(expected, "%d\t%d\n", x, y);
    expect_everywhere("same_generation", "", expected);
}

static void neighbourhoods(void)
{
    GString *mutual = g_string_new(NULL), *circles = g_string_new(NULL);
    int triangles = 0;
    make_graph(3, 8 * ARCS);
    EACH (v) {
        int circle = 0;
        EACH (w) {
            bool found = false;
            EACH (u) {
                found |= arc[v][u] && arc[u][w] && w != v;
                triangles += v < w && w < u && are_near(v, w) && are_near(w, u) && are_near(v, u);
            }
            circle += found;
        }
        g_string_append(circles, circle ? text("%d\t%d\n", v, circle) : "");
        g_string_append(mutual, arc[4][v] && arc[9][v] ? text("%d\n", v) : "");
    }
    expect_everywhere("mutual_neighbours", "-D a=4 -D b=9", mutual);
    expect_everywhere("friends_of_friends", "", circles);
    expect_everywhere("triangles", "", number_line(triangles));
}

static void k_core(void)
{
    bool removed[N] = {0};
    GString *expected = g_string_new(NULL);
    make_graph(4, 130);
    EACH (pass)
        EACH (v) {
            int degree = 0;
            EACH (u)
                degree += are_near(v, u) && !removed[u];
            removed[v] |= degree < 3;
        }
    EACH (v)
        g_string_append(expected, removed[v] ? "" : text("%d\n", v));
    expect_everywhere("k_core", "-D k=3", expected);
}

static void parents_are_the_smallest_on_a_shortest_path(void)
{
    GString *expected = g_string_new(NULL);
    int parent[N] = {[1] = 1};
    make_graph(5, 12 * ARCS);
    g_autofree double *distance = reference_paths(&graph, 1, PATH_SHORTEST);
    for (int u = graph.count - 1; u >= 0; u--)
        for (size_t e = graph.first[u]; e < graph.first[u + 1]; e++)
            if (distance[u] + graph.weight[e] == distance[graph.to[e]])
                parent[graph.to[e]] = u;
    EACH (v)
        if (!isnan(distance[v]))
            g_string_append_printf(expected, "%d\t%g\t%d\n", v, distance[v], parent[v]);
    expect_everywhere("sssp_parents", "", expected);
}

/* The solution of the equations is the limit of the rounds, but for a factor. */
static double *unscaled_pagerank(void)
{
    double *rank = reference_pagerank(&graph, 300), lost = 0, size = 0;
    EACH (v)
        if (graph.present[v]) {
            size++;
            lost += graph.first[v] == graph.first[v + 1] ? rank[v] : 0;
        }
    EACH (v)
        rank[v] *= 0.15 * size / (0.15 + 0.85 * lost);
    return rank;
}

static void pagerank_by_rounds_and_by_increments(void)
{
    make_graph(6, ARCS);
    for (int way = 0; way < 3; way++) {
        EXPECT_ANSWER(run_example("pagerank", "-D rounds=7", way), &graph,
                      reference_pagerank(&graph, 7), 1e-12);
        EXPECT_ANSWER(run_example("pagerank_increments", "", way), &graph, unscaled_pagerank(),
                      1e-6);
    }
    EXPECT_ANSWER(run_example("pagerank_increments", "--tolerance 1e-14", 2), &graph,
                  unscaled_pagerank(), 1e-11);
}

static void points_to(void)
{
    for (int way = 0; way < 3; way++)
        EXPECT_OUTPUT(
            run("s2bsp run examples/points_to.sl --mode %s -n %d", all_modes[way], way + 1),
            "p\ta\np\tb\nq\tb\nr\tp\ns\tp\nt\ta\nt\tb\n");
}

CU_TestInfo example_tests[] = {TEST(closure_and_strong_components),
                               TEST(same_generation),
                               TEST(neighbourhoods),
                               TEST(k_core),
                               TEST(parents_are_the_smallest_on_a_shortest_path),
                               TEST(pagerank_by_rounds_and_by_increments),
                               TEST(points_to),
                               CU_TEST_INFO_NULL};
