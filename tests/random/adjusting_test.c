/* Loops whose rounds are adjusted in place, on long and thin random graphs. The answers are those
 * of
 * --no-optimize, which derives each round anew, as the random programs check with the evaluator. */
#include "tests/support/jobs.h"

enum { VERTICES = 1500, REACH = 9 };

#define EDGES "Edge[long s]((long t, int w)).\n"
#define BOTH_WAYS EDGES "Near[v](u) :- Edge[v](u, _); :- Edge[u](v, _).\n"

static const char *const counting_loops[] = {
    /* Kahn's order */
    EDGES "Wait[long v](int i:iter, long n).\n"
          "Wait[v](0, $sum(n)) :- Edge[v](_, _), n = 0; :- Edge[_](v, _), n = 1.\n"
          "Done[v](i) :- Wait[v](i, 0).\n"
          "Wait[v](i + 1, $sum(n)) :- Wait[v](i, n), n > 0; :- Done[u](i), Edge[u](v, _), n = -1.\n"
          "?- Done[v](i). ?- Wait[v](40, n).\n",
    /* Peeling, under a bound that is a minimum over all vertices */
    EDGES "Deg[long v](int i:iter, long d). Low(int i:iter, long d).\n"
          "Deg[v](0, $sum(d)) :- Edge[_](v, d); :- Edge[v](_, _), d = 0.\n"
          "Top(i, $max(x)) :- Deg[v](i, d), x = d * 1000 - v.\n"
          "Low(i, $min(d)) :- Deg[_](i, d).\n"
          "Gone[v](i, d) :- Deg[v](i, d), Low(i, low), d <= low.\n"
          "Deg[v](i + 1, $sum(d)) :- Deg[v](i, d), !Gone[v](i, _);\n"
          "    :- Gone[u](i, _), Edge[u](v, w), Deg[v](i, _), !Gone[v](i, _), d = -w.\n"
          "?- Gone[v](i, d). ?- Top(i, x).\n",
    /* A search that stops at a given round, and is seeded again on the way */
    BOTH_WAYS "Seen[long v](int i:iter). Front[long v](int i:iter).\n"
              "Front[0](0). Front[900](60).\n"
              "Seen[v](i + 1) :- Seen[v](i), i < 150; :- Front[v](i), i < 150.\n"
              "Front[v](i + 1) :- Front[u](i), Near[u](v), !Seen[v](i), !Front[v](i), i < 140.\n"
              "Size(i, $count(v)) :- Seen[v](i).\n"
              "?- Front[v](i). ?- Size(i, n).\n",
    /* Walks with gaps between them, which end in rounds that leave nothing to carry */
    EDGES "At[long v](int i:iter, int x). Go[long v](int i:iter).\n"
          "At[0](0, 0). At[30](50, 1). At[0](100, 2). At[40](140, 3). At[41](150, 4).\n"
          "Go[v](i) :- At[v](i, _), v < 30.\n"
          "At[t](i + 1, i) :- Go[s](i), t = s + 1, Edge[_](t, _).\n"
          "?- At[v](i, x).\n",
    /* Prim's tree, whose rows are carried for as long as there is a best edge */
    EDGES "In[long v](int i:iter). Best(int i:iter, int w, long t).\n"
          "In[0](0).\n"
          "Best(i, $min(w), t) :- In[s](i), Edge[s](t, w), !In[t](i), i < 400.\n"
          "In[v](i + 1) :- In[v](i), Best(i, _, _); :- Best(i, _, v).\n"
          "?- Best(i, w, t).\n",
    /* A token that looks two rounds back, and takes the round's number along */
    BOTH_WAYS "At[long v](int i:iter, int since).\n"
              "Next[v](u) :- v = $range(0, 900), u = v + 1 + v mod 3.\n"
              "At[0](0, 0). At[1](1, 0).\n"
              "At[u](i + 2, i) :- At[v](i, _), Next[v](u), Near[u](_), !At[u](i + 1, _).\n"
              "?- At[v](i, since).\n",
    NULL};

