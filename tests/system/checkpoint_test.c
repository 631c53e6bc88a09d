/* Stopping and resuming, and what a checkpoint folder may come to hold. */
#include "tests/support/graphs.h"
#include "tests/support/jobs.h"

#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

#define TOWNS "s2bsp run examples/sssp.sl -i Edge=examples/towns.txt"

static void expect_same_after_stops(const char *command, bool modes)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Outcome whole = run("%s", command);
    int stops = 0;
    for (int trials = 0; trials < 2 || (!stops && trials < 20); trials++) {
        Outcome pieces = run_with_stops(random, command, modes, &stops);
        EXPECT(!whole.status && !pieces.status && numbers_agree(whole.out, pieces.out, 1e-6),
               "%s\n%s%s\ngives\n%.600s\nnot\n%.600s", pieces.command, whole.err, pieces.err,
               pieces.out, whole.out);
    }
    EXPECT(stops > 0, "%s was never stopped", command);
}

static void every_kind_of_epoch_resumes_in_any_mode(void)
{
    static const char *const examples[] = {"sssp_parents", "wcc",      "closure",
                                           "clustering",   "pagerank", "pagerank_increments"};
    const char *edges = random_graph_file(3, 300, 700, WEIGHTS_WHOLE);
    for (size_t i = 0; i < G_N_ELEMENTS(examples); i++)
        expect_same_after_stops(text("s2bsp run examples/%s.sl -i Edge=%s", examples[i], edges),
                                true);
    expect_same_after_stops(
        text("s2bsp run examples/pagerank_increments.sl -i Edge=%s --mode async", edges), false);
    expect_same_after_stops("s2bsp run examples/points_to.sl", true);
    expect_same_after_stops("s2bsp run tests/golden/run/count_paths.sl", true);
}

static void hand_written_programs_resume(void)
{
    const char *edges = random_graph_file(4, 40, 400, WEIGHTS_WHOLE);
    const char *const commands[] = {
        text("examples/pregel/sssp.c -i Edge=%s", edges),
        text("examples/pregel/clustering.c -i Edge=%s", edges),
        text("tests/pregel/memory.c -i Edge=%s", edges),
        text("tests/pregel/aggregation.c -i Edge=%s", edges),
        text("tests/pregel/names.c -i Edge=%s",
             scratch_file("names.tsv", "a b\tc\nc\td\nd\ta b\n")),
        text("tests/pregel/mutation.c -i Edge=%s",
             scratch_file("e.txt", "1 2 1\n1 3 2\n1 4 -1\n2 5 3\n3 4 4\n5 4 5\n"))};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++)
        expect_same_after_stops(text("s2bsp run %s", commands[i]), false);
    EXPECT_ERROR(run("s2bsp run tests/pregel/memory.c -i Edge=%s --checkpoint %s "
                     "--checkpoint-every 0 -D forgetful=1",
                     scratch_file("two.txt", "1 2\n"), fresh_folder()),
                 1, "seems to hold a pointer");
}

static const char *stopped(const char *command, int chance)
{
    const char *folder = fresh_folder();
    Outcome outcome = run("S2BSP_STOP_AFTER=%d %s --checkpoint %s", chance, command, folder);
    EXPECT(outcome.status == 1 && strstr(outcome.err, "stopped by a signal"), "%s\n%s",
           outcome.command, outcome.err);
    return folder;
}

static void processes_resume_what_others_have_saved(void)
{
    const char *path = random_graph_file(5, 200, 600, WEIGHTS_WHOLE);
    const char *command = text("s2bsp run examples/sssp.sl -i Edge=%s", path);
    Graph graph = graph_read(path);
    EXPECT_ANSWER(run("%s --checkpoint %s --resume -n 2 -t 2", command,
                      stopped(text("%s -n 3 --mode bsp", command), 4)),
                  &graph, reference_paths(&graph, 1, PATH_SHORTEST), 0);
    graph_free(&graph);
}

