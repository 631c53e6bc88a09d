/* What only a whole run shows of an input: its parts together, its vertices, and its folders. */
#include "tests/support/files.h"

#include <string.h>

static Outcome load(const char *declaration, const char *path, const char *options)
{
    return run("s2bsp run %s -i E=%s -o E=- %s", scratch_file("load.sl", declaration), path,
               options);
}

/* Each folder has p.sl, an input, its `expected` rows, and perhaps a part of its `message`. */
static void each_case_gives_its_rows_or_its_message(void)
{
    for (char **folder = files_in("tests/cases/files", ""); *folder; folder++) {
        const char *rows = read_file(text("%s/expected", *folder)), *input = NULL;
        char *message = read_file(text("%s/message", *folder));
        for (char **file = files_in(*folder, ""); *file; file++)
            input =
                strchr(strrchr(*file, '/'), '.') && !g_str_has_suffix(*file, ".sl") ? *file : input;
        for (int ranks = 1; ranks <= 3; ranks += 2) {
            Outcome outcome = run("s2bsp run %s/p.sl -i Edge=%s -n %d", *folder, input, ranks);
            if (*rows)
                EXPECT_OUTPUT(outcome, rows);
            EXPECT(outcome.status == !*rows &&
                       (!message || strstr(outcome.err, g_strchomp(message))),
                   "%s\n%s", outcome.command, outcome.err);
        }
    }
}

static void declared_vertices_reach_a_table_or_a_note(void)
{
    static const char *const files[][2] = {
        {"a.mtx", "%%MatrixMarket matrix coordinate pattern general\n5 5 2\n2 1\n4 2\n"},
        {"a.gr", "p sp 5 2\na 2 1 7\na 4 2 7\n"},
        {"a.graph", "5 2\n2\n1 4\n\n2\n"},
        {"a.adj", "1\n2 1\n3\n4 2\n5\n"},
        {"out.a", "% asym unweighted\n% 2 5 5\n2 1\n4 2\n"},
        {"a.net", "*Vertices 5\n*Arcs\n2 1\n4 2\n"},
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(files); i++) {
        const char *path = scratch_file(files[i / 2][0], files[i / 2][1]),
                   *how = i % 2 ? "-t 3" : "";
        EXPECT_OUTPUT(load("E[long v].", path, how), "1\n2\n3\n4\n5\n");
        Outcome outcome = load("E[long s](long t).", path, how);
        EXPECT(strstr(outcome.err, "declares 2 vertices that no edge touches"), "%s", outcome.err);
    }
    EXPECT_OUTPUT(load("E[String v].", scratch_path("a.mtx"), "-n 2"), "1\n2\n3\n4\n5\n");
    EXPECT_ERROR(
        load("E[long s](long t).", scratch_file("cut.graph", "5 5\n2 5\n1 3\n2 4\n"), "-t 2"), 1,
        "is it cut short?");
}

static void undirected_does_not_double_a_symmetric_file(void)
{
    static const char *const files[] = {
        "% sym unweighted\n1 2\n2 2\n",
        "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 1\n2 2\n",
        "*Vertices 2\n*Edges\n1 2\n2 2\n", "p edge 2 2\ne 1 2\ne 2 2\n"};
    const char *multiset = "E[long s](long t) multiset.";
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(files); i++)
        EXPECT_OUTPUT(load(multiset, scratch_file("both.txt", files[i / 2]),
                           i % 2 ? "--undirected E" : "-t 2"),
                      "1\t2\n2\t1\n2\t2\n");
    EXPECT_OUTPUT(load(multiset, scratch_file("one.gr", "p sp 2 1\na 1 2 1\n"), "--undirected E"),
                  "1\t2\n2\t1\n");
    EXPECT_OUTPUT(load(multiset, scratch_file("one.txt", "1 2\n"), "--undirected E"),
                  "1\t2\n2\t1\n");
}

