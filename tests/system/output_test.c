/* Writing output files. */
#include "tests/support/files.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char rows[] = "-7\t5\t-0.5\n1\t2\t1000\n9\t-3\tinf\n";

static const char *echo_program(void)
{
    return scratch_file("echo.sl", "E[long s](int t, double w). ?- E[s](t, w).");
}

static void the_extension_picks_the_format(void)
{
    static const char *const formats[][2] = {
        {"tsv", rows},
        {"csv", "s,t,w\n-7,5,-0.5\n1,2,1000\n9,-3,inf\n"},
        {"jsonl", "{\"s\":-7,\"t\":5,\"w\":-0.5}\n{\"s\":1,\"t\":2,\"w\":1000}\n{\"s\":9,\"t\":-3,"
                  "\"w\":\"inf\"}\n"},
    };
    static const char *const packings[] = {"", ".gz", ".zst"};
    for (int i = 0; i < 9; i++) {
        const char *path = scratch_path(text("e.%s%s", formats[i / 3][0], packings[i % 3]));
        EXPECT_OUTPUT(run("s2bsp run %s -i E=%s -o E=%s", echo_program(),
                          scratch_file("rows.txt", rows), path),
                      rows);
        EXPECT(!g_strcmp0(unpacked_file(path), formats[i / 3][1]), "%s has:\n%s", path,
               unpacked_file(path));
    }
}

/* Each table is written, read into its twin, and compared there. One row has a header's words. */
static void awkward_strings_read_back_unchanged(void)
{
    static const char *const names[] = {"tsv", "csv", "jsonl", "json", "txt", "csv.zst/", "tsv/"};
    static const char facts[] =
        "Word(\"\"). Word(\" \"). Word(\"a b\"). Word(\"a,b\"). Word(\"a;b|c\"). Word(\"\\\"\"). "
        "Word(\"\\\"q\\\"\").\n"
        "Word(\"a\\tb\"). Word(\"a\\nb\\r\\n\"). Word(\"#tag\"). Word(\"% x\"). Word(\"[1,2]\"). "
        "Word(\"{}\").\n"
        "Word(\" pad \"). Word(\"\xc3\xa9\\\\\"). Word(\"=1+1\"). Word(\"007\"). Word(\"1,5\").\n"
        "Pair(a, b) :- Word(a), Word(b).\nTitle(\"source\", \"target\"). Title(\"x\", \"y\").\n";
    const char *writer = scratch_file("write.sl", facts);
    const char *reader = scratch_file(
        "read.sl",
        text("%sW(String w). P(String a, String b). T(String a, String b).\n"
             "Odd(1) :- W(w), !Word(w); :- Word(w), !W(w).\nOdd(2) :- P(a, b), !Pair(a, b); :- "
             "Pair(a, b), !P(a, b).\n"
             "Odd(3) :- T(a, b), !Title(a, b); :- Title(a, b), !T(a, b).\nOdd(0).\n?- Odd(n).",
             facts));
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        const char *word = scratch_path(text("word%zu.%s", i, names[i])),
                   *pair = scratch_path(text("pair%zu.%s", i, names[i])),
                   *title = scratch_path(text("title%zu.%s", i, names[i]));
        EXPECT_OUTPUT(run("s2bsp run %s -o Word=%s -o Pair=%s -o Title=%s -n 1 -t 3", writer, word,
                          pair, title),
                      "");
        EXPECT_OUTPUT(
            run("s2bsp run %s -i W=%s -i P=%s -i T=%s -n 1 -t 2", reader, word, pair, title),
            "0\n");
    }
}

static void an_answer_is_saved_by_its_extension(void)
{
    const char *program =
        scratch_file("top.sl", "E[long s](int t, double w). ?- E[a](b, c) orderby b desc limit 2.");
    const char *command = text("s2bsp run %s -i E=%s", program, scratch_file("rows.txt", rows));
    EXPECT_OUTPUT(run("%s --answer %s -n 2", command, scratch_path("top.csv.gz")), "");
    CU_ASSERT_STRING_EQUAL(unpacked_file(scratch_path("top.csv.gz")),
                           "a,b,c\n-7,5,-0.5\n1,2,1000\n");
    EXPECT_OUTPUT(run("%s --answer %s", command, scratch_path("top.json")), "");
    CU_ASSERT_STRING_EQUAL(read_file(scratch_path("top.json")),
                           "[\n{\"a\":-7,\"b\":5,\"c\":-0.5},\n{\"a\":1,\"b\":2,\"c\":1000}\n]\n");
    EXPECT_ERROR(run("%s -o E=%s", command, scratch_path("e.Orc/")), 2, "named as .orc");
    EXPECT_ERROR(run("%s --answer %s", command, scratch_path("e.csv.bz2")), 2, "named as .bz2");
    EXPECT_ERROR(run("s2bsp run %s --answer %s", scratch_file("two.sl", "N(1). ?- N(x). ?- N(2)."),
                     scratch_path("two.csv")),
                 2, "but the program has 2");
}