static void another_program_constant_or_input_is_refused(void)
{
    const char *resume = text("--resume --checkpoint %s", stopped(TOWNS, 2));
    const char *towns = read_file("examples/towns.txt"), *answer = run(TOWNS).out;
    EXPECT_ERROR(run("s2bsp run examples/widest_path.sl -i Edge=examples/towns.txt %s", resume), 1,
                 "a different program");
    EXPECT_ERROR(run(TOWNS " -D source=2 -n 2 %s", resume), 1, "the constant 'source': 1");
    EXPECT_ERROR(run(TOWNS " --undirected Edge %s", resume), 1, "a different input for Edge");
    EXPECT_ERROR(run(TOWNS " --tolerance 1e-12 %s", resume), 1, "looser --tolerance");
    EXPECT_ERROR(run(TOWNS " -i Path=%s %s", scratch_file("more.txt", "9 0\n"), resume), 1,
                 "a different input for Path");
    EXPECT_OUTPUT(
        run("s2bsp run %s -D source=1 -i Edge=%s %s",
            scratch_file("moved.sl", text("// A copy.\n\n%s", read_file("examples/sssp.sl"))),
            scratch_file("moved.txt", text("# a copy\n%s", towns)), resume),
        answer);
    EXPECT_ERROR(run(TOWNS " --resume"), 2, "--resume needs --checkpoint DIR");
}

static void a_changed_file_of_read_or_c_is_refused(void)
{
    const char *command =
        text("s2bsp run %s",
             scratch_file("reads.sl", text("L[x] :- x = $read(\"%s\").\nN($sum(1)) :- L[_]."
                                           "\n?- N(n).",
                                           scratch_file("lines.txt", "a\n"))));
    const char *folder = stopped(command, 1), *source = read_file("examples/pregel/wcc.c");
    scratch_file("lines.txt", "b\n");
    EXPECT_ERROR(run("%s --checkpoint %s --resume", command, folder), 1, "lines.txt' has changed");
    command = text("s2bsp run %s -i Edge=%s", scratch_file("own.c", source),
                   scratch_file("pair.txt", "1 2\n"));
    folder = stopped(command, 1);
    scratch_file("own.c", text("%s\nint edited;\n", source));
    EXPECT_ERROR(run("%s --checkpoint %s --resume", command, folder), 1, "a different program");
}

static void rounds_that_were_not_kept_are_derived_again(void)
{
    const char *command = "s2bsp run examples/pagerank.sl -i Edge=examples/towns.txt -D rounds=6";
    Outcome whole = run("%s -o Rank=-", command);
    Outcome resumed = run("%s -o Rank=- --resume --checkpoint %s", command, stopped(command, 100));
    EXPECT(strstr(resumed.err, "lacks rounds of Rank") &&
               numbers_agree(whole.out, resumed.out, 1e-12),
           "%s%s", resumed.err, resumed.out);
}

typedef enum { FLIP, CUT, REMOVE, DAMAGES } Damage;

static void damage(GRand *random, const char *path, Damage kind)
{
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_file_get_contents(path, &bytes, &size, NULL);
    int at = g_rand_int_range(random, 0, (int)MAX(size, 1));
    if (kind == FLIP && size)
        bytes[at] = (char)(bytes[at] ^ 1 << g_rand_int_range(random, 0, 8));
    if (kind == REMOVE || !size)
        g_unlink(path);
    else
        g_file_set_contents(path, bytes, kind == CUT ? at * g_rand_boolean(random) : (gssize)size,
                            NULL);
}

static const char *copy_of(const char *folder)
{
    const char *copy = fresh_folder();
    EXPECT_OUTPUT(run("cp -r %s %s", folder, copy), "");
    return copy;
}

static void any_one_damaged_file_leaves_a_whole_checkpoint(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    const char *command = "s2bsp run examples/scc.sl -i Edge=examples/towns.txt -n 1 -t 2";
    const char *folder = stopped(text("%s --checkpoint-every 0", command), 22);
    const char *answer = run("%s", command).out;
    int fallbacks = 0, files = (int)g_strv_length(files_in(folder, ""));
    CU_ASSERT_EQUAL(g_strv_length(files_in(folder, ".manifest")), 2);
    for (int trial = 0; trial < files * DAMAGES; trial++) {
        const char *copy = copy_of(folder);
        damage(random, files_in(copy, "")[trial / DAMAGES], trial % DAMAGES);
        Outcome outcome = run("%s --checkpoint %s --resume", command, copy);
        EXPECT_OUTPUT(outcome, answer);
        CU_ASSERT_PTR_NOT_NULL(strstr(outcome.err, "resuming from checkpoint"));
        fallbacks += strstr(outcome.err, "is passed over") != NULL;
    }
    CU_ASSERT(fallbacks >= DAMAGES);
    for (char **file = files_in(folder, ""); *file; file++)
        damage(random, *file, FLIP);
    EXPECT_ERROR(run("%s --checkpoint %s --resume", command, folder), 1,
                 "no older checkpoint is whole");
}

