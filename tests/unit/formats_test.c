/* Graph formats, and those that are only recognised. */
#include "tests/support/readings.h"

#define BANNER "%%MatrixMarket matrix coordinate "

static void graph_formats_give_arcs(void)
{
    CHECK(ROWS("lld", "a.txt", "c roads\np sp 3 2\nc arcs\na 1 2 5\na 3 1 7\n", "1|2|5\n3|1|7\n",
               NULL),
          ROWS("ll", "a.col", "p edge 2 1\ne 1 2\n", "1|2\n2|1\n", NULL),
          ROWS("ll", "a.gr", "p sp 3 1\na 1 4 5\n",
               "error 2: column 3: expected a vertex from 1 to 3", NULL),
          ROWS("lld", "a.txt", BANNER "real symmetric\n% c\n3 3 2\n2 1 .5\n3 3 4\n",
               "2|1|0.5\n1|2|0.5\n3|3|4\n", NULL),
          ROWS("lli", "a.txt", BANNER "integer skew-symmetric\n2 2 1\n2 1 4\n", "2|1|4\n1|2|-4\n",
               NULL),
          ROWS("lld", "a.txt", BANNER "pattern general\n2 2 1\n2 1\n", "2|1|1\n", "has no weights"),
          ROWS("ll", "a.txt", "%%MatrixMarket matrix array real general\n1 1\n5\n",
               "error 1: expected", NULL),
          ROWS("ll", "a.txt", "% c\n4 2\n2 4\n1\n\n% c\n1\n", "1|2\n1|4\n2|1\n4|1\n", NULL),
          ROWS("l", "a.graph", "3 1\n3\n\n1\n", "1\n2\n3\n", NULL),
          ROWS("ll", "a.graph", "3 3\n2 3\n1 3\n1 2\n", "1|2\n1|3\n2|1\n2|3\n3|1\n3|2\n", NULL),
          ROWS("lld", "a.graph", "2 1 011 2\n7 7 2 9\n8 8 1 9\n", "1|2|9\n2|1|9\n", NULL),
          ROWS("ll", "a.graph", "3 1\n1 2\n2 3\n", "3|1\n1|2\n2|3\n", NULL),
          ROWS("lld", "a.txt", "[0,0,[[1,1],[3,2.5]]]\n[3, 0, []]\n", "0|1|1\n0|3|2.5\n", NULL),
          ROWS("ss", "a.txt", "[\"a\",0,[[\"b\",1]]]\n[\"b\",0,[1]]\n",
               "a|b\nerror 2: expected [id", NULL),
          ROWS("ll", "a.txt", "1\t2 3\n2\t3\n3\n", "1|2\n1|3\n2|3\n", "its neighbours"),
          ROWS("ll", "a.txt", "1 2 3\n1 3\n2 3 1\n", "1|2\n1|3\n2|3\n", "more columns"),
          ROWS("ll", "a.txt", "1 2\n2 3\n3", "1|2\n2|3\nerror 3: the line ends", NULL),
          {"ll",
           "a.txt",
           "1 2 3\n2 3 1\n",
           "1|2\n1|3\n2|3\n2|1\n",
           NULL,
           {.format = FORMAT_ADJACENCY}});
}

static void headers_are_read_as_collections_write_them(void)
{
    CHECK(
        ROWS("ll", "a.txt", "MatrixMarket matrix coordinate pattern symmetric\n2 2 1\n2 1\n",
             "2|1\n1|2\n", NULL),
        ROWS("ll", "a.txt", BANNER "pattern symetric\n2 2 1\n2 1\n", "error 1: the symmetry is",
             NULL),
        ROWS("ll", "a.txt", "3 3 2\n2 1\n3 1\n", "2|1\n3|1\n", "without a banner"),
        ROWS("lld", "a.mtx", "1 2 3\n2 3 4\n", "1|2|3\n2|3|4\n", NULL),
        ROWS("lld", "a.txt", "3 3 2\n2 1 5\n3 1 6\n", "3|3|2\n2|1|5\n3|1|6\n", "T=matrix-market"),
        ROWS("lld", "out.a", "% sym unweighted\n1 2\n3 3\n", "1|2|1\n2|1|1\n3|3|1\n",
             "has no weights"),
        ROWS("ll", "out.a", "% asym positive\n1 2 5\n", "1|2\n", "more columns"),
        ROWS("lld", "a.graph", "2 1 011 0\n7 2 9\n8 1 9\n", "1|2|9\n2|1|9\n", NULL),
        /* The loader counts the entries of this one, which is cut short. */
        ROWS("ll", "a.graph", "5 5\n2 5\n1 3\n", "1|2\n1|5\n2|1\n2|3\n", NULL),
        ROWS("l", "a.graph", "12 2\n12\n\n\n\n\n\n\n\n\n\n12\n1 1",
             "1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n11\n12\nerror 14: METIS", NULL),
        ROWS("l", "a.gr", "p sp 99999999999 0\n", "error 2: 99999999999 vertices are more", NULL));
}