static const char *const choosing_loops[] = {
    /* Distances with parents */
    EDGES "Dist[long v](int i:iter, long d, long from). Busy(int i:iter).\n"
          "Dist[0](0, 0, 0). Busy(0).\n"
          "Dist[v](i + 1, $min(d), p) :- Dist[v](i, d, p), Busy(i);\n"
          "    :- Dist[p](i, e, _), Busy(i), Edge[p](v, w), d = e + w.\n"
          "Busy(i) :- Dist[v](i, _, _), !Dist[v](i - 1, _, _).\n"
          "?- Dist[v](120, d, p).\n",
    /* Names that spread, and fade where they have been */
    BOTH_WAYS "Name[long v](int i:iter, String s). Wet[long v](int i:iter).\n"
              "Wet[0](0).\n"
              "Wet[v](i + 1) :- Wet[v](i), i < 130; :- Wet[u](i), Near[u](v), i < 130.\n"
              "Any(i) :- Wet[_](i).\n"
              "Name[v](i, $max(s)) :- Any(i), Near[u](v), !Wet[u](i), s = $toStr(u mod 17).\n"
              "?- Name[v](100, s).\n",
    /* Bits, and a sum of halves, that follow the vertices that are left */
    EDGES "Left[long v](int i:iter). Mask[long v](int i:iter, long m).\n"
          "Left[v](0) :- Edge[v](_, _).\n"
          "Mask[v](i, $bitor(m)) :- Left[u](i), Edge[u](v, w), m = $bit(w).\n"
          "Load[v](i, $sum(x)) :- Left[u](i), Edge[u](v, w), x = w / 2.0.\n"
          "Left[v](i + 1) :- Left[v](i), Mask[v](i, _), Load[v](i, _).\n"
          "?- Mask[v](70, m). ?- Load[v](90, x).\n",
    NULL};

static const char *const loops_of_many_rows[] = {
    /* Greedy colouring in order of id */
    EDGES "Left[long v](int i:iter). Used[long v](int i:iter, int c).\n"
          "Left[v](0) :- Edge[v](_, _); :- Edge[_](v, _).\n"
          "Held[v](i) :- Left[u](i), Edge[u](v, _).\n"
          "Ready[v](i) :- Left[v](i), !Held[v](i).\n"
          "Colour[v](i, $min(c)) :- Ready[v](i), c = 0, !Used[v](i, 0);\n"
          "    :- Ready[v](i), Used[v](i, b), c = b + 1, !Used[v](i, c).\n"
          "Used[v](i + 1, c) :- Used[v](i, c), Held[v](i); :- Colour[u](i, c), Edge[u](v, _).\n"
          "Left[v](i + 1) :- Held[v](i).\n"
          "?- Colour[v](i, c).\n",
    /* Edges that go once nothing leads to them, and totals by weight of those that are left */
    EDGES "Arc[long s](int i:iter, long t, int w).\n"
          "Arc[s](0, t, w) :- Edge[s](t, w).\n"
          "Led[t](i) :- Arc[_](i, t, _).\n"
          "Arc[s](i + 1, t, w) :- Arc[s](i, t, w), Led[s](i).\n"
          "Total[t](i, w, $sum(s)) :- Arc[s](i, t, w).\n"
          "Far[w](i, k, $max(t)) :- Arc[s](i, t, w), k = s / 100.\n"
          "Mean[t](i, $avg(w)) :- Arc[_](i, t, w).\n"
          "?- Total[t](80, w, n). ?- Far[w](50, k, t). ?- Mean[t](60, x).\n",
    NULL};

/* Each vertex has edges to a few of the next ones. */
static const char *thin_graph(GRand *random)
{
    g_autoptr(GString) rows = g_string_new(NULL);
    for (int vertex = 1; vertex < VERTICES; vertex++)
        for (int count = g_rand_int_range(random, 1, 4); count > 0; count--)
            g_string_append_printf(rows, "%d %d %d\n",
                                   vertex - g_rand_int_range(random, 1, MIN(vertex, REACH) + 1),
                                   vertex, g_rand_int_range(random, 1, 6));
    return scratch_file("thin.txt", rows->str);
}