static void a_failed_write_keeps_the_last_checkpoint_and_other_files(void)
{
    const char *path = random_graph_file(6, 200, 600, WEIGHTS_WHOLE);
    const char *command = text("s2bsp run examples/closure.sl -i Edge=%s --checkpoint %s "
                               "--checkpoint-every 0",
                               path, scratch_path("full"));
    const char *const others[] = {scratch_file("full/notes.txt", "mine"),
                                  scratch_file("full/s2bsp-000001.manifest", "mine")};
    const char *answer = run("s2bsp run examples/closure.sl -i Edge=%s", path).out;
    Outcome outcome = run("prlimit --fsize=60000 %s", command);
    EXPECT(outcome.status == 1 && !*outcome.out && strstr(outcome.err, "rank 0 on ") &&
               strstr(outcome.err, "cannot write a checkpoint: File too large"),
           "%s", outcome.err);
    outcome = run("%s --resume", command);
    EXPECT_OUTPUT(outcome, answer);
    CU_ASSERT_PTR_NOT_NULL(strstr(outcome.err, "resuming from checkpoint"));
    CU_ASSERT_PTR_NOT_NULL(strstr(run("%s", command).err, "will replace the checkpoints"));
    CU_ASSERT_EQUAL(g_strv_length(files_in(scratch_path("full"), ".manifest")), 3);
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        CU_ASSERT_STRING_EQUAL(read_file(others[i]), "mine");
}

/* Each of 100 checkpoints holds a counter. The edges and their copy take 16 bytes a row. */
static void inputs_are_never_written_and_finished_tables_twice(void)
{
    enum { ARCS = 20000 };
    const char *stats = scratch_path("stats.json");
    const char *program =
        scratch_file("count.sl", "E[long s]((long t)).\nBack[t](s) :- E[s](t).\nN(n) :- "
                                 "Back[1](_), n = 0; :- N(m), m < 100, n = m + 1.\n?- N(100).");
    EXPECT_OUTPUT(run("s2bsp run %s -i E=%s --checkpoint %s --checkpoint-every 0 --stats %s",
                      program, random_graph_file(7, 400, ARCS, WEIGHTS_WHOLE), fresh_folder(),
                      stats),
                  "true\n");
    EXPECT(statistic(stats, "taken") > 100 && statistic(stats, "bytes") < 40 * 16.0 * ARCS, "%s",
           read_file(stats));
}

/* Each folder has a program, and a checkpoint of it that an earlier version has written. */
static void stored_checkpoints_are_taken_up(void)
{
    const char *whole = scratch_path("whole.json"), *rest = scratch_path("rest.json");
    int cases = 0;
    for (char **format = files_in("tests/checkpoints", ""); *format; format++)
        for (char **job = files_in(*format, ".yaml"); *job; job++, cases++) {
            const char *folder = copy_of(keep(g_strndup(*job, strlen(*job) - strlen(".yaml"))));
            Outcome fresh = run("s2bsp run %s --stats %s", *job, whole);
            Outcome resumed =
                run("s2bsp run %s --stats %s --checkpoint %s --resume", *job, rest, folder);
            EXPECT(!resumed.status && *fresh.out && numbers_agree(fresh.out, resumed.out, 1e-7),
                   "%s\n%s%s", *job, resumed.err, resumed.out);
            EXPECT(statistic(rest, "messages") < 0.6 * statistic(whole, "messages"),
                   "%s has lost its progress:\n%s%s", *job, read_file(whole), read_file(rest));
        }
    CU_ASSERT(cases >= 6);
}

CU_TestInfo checkpoint_tests[] = {TEST(every_kind_of_epoch_resumes_in_any_mode),
                                  TEST(hand_written_programs_resume),
                                  TEST(processes_resume_what_others_have_saved),
                                  TEST(another_program_constant_or_input_is_refused),
                                  TEST(a_changed_file_of_read_or_c_is_refused),
                                  TEST(rounds_that_were_not_kept_are_derived_again),
                                  TEST(any_one_damaged_file_leaves_a_whole_checkpoint),
                                  TEST(a_failed_write_keeps_the_last_checkpoint_and_other_files),
                                  TEST(inputs_are_never_written_and_finished_tables_twice),
                                  TEST(stored_checkpoints_are_taken_up),
                                  CU_TEST_INFO_NULL};