static void formulas_can_be_disarmed(void)
{
    const char *program = scratch_file(
        "cells.sl",
        "C(String s, int n). C(\"=A1,B1\", -1). C(\"@x\", 2). C(\"a-b\", 3). C(\" +1\", 4).");
    const char *path = scratch_path("cells.csv");
    EXPECT_OUTPUT(run("s2bsp run %s -o C=%s --spreadsheet-safe", program, path), "");
    CU_ASSERT_STRING_EQUAL(read_file(path), "s,n\n\"' +1\",4\n\"'=A1,B1\",-1\n'@x,2\na-b,3\n");
}

static void json_refuses_bytes_that_are_not_text(void)
{
    const char *program = scratch_file("bytes.sl", "B(String s).");
    Outcome outcome = run("s2bsp run %s -i B=%s -o B=%s", program,
                          scratch_file("latin.txt", "caf\xe9\n"), scratch_path("b.jsonl"));
    EXPECT(outcome.status == 1 && strstr(outcome.err, "latin.txt is not all UTF-8") &&
               strstr(outcome.err, "b.jsonl: error: a string is not UTF-8"),
           "%s", outcome.err);
    CU_ASSERT_PTR_NULL(read_file(scratch_path("b.jsonl")));
}

static void a_folder_of_parts_is_replaced_whole(void)
{
    const char *folder = scratch_path("parted/e.csv.gz/"), *input = scratch_file("rows.txt", rows);
    const char *command = text("s2bsp run %s -o E=%s", echo_program(), folder);
    g_mkdir_with_parents(scratch_path("parted"), 0700);
    EXPECT_OUTPUT(run("%s -i E=%s -n 2 -t 2", command, input), rows);
    CU_ASSERT_EQUAL(g_strv_length(files_in(folder, ".csv.gz")), 4);
    EXPECT_ERROR(run("%s -i E=%s -n 2", command, scratch_file("bad.txt", "1 2 3\n4\n")), 1,
                 "bad.txt:2");
    EXPECT_OUTPUT(run("s2bsp run %s -i E=%s", echo_program(), folder), rows);
    EXPECT_OUTPUT(run("%s -i E=%s -n 2", command, input), rows);
    CU_ASSERT_EQUAL(g_strv_length(files_in(folder, ".csv.gz")), 2);
    CU_ASSERT_EQUAL(g_strv_length(files_in(scratch_path("parted"), "e.csv.gz")), 1);
    CU_ASSERT(g_str_has_prefix(unpacked_file(text("%spart-00001.csv.gz", folder)), "s,t,w\n"));
    const char *own = scratch_file("parted/e.csv.gz/notes.txt", "mine");
    EXPECT_ERROR(run("%s -i E=%s", command, input), 1, "holds 'notes.txt', which is no part file");
    CU_ASSERT_STRING_EQUAL(read_file(own), "mine");
    CU_ASSERT_EQUAL(g_strv_length(files_in(scratch_path("parted"), "")), 1);
}

static void outputs_replace_older_files_whole(void)
{
    const char *input = scratch_file("rows.txt", rows),
               *output = scratch_file("out/e.tsv", "older\n");
    const char *link = scratch_path("out/link.tsv");
    struct stat info;
    CU_ASSERT_EQUAL(symlink(output, link), 0);
    EXPECT_OUTPUT(run("s2bsp run %s -i E=%s -o E=%s -n 2", echo_program(), input, link), rows);
    CU_ASSERT_STRING_EQUAL(read_file(output), rows);
    CU_ASSERT(stat(output, &info) == 0 && (info.st_mode & 0777) == 0600);
    CU_ASSERT_EQUAL(g_strv_length(files_in(scratch_path("out"), "")), 2);
    EXPECT_ERROR(
        run("s2bsp run %s -i E=%s -o E=%s -n 2", echo_program(), input, scratch_path("no/e.tsv")),
        1, "e.tsv: error: cannot write it");
    EXPECT_ERROR(
        run("s2bsp run %s -i E=%s -o E=%s --stats %s", echo_program(), input, output, link), 2,
        "two outputs");
}

