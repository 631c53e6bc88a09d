/* Slips of the hand and damaged files, none of which may cost the user anything. */
#include "tests/support/test.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char rules[] = "E[long s](long t). ?- E[s](t).", rows[] = "1\t2\n";

static void no_output_replaces_what_is_read(void)
{
    const char *program = scratch_file("echo.sl", rules),
               *input = scratch_file("in/part-00000.tsv", rows);
    const char *job = scratch_file("job.yaml", "program: echo.sl\ninputs: {E: in}\n");
    CU_ASSERT(symlink(input, scratch_path("soft")) == 0 && link(input, scratch_path("hard")) == 0);
    const char *const targets[] = {input, scratch_path("soft"), scratch_path("hard"),
                                   scratch_path("in/../echo.sl"), job};
    static const char *const flags[] = {"-n 2 -o E=", "--stats ", "--trace ", "--answer "};
    for (size_t i = 0; i < G_N_ELEMENTS(targets) * G_N_ELEMENTS(flags); i++)
        EXPECT_ERROR(run("s2bsp run %s %s%s", job, flags[i % 4], targets[i / 4]), 2,
                     "would overwrite the ");
    EXPECT_ERROR(run("s2bsp run %s -o E=%s", job, scratch_path("in/")), 2, "the input of E");
    EXPECT_ERROR(run_with_stdin(input, "s2bsp run %s -i E=- -o E=%s -n 2", program, input), 2,
                 "(standard input)");
    EXPECT_ERROR(run("s2bsp build %s -o %s", job, input), 2, "would overwrite the input of E");
    EXPECT_ERROR(run("s2bsp compare %s --json %s", job, input), 2, "would overwrite the input");
    EXPECT_OUTPUT(run("s2bsp build %s -o %s", program, scratch_path("echo")), "");
    EXPECT_ERROR(run("%s -i E=%s -o E=%s", scratch_path("echo"), input, input), 2, "the input");
    EXPECT_ERROR(run("%s -i E=%s -o E=%s", scratch_path("echo"), input, scratch_path("echo")), 2,
                 "the program");
    const char *reader = scratch_file("read.sl", text("L(l) :- l = $read(\"%s\").", input));
    EXPECT_ERROR(run("s2bsp run %s -o L=%s -n 2", reader, input), 2, "a file of $read");
    CU_ASSERT_STRING_EQUAL(read_file(input), rows);
    CU_ASSERT_STRING_EQUAL(read_file(program), rules);
}

static void translate_replaces_only_its_own_c(void)
{
    static const char own[] = "#include <stdint.h>\nint64_t one(void) { return 1; }\n";
    const char *file = scratch_file("one.c", own), *made = scratch_path("made.c");
    const char *user =
        scratch_file("user.sl", "include \"one.c\". function long one(). N($one()).");
    const char *program = scratch_file(text("%s.sl", keep(g_strnfill(70, 'a'))), rules);
    EXPECT_ERROR(run("s2bsp translate %s -o %s", program, file), 2, "C that s2bsp did not write");
    EXPECT_ERROR(run("s2bsp build %s -o %s", program, file), 2, "C that s2bsp did not write");
    EXPECT_ERROR(run("s2bsp run %s -o N=%s", user, file), 2, "a file of the program");
    CU_ASSERT_STRING_EQUAL(read_file(file), own);
    for (int again = 0; again < 2; again++)
        EXPECT_OUTPUT(run("s2bsp translate %s -o %s", program, made), "");
}

static void a_closed_pipe_keeps_the_files(void)
{
    const char *program = scratch_file("many.sl", "N[i] :- i = $range(0, 300000). ?- N[i].");
    for (int ranks = 1; ranks <= 2; ranks++) {
        const char *file = scratch_path(text("n%d.tsv", ranks)), *stats = text("%s.json", file);
        Outcome outcome = run("sh -c 'env --default-signal=PIPE \"$@\" | head -n 1' sh s2bsp run "
                              "%s -o N=%s --stats %s -n %d",
                              program, file, stats, ranks);
        EXPECT_OUTPUT(outcome, "0\n");
        CU_ASSERT_STRING_EQUAL(outcome.err, "");
        CU_ASSERT(read_file(stats) && g_str_has_suffix(read_file(file), "\n299999\n"));
    }
}

static void a_damaged_entry_of_the_cache_is_rebuilt(void)
{
    const char *cache = scratch_path("damaged"), *program = scratch_file("n.sl", "N(1). ?- N(x).");
    for (int damage = 0; damage < 3; damage++) {
        EXPECT_OUTPUT(run("S2BSP_CACHE=%s s2bsp run %s", cache, program), "1\n");
        CU_ASSERT_EQUAL(g_strv_length(files_in(cache, "")), 1);
        int fd = open(*files_in(cache, ""), O_WRONLY);
        CU_ASSERT(damage ? ftruncate(fd, 20000) == 0
                         : pwrite(fd, keep(g_strnfill(30000, 'x')), 30000, 9000) == 30000);
        close(fd);
    }
    CU_ASSERT_EQUAL(chmod(cache, 0777), 0);
    EXPECT_ERROR(run("S2BSP_CACHE=%s s2bsp run %s", cache, program), 1, "others can write to");
    EXPECT_ERROR(run("S2BSP_CACHE=%s/below s2bsp run %s", cache, program), 1,
                 "others can write to");
}

static void another_version_of_the_compiler_compiles_again(void)
{
    const char *cache = scratch_path("versions"), *program = scratch_file("n.sl", "N(1). ?- N(x).");
    const char *compiler =
        scratch_file("cc", "#!/bin/sh\n[ \"$1\" = --version ] && exec echo \"$V\"\nexec " PROGRAM_CC
                           " \"$@\"\n");
    CU_ASSERT_EQUAL(chmod(compiler, 0700), 0);
    for (guint i = 2; i < 6; i++) {
        EXPECT_OUTPUT(
            run("V=%u S2BSP_CC=%s S2BSP_CACHE=%s s2bsp run %s", i / 2, compiler, cache, program),
            "1\n");
        CU_ASSERT_EQUAL(g_strv_length(files_in(cache, "")), i / 2);
    }
}

CU_TestInfo loss_tests[] = {TEST(no_output_replaces_what_is_read),
                            TEST(translate_replaces_only_its_own_c),
                            TEST(a_closed_pipe_keeps_the_files),
                            TEST(a_damaged_entry_of_the_cache_is_rebuilt),
                            TEST(another_version_of_the_compiler_compiles_again),
                            CU_TEST_INFO_NULL};