static void a_table_that_fits_a_metis_header_stays_a_table(void)
{
    static const char triangle[] = "3 3\n2 3\n1 3\n1 2\n";
    CHECK(ROWS("lll", "a.txt", "5\t3\t0\n5\t2\t2\n1\t1\t3\n", "5|3|0\n5|2|2\n1|1|3\n", NULL),
          ROWS("ll", "a.txt", "4 2\n2 3\n1 4\n", "4|2\n2|3\n1|4\n", NULL),
          ROWS("ll", "a.txt", "2 2\n1 2\n1 2\n", "2|2\n1|2\n1|2\n", NULL),
          ROWS("lll", "a.txt", "2 2 1\n2 1 2\n1 1 1\n", "2|2|1\n2|1|2\n1|1|1\n", NULL),
          /* Both readings fit this one. */
          ROWS("ll", "a.txt", triangle, "1|2\n1|3\n2|1\n2|3\n3|1\n3|2\n", "--format T=table"),
          {"ll", "a.txt", triangle, "3|3\n2|3\n1|3\n1|2\n", NULL, {.format = FORMAT_TABLE}},
          {"ll",
           "a.txt",
           triangle,
           "1|2\n1|3\n2|1\n2|3\n3|1\n3|2\n",
           NULL,
           {.format = FORMAT_METIS}});
}

static void lists_and_matrices_give_arcs(void)
{
    char source[] = "source", target[] = "target", km[] = "km",
         *by_km[] = {source, target, km, NULL};
    CHECK(ROWS("lld", "a.txt", "1 0 2 5 3 7\n2 0 3 1\n3 0\n", "1|2|5\n1|3|7\n2|3|1\n", "Giraph's"),
          ROWS("ll", "a.txt", "1\t0.0\t2\t5.5\n2\t0.0\n", "1|2\n", "Giraph's"),
          {"lld",
           "a.txt",
           "1 0 2 5\n2 0 1\n",
           "1|2|5\nerror 2: the line ends",
           NULL,
           {.format = FORMAT_GIRAPH_TEXT}},
          ROWS("ssd", "a.txt", "a b {'note': \"it's, {\", 'weight': np.float64(2.5)}\nb c {}\n",
               "a|b|2.5\nb|c|1\n", "without the attribute 'weight'"),
          ROWS("lls", "a.csv", "1,2,{'w': 'x y', 'n': (1, 2)}\n", "1|2|x y\n", "more columns"),
          ROWS("ss", "a.txt", "New York Rome {}\n", "error 1: expected two vertices and a", NULL),
          {"lld", "a.txt", "1 2 {'weight': 1, 'km': 7}\n", "1|2|7\n", "more", {.columns = by_km}},
          ROWS("ll", "a.txt", "0 1 0\n1 0 1\n0 1 0\n", "error 1: the file looks like an adj", NULL),
          ROWS("ss", "a.csv", ";a;b\na;0;1\nb;1;0\n", "error 1: the file looks like an adj", NULL),
          ROWS("ll", "a.txt", "1 2 3\n2 3 1\n3 1 5\n", "1|2\n2|3\n3|1\n", "more columns"),
          {"lld", "a.txt", "0 2.5\n0.0e0 1\n", "0|1|2.5\n1|1|1\n", NULL, {.format = FORMAT_MATRIX}},
          {"ss", "a.csv", ",a,b\na,0,1\nb,0,0\n", "a|b\n", NULL, {.format = FORMAT_MATRIX}},
          {"ll",
           "a.txt",
           "0 1 0\n0 0 0\n",
           "0|1\nerror 3: the matrix has",
           NULL,
           {.format = FORMAT_MATRIX}});
}

#define GRAPHML "<?xml version='1.0'?>\n<graphml xmlns='x'>\n"

