/* Reading input files. */
#include "tests/support/files.h"
#include "tests/support/graphs.h"

#include <string.h>

#include <unistd.h>

static const char rows[] =
    "-9223372036854775808\t5\t-0.5\n1\t2\t1000\n9223372036854775807\t-3\tinf\n";

static const char *echo_program(void)
{
    return scratch_file("echo.sl", "E[long s](int t, double w). ?- E[s](t, w).");
}

static Outcome echo(const char *path, int ranks)
{
    return run("s2bsp run %s -i E=%s -n %d", echo_program(), path, ranks);
}

static void edge_lists_load_as_people_save_them(void)
{
    static const char *const files[] = {
        "1 2 1000\n9223372036854775807 -3 inf\n-9223372036854775808 5 -0.5",
        "\xef\xbb\xbf# from to\r\n\r\n  1\t+2   1e3 \r\n% note\r\n9223372036854775807 -3 Infinity "
        "# far\r\n"
        "-9223372036854775808 5 -.5\r\n1 2 1000.0\r\n",
        "1 2 1000\r9223372036854775807 -3 inf\r-9223372036854775808 5 -0.50\r",
    };
    for (size_t i = 0; i < 2 * G_N_ELEMENTS(files); i++) {
        Outcome outcome = echo(scratch_file("saved.txt", files[i / 2]), i % 2 ? 3 : 1);
        EXPECT_OUTPUT(outcome, rows);
        CU_ASSERT_STRING_EQUAL(outcome.err, "");
    }
}

static void extra_columns_are_noted_once(void)
{
    const char *path = scratch_file("wide.txt", "1 2 3 x\n4 5 6 y\n7 8 9 z\n");
    Outcome outcome = echo(path, 3);
    EXPECT_OUTPUT(outcome, "1\t2\t3\n4\t5\t6\n7\t8\t9\n");
    CU_ASSERT_STRING_EQUAL(
        outcome.err,
        text("s2bsp: note: %s has more columns than the 3 of E; the rest are ignored\n", path));
}

static void folders_pipes_and_gzip_load_on_any_ranks(void)
{
    const char *path = random_graph_file(1, 20000, 60000, WEIGHTS_WHOLE);
    const char *expected = echo(path, 1).out, *lines = read_file(path),
               *middle = strchr(lines + 9999, '\n');
    scratch_file("parts/part-0", text("%.*s", (int)(middle - lines), lines));
    saved_file("parts/part-1.zst", middle, NULL);
    scratch_file("parts/_SUCCESS", "no rows");
    CU_ASSERT(strlen(expected) == strlen(lines));
    for (int ranks = 1; ranks <= 3; ranks += 2) {
        EXPECT_OUTPUT(echo(scratch_path("parts"), ranks), expected);
        EXPECT_OUTPUT(echo(saved_file("all.gz", lines, NULL), ranks), expected);
        EXPECT_OUTPUT(run_with_stdin(path, "s2bsp run %s -i E=- -n %d", echo_program(), ranks),
                      expected);
    }
    const char *older = scratch_file("older.tsv", "older\n");
    for (int zstd = 0; zstd < 2; zstd++) {
        const char *cut = saved_file(zstd ? "cut.zst" : "cut.gz", lines, NULL);
        CU_ASSERT_EQUAL(truncate(cut, 150000), 0);
        EXPECT_ERROR(run("s2bsp run %s -i E=%s -o E=%s -n 2", echo_program(), cut, older), 1,
                     zstd ? "cut.zst: error: the zstd data is cut short"
                          : "cut.gz: error: the gzip data is cut short");
        CU_ASSERT_STRING_EQUAL(read_file(older), "older\n");
    }
    const char *greedy = scratch_file("greedy.zst", "\x28\xb5\x2f\xfd\x04\xa8\xc7 a 2 GB window");
    EXPECT_ERROR(echo(greedy, 1), 1,
                 "greedy.zst: error: the zstd data needs a window of over 1 GB");
}