static void partition_folders_give_their_values(void)
{
    const char *edges = "E[String s](String t).";
    scratch_file("years/year=2020/source=web/part-0.csv", "dst,src\nb,a\n");
    scratch_file("years/year=2021/source=mail/part-0.csv", "dst,src\nd,c\n");
    scratch_file("years/year=2021/.part-0.csv.crc", "x");
    EXPECT_OUTPUT(load(edges, scratch_path("years"), "-n 3"), "a\tb\nc\td\n");
    EXPECT_OUTPUT(load("E[String s](String t, int year).", scratch_path("years"), ""),
                  "a\tb\t2020\nc\td\t2021\n");
    scratch_file("starts/src=a%2Fb/part-0.csv", "c\nd\n");
    scratch_file("starts/src=e/part-0.json", "{\"dst\":\"f\"}\n");
    scratch_file("starts/src=g/part-0.csv", "dst\nh\n");
    EXPECT_OUTPUT(load(edges, scratch_path("starts"), "-t 2"), "a/b\tc\na/b\td\ne\tf\ng\th\n");
    scratch_file("starts/old/part-0.csv", "x,y\n");
    EXPECT_ERROR(load(edges, scratch_path("starts"), ""), 1, "old: error: a folder of parts can");
    scratch_file("none/_SUCCESS", "");
    for (int ranks = 1; ranks <= 2; ranks++)
        EXPECT_ERROR(load(edges, scratch_path("none"), text("-n %d -t 2", ranks)), 0,
                     "has no part file");
}

static void zstd_may_start_with_any_skippable_frame(void)
{
    g_autofree char *packed = NULL;
    gsize size;
    g_file_get_contents(saved_file("plain.zst", "1 2\n", NULL), &packed, &size, NULL);
    g_autoptr(GString) file = g_string_new_len("\x5e\x2a\x4d\x18\2\0\0\0ab", 10);
    g_string_append_len(file, packed, (gssize)size);
    g_file_set_contents(scratch_path("framed"), file->str, (gssize)file->len, NULL);
    EXPECT_OUTPUT(load("E[long s](long t).", scratch_path("framed"), ""), "1\t2\n");
}

static void xpath_sees_what_a_document_means(void)
{
    static const char *const paths[] = {"//hobby[. = \"jazz\"]", "//hobby[@kind = \"music\"]",
                                        "//hobby[text() = \"jazz\"]"};
    const char *command =
        text("s2bsp network --edges tests/cases/xpath/edges.txt --rules %s --documents",
             scratch_path("rules.txt"));
    for (size_t i = 0; i < G_N_ELEMENTS(paths); i++) {
        scratch_file("rules.txt",
                     text("F+(me, X) :- F(me, Y), F(Y, X), xpath(X, '%s').\n", paths[i]));
        EXPECT_OUTPUT(run("%s tests/cases/xpath/docs -n %zu", command, 3 - i),
                      "me\tattr\nme\tcdata\nme\telem\nme\tent\nme\tplain\n");
    }
    scratch_file("outer/ent.xml",
                 text("<!DOCTYPE p [<!ENTITY j SYSTEM \"%s\">]><p><hobby>&j;</hobby></p>",
                      scratch_file("secret.txt", "jazz")));
    EXPECT_OUTPUT(run("%s %s", command, scratch_path("outer")), "");
    g_autoptr(GString) bomb = g_string_new("<!DOCTYPE p [<!ENTITY e0 \"jazz\">");
    for (int level = 1; level < 40; level++)
        g_string_append_printf(bomb, "<!ENTITY e%d \"&e%d;&e%d;\">", level, level - 1, level - 1);
    scratch_file("outer/ent.xml", text("%s]><p>&e39;</p>", bomb->str));
    EXPECT_ERROR(run("%s %s", command, scratch_path("outer")), 1, "ent.xml:1: error: ");
    scratch_file("outer/ent.xml", "<!DOCTYPE p SYSTEM \"absent.dtd\"><p><hobby>jazz</hobby></p>");
    EXPECT_OUTPUT(run("%s %s", command, scratch_path("outer")), "me\tent\n");
}

CU_TestInfo loading_tests[] = {TEST(each_case_gives_its_rows_or_its_message),
                               TEST(declared_vertices_reach_a_table_or_a_note),
                               TEST(undirected_does_not_double_a_symmetric_file),
                               TEST(partition_folders_give_their_values),
                               TEST(zstd_may_start_with_any_skippable_frame),
                               TEST(xpath_sees_what_a_document_means),
                               CU_TEST_INFO_NULL};
