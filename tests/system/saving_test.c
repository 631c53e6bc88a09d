/* One graph, saved in each way that people save files, gives the answer of the clean file. */
#include "tests/support/files.h"
#include "tests/support/graphs.h"

#include <string.h>

#define MARK "\xef\xbb\xbf"

typedef struct {
    const char *name, *above;
    const char *line; /* S, T and W stand for the cells, and V for W with a decimal comma */
    const char *encoding;
} Way;

static const Way ways[] = {
    {"tabs.tsv", "", "S\tT\tW\r\n", NULL},
    {"spaces.txt", "# a comment\r% another\r", "  S   T  W \r", NULL},
    {"commas.csv", MARK "from,to,km\n", "S, T ,W\n", NULL},
    {"semicolons.csv", "Roads;;\r\n;;\r\nvon;nach;km\r\n", "S;T;V\r\n;;\r\n\r\n", NULL},
    {"bars.txt", "A title\n\nW|note|T|S\n", "W|a \"b\" c|T|S\n", NULL},
    {"quoted.csv", "\"t\",\"s\",\"w\"\n", "\"T\",\"S\",\"V\"\n", NULL},
    {"notes.csv", "s,t,w,note\r\n",
     "S,T,W,\"see \"\"\r\n1,2,0.25,x\r\n1,3,0.25,y\r\n1,4,0.25,z\"\r\n", NULL},
    {"little.txt", MARK "s\tt\tw\r\n", "S\tT\tW\r\n", "UTF-16LE"},
    {"big.csv.gz", MARK, "S;T;V\n", "UTF-16BE"},
    {"unmarked.txt", "# roads\n", "S T W\n", "UTF-16LE"},
    {"packed.csv.zst", "s,t,w\n", "S,T,W\n", NULL},
    {"objects.jsonl.gz", "", "{\"w\": W, \"s\": \"S\", \"t\": \"T\"}\n", NULL},
};

static const char *name_of(int vertex, bool strings)
{
    return text(strings ? "Zo\xc3\xab-\xe6\x9d\xb1-%04d" : "%d", vertex);
}

static const char *save(const Graph *graph, const Way *way, bool strings)
{
    g_autoptr(GString) file = g_string_new(way->above);
    for (int from = 0; from < graph->count; from++)
        for (size_t e = graph->first[from]; e < graph->first[from + 1]; e++)
            for (const char *at = way->line; *at; at++)
                if (*at == 'S' || *at == 'T')
                    g_string_append(file, name_of(*at == 'S' ? from : graph->to[e], strings));
                else if (*at == 'W' || *at == 'V')
                    g_string_append(file, g_strdelimit(text("%g", graph->weight[e] / 4), ".",
                                                       *at == 'V' ? ',' : '.'));
                else
                    g_string_append_c(file, *at);
    return saved_file(way->name, g_strchomp(file->str), way->encoding);
}

static void check_ways(const char *program, bool strings)
{
    Graph graph = graph_read(random_graph_file(3, 1500, 6000, WEIGHTS_WHOLE));
    g_autofree double *distances = reference_paths(&graph, 1, PATH_SHORTEST);
    g_autoptr(GString) expected = g_string_new(NULL);
    for (int v = 0; v < graph.count; v++)
        if (distances[v] >= 0)
            g_string_append_printf(expected, "%s\t%g\n", name_of(v, strings), distances[v] / 4);
    for (const Way *way = ways; way < ways + G_N_ELEMENTS(ways); way++) {
        const char *command = text("s2bsp run %s -i Edge=%s -D source=%s", program,
                                   save(&graph, way, strings), name_of(1, strings));
        EXPECT_OUTPUT(run("%s -n 1", command), expected->str);
        EXPECT_OUTPUT(run("%s %s", command, strings ? "-n 1 -t 5" : "-n 3"), expected->str);
    }
    graph_free(&graph);
}

static void with_numbers_as_ids(void)
{
    check_ways("examples/sssp.sl", false);
}

/* The program itself has a byte-order mark and CRLF. */
static void with_accented_names_as_ids(void)
{
    check_ways(
        scratch_file("named.sl", MARK
                     "const String source.\r\nEdge[String s]((String t, double w)). // roads\r\n"
                     "Path[t]($min(d)) :- t = source, d = 0.0;\r\n :- Path[s](a), Edge[s](t, w), d "
                     "= a + w.\r\n?- Path[t](d).\r\n"),
        true);
}

CU_TestInfo saving_tests[] = {TEST(with_numbers_as_ids), TEST(with_accented_names_as_ids),
                              CU_TEST_INFO_NULL};