static void a_folder_has_one_note_and_its_own_line_numbers(void)
{
    for (int part = 0; part < 5; part++)
        scratch_file(text("sheets/%d.csv", part), text("w,t,s\n0.5,2,%d\n", part));
    Outcome outcome = echo(scratch_path("sheets"), 3);
    EXPECT_OUTPUT(outcome, "0\t2\t0.5\n1\t2\t0.5\n2\t2\t0.5\n3\t2\t0.5\n4\t2\t0.5\n");
    CU_ASSERT_STRING_EQUAL(outcome.err, text("s2bsp: note: %s has a header on line 1; columns are "
                                             "taken by name (likewise 4 other files)\n",
                                             scratch_path("sheets/0.csv")));
    scratch_file("sheets/3.csv", "w,t,s\n1,2,3\n1,x,3\n");
    scratch_file("sheets/4.csv", "w,t,s\n1,y,3\n");
    EXPECT_ERROR(echo(scratch_path("sheets"), 3), 1, "3.csv:3: error: column 2");
}

/* Later lines are bad too, and other ranks come to theirs sooner. */
static void the_first_bad_line_is_the_one_error(void)
{
    static const char *const cases[][2] = {
        {"1 two 3", "column 2: E needs an int for 't', but 'two' is not an integer"},
        {"1 2", "the line ends before column 3: E needs a double for 'w'"},
        {"1 2147483648 3",
         "column 2: E needs an int for 't', but '2147483648' does not fit in 32 bits"},
        {"9223372036854775808 2 3",
         "column 1: E needs a long for 's', but '9223372036854775808' does not fit"},
        {"1.5 2 3", "column 1: E needs a long for 's', but '1.5' is not an integer"},
        {"1 2 NaN", "column 3: E needs a double for 'w', but 'NaN' is not a number"},
        {"1 2 3,5", "column 3: E needs a double for 'w', but '3,5' is not a number"},
        {"1 2 1e999", "column 3: E needs a double for 'w', but '1e999' is too large"},
    };
    const char *older = scratch_file("older.tsv", "older\n");
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GString) lines = g_string_new(NULL);
        for (int line = 1; line <= 3000; line++)
            g_string_append_printf(lines, "%s\r\n",
                                   line == 1900  ? cases[i][0]
                                   : line < 1900 ? "1 2 3"
                                                 : "x y z");
        EXPECT_ERROR(run("s2bsp run %s -i E=%s -o E=%s -n %zu", echo_program(),
                         scratch_file("bad.txt", lines->str), older, 1 + i % 4),
                     1, text("bad.txt:1900: error: %s", cases[i][1]));
        CU_ASSERT_STRING_EQUAL(read_file(older), "older\n");
    }
}

static void unusable_files_are_refused(void)
{
    const char *ranged = scratch_file("ranged.sl", "E[int s:1..5](int t). ?- E[s](t).");
    const char *pairs = scratch_file("pairs.txt", "1 2\n2 6\n");
    EXPECT_ERROR(echo("absent.txt", 2), 1, "absent.txt: error: cannot read it: No such file");
    EXPECT_ERROR(echo(scratch_file("book.xlsx", "PK\x03\x04"), 2), 1, "save the sheet as CSV");
    EXPECT_ERROR(echo(scratch_file("odd.txt", "\xff\xfe"
                                              "a"),
                      2),
                 1, "the UTF-16LE text is cut short");
    EXPECT_ERROR(echo(scratch_file("cut.gr", "p sp 2 2\na 1 2 3\n"), 2), 1,
                 "cut.gr: error: its header stands for 2 entries, but it has 1");
    EXPECT_ERROR(
        echo(scratch_file("long.txt", text("1 2 3\n%s", keep(g_strnfill(65 << 20, '7')))), 2), 1,
        "long.txt:2: error: the line is longer than the limit of 64 MB");
    EXPECT_OUTPUT(run("s2bsp run %s -i E=%s", ranged, pairs), "1\t2\n2\t6\n");
    EXPECT_ERROR(run("s2bsp run %s -i E=%s --undirected E -n 2", ranged, pairs), 1,
                 "pairs.txt:2: error: column 2: the key 6 is outside the range 1..5 of E");
}

CU_TestInfo input_tests[] = {TEST(edge_lists_load_as_people_save_them),
                             TEST(extra_columns_are_noted_once),
                             TEST(folders_pipes_and_gzip_load_on_any_ranks),
                             TEST(the_first_bad_line_is_the_one_error),
                             TEST(unusable_files_are_refused),
                             TEST(a_folder_has_one_note_and_its_own_line_numbers),
                             CU_TEST_INFO_NULL};
