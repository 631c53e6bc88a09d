/* The contest's queries, against the published answers and against brute force. */
#include "tests/support/contest.h"
#include "tests/support/files.h"

#include <glib/gstdio.h>
#include <string.h>

static void published_answers_are_matched(void)
{
    static const char *const sets[] = {"snb/1k", "snb/sf0.003"};
    for (size_t i = 0; i < G_N_ELEMENTS(sets); i++) {
        const char *folder = data_path(sets[i]);
        if (!folder)
            return;
        for (int ranks = 1; ranks <= 3; ranks++)
            EXPECT_OUTPUT(
                run("s2bsp snb %s %s/queries.txt --comments -n %d", folder, folder, ranks),
                read_file(text("%s/answers.txt", folder)));
    }
}

static void generated_sets_equal_brute_force(void)
{
    static const struct {
        int persons;
        const char *options;
    } cases[] = {{1, ""}, {12, "-t 3"}, {150, "-n 2"}, {500, "-t 2"}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        const char *folder = scratch_path("generated");
        EXPECT_OUTPUT(
            run("s2bsp gen snb %d --queries 20 --seed %zu -o %s", cases[i].persons, i, folder), "");
        const char *queries =
            scratch_file("queries.txt",
                         text("%squery1(0, 0, 9)\nquery2(0, 1970-01-01)\nquery2(900, 1989-10-01)\n"
                              "query2(3, 2000-01-01)\nquery3(200, 1, continent_0)\n"
                              "query3(4, 0, continent_0)\nquery3(9, 2000000, continent_0)\n"
                              "query3(3, 2, Nowhere)\nquery4(1000, Tag_0)\nquery4(0, Tag_0)\n"
                              "query4(3, Nothing)\n",
                              read_file(text("%s/queries.txt", folder))));
        EXPECT_OUTPUT(run("s2bsp snb %s %s %s", folder, queries, cases[i].options),
                      contest_answers(folder, queries));
    }
}

static Outcome ask(const char *queries)
{
    return run("s2bsp snb %s %s", scratch_path("few"), scratch_file("asked.txt", queries));
}

static void only_the_needed_files_are_read(void)
{
    g_autoptr(GString) path = g_string_new("Person.id|Person.id\r\n");
    for (int person = 0; person < 300; person++)
        g_string_append_printf(path, "%d|%d\r\n%d|%d\r\n", person, person + 1, person + 1, person);
    g_mkdir(scratch_path("few"), 0777);
    scratch_file("few/person_knows_person.csv", path->str);
    EXPECT_OUTPUT(
        ask("\xef\xbb\xbfquery1(0, 300, -1)\r\n\r\n query1 ( 7,4,-1 ) \r\nquery1(1, 999, -1)"),
        "300\n3\n-1\n");
    EXPECT_OUTPUT(ask(""), "");
    EXPECT_ERROR(ask("query1(0, 1, -1)\nquery1(0, 1, 0)\n"), 1, "comment_hasCreator_person.csv");
    EXPECT_ERROR(ask("query4(3, A)\n"), 1, "tag.csv");

    scratch_file("few/tag.csv", "id|name|url\n1|\"A\", (b) \\ \xe9|none\n");
    scratch_file("few/forum_hasTag_tag.csv", "Forum.id|Tag.id\n00|1\n");
    scratch_file("few/forum_hasMember_person.csv", "Forum.id|Person.id\n0|1\n0|2\n0|3\n0|9\n");
    EXPECT_OUTPUT(ask("query4(9, \"A\", (b) \\ \xe9)\n"), "2 1 3 9\n");
    rename(saved_file("packed.gz", "0|1\n0|2\n", NULL),
           scratch_path("few/forum_hasMember_person.csv"));
    EXPECT_OUTPUT(ask("query4(9, \"A\", (b) \\ \xe9)\n"), "1 2\n");
    scratch_file("few/forum_hasMember_person.csv", "Forum.id|Person.id\n");
    EXPECT_OUTPUT(ask("query4(9, \"A\", (b) \\ \xe9)\n"), "\n");
    scratch_file("few/forum_hasMember_person.csv", "Forum.id|Person.id\n0|1\n0|two\n");
    EXPECT_ERROR(ask("query1(0, 1, -1)\nquery4(3, A)\n"), 1, "forum_hasMember_person.csv:3");
}

static void malformed_queries_are_named(void)
{
    static const char *const cases[][2] = {
        {"query5(1, 2)", "expected query1(...) to query4(...), not 'query5(1, 2)'"},
        {"query1(1, 2, 3", "'query1(1, 2, 3' does not end with ')'"},
        {"query1(1, 2)", "query1 takes 3 parameters"},
        {"query1(1, 2, 3, 4)", "parameter 3 of query1 must be a whole number"},
        {"query2(3, 1980-13-01)", "parameter 2 of query2 must be a date"},
        {"query3(-1, 2, Asia)", "parameter 1 of query3 must be a number from 0"},
        {"query4(3, )", "parameter 2 of query4 must be a name"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        EXPECT_ERROR(ask(text("query1(0, 1, -1)\n%s\n", cases[i][0])), 1,
                     text("asked.txt:2: error: %s", cases[i][1]));
    EXPECT_ERROR(run("s2bsp snb . absent.txt"), 1, "absent.txt");
    EXPECT_ERROR(run("s2bsp snb ."), 2, "QUERY_FILE");
}

CU_TestInfo snb_tests[] = {
    TEST(published_answers_are_matched), TEST(generated_sets_equal_brute_force),
    TEST(only_the_needed_files_are_read), TEST(malformed_queries_are_named), CU_TEST_INFO_NULL};