static void a_full_disk_is_an_error(void)
{
    const char *program = scratch_file("silent.sl", "N[i] :- i = $range(0, 100000).");
    EXPECT_ERROR(run("s2bsp run %s -o N=/dev/full -n 2", program), 1, "No space left on device");
    for (int ranks = 1; ranks <= 2; ranks++)
        EXPECT_ERROR(run("sh -c '\"$@\" >/dev/full' sh s2bsp run %s -o N=- -n %d", program, ranks),
                     1, "No space left on device");
}

/* A limit on file size stands in for a disk that fills up part of the way. */
static void a_file_that_cannot_grow_leaves_the_older_one(void)
{
    static const char *const names[] = {"n.tsv", "n.csv.gz", "n.jsonl.zst", "n/part-00000.tsv"};
    const char *executable = scratch_path("many");
    EXPECT_OUTPUT(
        run("s2bsp build %s -o %s",
            scratch_file("many.sl", "N[i](r) :- i = $range(0, 50000), r = $sqrt(i + 0.5)."),
            executable),
        "");
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        const char *older = scratch_file(text("limited/%s", names[i]), "older\n");
        EXPECT_ERROR(run("prlimit --fsize=20000 %s -o N=%s -n 1 -t 2", executable,
                         i == 3 ? scratch_path("limited/n") : older),
                     1, "cannot write it: File too large");
        CU_ASSERT_STRING_EQUAL(read_file(older), "older\n");
        CU_ASSERT_EQUAL(g_strv_length(files_in(scratch_path("limited"), "")), i + 1);
    }
}

static void a_closed_pipe_ends_the_run_quietly(void)
{
    const char *program = scratch_file("silent.sl", "N[i] :- i = $range(0, 100000).");
    for (int ranks = 1; ranks <= 2; ranks++) {
        Outcome outcome =
            run("sh -c 'env --default-signal=PIPE \"$@\" | head -n 1' sh s2bsp run %s -o N=- -n %d",
                program, ranks);
        EXPECT_OUTPUT(outcome, "0\n");
        CU_ASSERT_STRING_EQUAL(outcome.err, "");
    }
}

/* Each rank has several blocks of rows. Under a range, they follow each other and do not mix. */
static void large_results_are_merged_in_order(void)
{
    enum { ROWS = 200000, STEP = 7919 };
    static const struct {
        const char *declaration, *order;
        bool descends;
        int limit;
    } cases[] = {{"", "", false, ROWS},
                 {"R[long k:0..199999](String name).", "", false, ROWS},
                 {"", "orderby k desc limit 150000", true, 150000},
                 {"", "limit 3", false, 3}};
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) expected = g_string_new(NULL);
        for (long row = 0; row < cases[i].limit; row++) {
            long key = cases[i].descends ? ROWS - 1 - row : row;
            g_string_append_printf(expected, "%ld\t%ld\n", key, key * key % (key * STEP + 1));
        }
        const char *program = scratch_file(
            "large.sl", text("%s\nR[k](name) :- k = $range(0, %d), x = (long) k,\n"
                             "name = $toStr(x * x mod (x * %d + 1)).\n?- R[k](name) %s.",
                             cases[i].declaration, ROWS, STEP, cases[i].order));
        for (int ranks = 1; ranks <= 2; ranks++) {
            Outcome outcome = run("s2bsp run %s -n %d -t %d", program, ranks, 4 - ranks);
            EXPECT(!outcome.status && g_str_equal(outcome.out, expected->str),
                   "case %zu differs on %d ranks: %s", i, ranks, outcome.err);
        }
    }
}

CU_TestInfo output_tests[] = {TEST(the_extension_picks_the_format),
                              TEST(awkward_strings_read_back_unchanged),
                              TEST(an_answer_is_saved_by_its_extension),
                              TEST(formulas_can_be_disarmed),
                              TEST(json_refuses_bytes_that_are_not_text),
                              TEST(a_folder_of_parts_is_replaced_whole),
                              TEST(outputs_replace_older_files_whole),
                              TEST(a_full_disk_is_an_error),
                              TEST(a_file_that_cannot_grow_leaves_the_older_one),
                              TEST(a_closed_pipe_ends_the_run_quietly),
                              TEST(large_results_are_merged_in_order),
                              CU_TEST_INFO_NULL};