static void graphml_is_read(void)
{
    CHECK(ROWS("ssd", "a.xml",
               GRAPHML
               "<key id='d0' for='edge' attr.name='weight'><default>9</default></key>"
               "<graph edgedefault='undirected'><edge source='a&amp;b' target='c'/><node id='z'/>"
               "<edge source='c' target='d' directed='true'><data key='d0'> 2 "
               "</data></edge></graph></graphml>",
               "a&b|c|9\nc|a&b|9\nc|d|2\n", "declares 1 vertex that no edge"),
          ROWS("s", "a.graphml",
               GRAPHML "<key id='v' for='node' attr.name='name'/><graph>"
                       "<node id='n0'><data key='v'>a<![CDATA[<]]></data></node><node "
                       "id='n1'><data key='v'>b</data></node></graph></graphml>",
               "a<\nb\n", "--labels T=no"),
          ROWS("ss", "a.graphml",
               "<?xml version='1.0' encoding='ISO-8859-1'?><graphml><graph><edge source='\xe9' "
               "target='b'/></graph></graphml>",
               "\xc3\xa9|b\n", NULL),
          ROWS("ll", "a.graphml",
               GRAPHML "<graph>\n<edge source='1' target='x'/></graph></graphml>",
               "error 4: T needs a long for 't'", NULL),
          ROWS("ll", "a.graphml", GRAPHML "<graph>\n<edge source='1'/></graph></graphml>",
               "error 4: the edge lacks", NULL),
          ROWS("ll", "a.graphml", GRAPHML "<graph><edge source='1' target='2'/>",
               "error 4: this is not XML", NULL),
          ROWS("ss", "a.graphml",
               "<!DOCTYPE graphml [<!ENTITY e SYSTEM 'a.xml'>]><graphml><graph><edge source='&e;' "
               "target='b'/></graph></graphml>",
               "error 1: this is not XML", NULL));
}

#define GML                                                                                        \
    "Creator \"x\"\ngraph\n[ node [ id 0 label \"7\" graphics [ x 1 ] ]\nnode [ id 1 label \"8\" " \
    "]\n"

static void gml_is_read(void)
{
    CHECK(ROWS("lld", "a.gml", GML "edge [ source 0 target 1 value 2.5 ] ]", "7|8|2.5\n8|7|2.5\n",
               "by their labels"),
          {"ll",
           "a.txt",
           GML "edge [ source 0 target 1 ] directed 1 ]",
           "0|1\n",
           NULL,
           {.labels = CHOICE_NO}},
          ROWS("s", "a.gml", "graph [ node [ id 1 label \"&#233;&quot;]\" ] # a note ]\n]",
               "\xc3\xa9\"]\n", "labels"),
          ROWS("s", "a.gml", "graph [ node [ id 1 label \"a\" ] node [ id 2 label \"a\" ] ]",
               "1\n2\n", "some nodes share a label"),
          ROWS("ll", "a.gml", GML "edge [ source 0 ] ]", "error 5: the edge has no target", NULL),
          ROWS("ll", "a.gml", GML "edge [ source 0 target 1 ]", "error 6: a list is not closed",
               NULL));
}

static void pajek_is_read(void)
{
    CHECK(ROWS("ssd", "a.net",
               "*Network x\r\n*Vertices 2\r\n1 \"New York\" 0.1 0.2\r\n2 b\r\n*Arcs\r\n1 2 3 c "
               "Blue\r\n*edges\r\n2 2\r\n",
               "New York|b|3\nb|b|1\n", "by their labels"),
          ROWS("ll", "a.txt", "% c\n*Vertices 5\n*Arcslist\n1 2 3\n", "1|2\n1|3\n",
               "declares 2 vertices"),
          ROWS("l", "a.net", "*Vertices 3\n*Edges\n3 1\n", "3\n1\n2\n", NULL),
          ROWS("lld", "a.paj", "*Vertices 2\n*Matrix\n0 4\n0\n0\n*Partition p\n*Vertices 2\n1\n1\n",
               "1|2|4\n", NULL),
          ROWS("ll", "a.net", "*Vertices 2\n*Arcs\n1 3\n", "error 3: column 2: expected a vertex",
               NULL));
}

static void foreign_formats_are_named(void)
{
    CHECK(
        ROWS("ss", "a", "PAR1 PAR2\n", "PAR1|PAR2\n", NULL),
        ROWS("ss", "a", "BZh11AY&SYabc", "error 0: the file is compressed with bzip2", NULL),
        ROWS("ss", "a", "\x04\x22\x4d\x18x", "error 0: the file is compressed with lz4", NULL),
        ROWS("ss", "a", "\x78\x9c\x33\x02", "error 0: the file is compressed with deflate", NULL),
        ROWS("ss", "a.snappy", "\x01\x02 x", "error 1: the file is compressed with Snappy", NULL),
        ROWS("ss", "a", "<?xml version='1.0'?>\n<gexf>\n", "error 1: the file is GEXF", NULL),
        ROWS("ss", "a", "// c\nstrict digraph G {\na -> b\n}\n", "error 1: the file is DOT", NULL),
        ROWS("ss", "a", "graph theory\n", "graph|theory\n", NULL));
}

CU_TestInfo formats_tests[] = {TEST(graph_formats_give_arcs),
                               TEST(headers_are_read_as_collections_write_them),
                               TEST(a_table_that_fits_a_metis_header_stays_a_table),
                               TEST(lists_and_matrices_give_arcs),
                               TEST(graphml_is_read),
                               TEST(gml_is_read),
                               TEST(pajek_is_read),
                               TEST(foreign_formats_are_named),
                               CU_TEST_INFO_NULL};