/* The first run ends among adjusted rounds, and the second leaves them for each checkpoint. */
static void check_resuming(const char *command, int supersteps, const char *expected)
{
    const char *folder = fresh_folder();
    run("%s -n 1 -t 2 --checkpoint %s --max-supersteps %d", command, folder, supersteps);
    EXPECT_OUTPUT(run("%s -n 3 --checkpoint %s --checkpoint-every 0.02 --resume", command, folder),
                  expected);
}

static void check_loops(const char *const *programs)
{
    static const char *const ways[] = {"-n 1 -t 1 --mode bsp", "-n 2 --mode delta",
                                       "-n 1 -t 6 --shards 3 --mode async"};
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)setting("S2BSP_TEST_SEED", 1));
    const char *stats = scratch_path("stats.json");
    for (; *programs; programs++) {
        const char *command = text("S2BSP_CFLAGS='-O0 -Wall -Werror' s2bsp run %s -iEdge=%s",
                                   scratch_file("loop.sl", *programs), thin_graph(random));
        Outcome anew = run("%s -n 1 -t 1 --no-optimize", command);
        if (!EXPECT(anew.status == 0 && strlen(anew.out) > 200, "%s%s", anew.err, *programs))
            continue;
        EXPECT_OUTPUT(run("%s -n 1 -t 2 --stats %s", command, stats), anew.out);
        EXPECT(g_regex_match_simple("\"adjusted_rounds\": \\d\\d", read_file(stats), 0, 0),
               "few rounds are adjusted in:\n%s", *programs);
        for (size_t way = 0; way < G_N_ELEMENTS(ways); way++)
            EXPECT_OUTPUT(run("%s %s", command, ways[way]), anew.out);
        check_resuming(command, g_rand_int_range(random, 20, 50), anew.out);
    }
}

static void counts_and_sets_are_adjusted(void)
{
    check_loops(counting_loops);
}

static void meets_and_sums_of_doubles_are_adjusted(void)
{
    check_loops(choosing_loops);
}

static void many_rows_per_vertex_are_adjusted(void)
{
    check_loops(loops_of_many_rows);
}

static double messages_on_path(int length)
{
    const char *stats = scratch_path("stats.json");
    const char *path = text("Edge(a, b) :- a = $range(1, %d), b = a + 1.\n%s", length,
                            read_file("examples/k_core.sl"));
    EXPECT_OUTPUT(run("s2bsp run %s -n 1 -t 2 --stats %s", scratch_file("path.sl", path), stats),
                  "");
    return g_ascii_strtod(strstr(read_file(stats), "\"messages\":") + strlen("\"messages\":"),
                          NULL);
}

static void peeling_a_path_takes_linear_work(void)
{
    double few = messages_on_path(400), many = messages_on_path(4000);
    EXPECT(few > 400 && many < 12 * few, "%.0f messages, and then %.0f", few, many);
}

static void an_adjusted_sum_that_overflows_is_an_error(void)
{
    const char *path =
        scratch_file("overflow.sl",
                     "Left[long v](int i:iter). Total(int i:iter, int n).\n"
                     "Left[v](0) :- v = $range(0, 2000).\n"
                     "First(i, $min(v)) :- Left[v](i).\n"
                     "Left[v](i + 1) :- Left[v](i), !First(i, v).\n"
                     "Total(i, $sum(n)) :- First(i, v), _k = $range(0, 3), n = (int)v * 1000000.\n"
                     "?- Total(i, n).\n");
    EXPECT_ERROR(run("s2bsp run %s -n 1 -t 2", path), 1, "overflow.sl:1:27: error: ");
}

CU_TestInfo adjusting_tests[] = {TEST(counts_and_sets_are_adjusted),
                                 TEST(meets_and_sums_of_doubles_are_adjusted),
                                 TEST(many_rows_per_vertex_are_adjusted),
                                 TEST(peeling_a_path_takes_linear_work),
                                 TEST(an_adjusted_sum_that_overflows_is_an_error),
                                 CU_TEST_INFO_NULL};
