/* Ranks that are killed, stopped or short of memory. S2BSP_TEST_KILLS sets the number of trials. */
#include "tests/support/graphs.h"
#include "tests/support/jobs.h"

#include <signal.h>
#include <stdio.h>
#include <string.h>

static const char *generated(const char *kind)
{
    const char *path = scratch_path(keep(g_strdelimit(g_strdup(kind), " ", '-')));
    if (!read_file(path))
        EXPECT_OUTPUT(run("s2bsp gen %s -o %s", kind, path), "");
    return path;
}

static const char *trial_command(int seed)
{
    static const char *const jobs[][3] = {
        {"sssp.sl", "grid 250", "--mode bsp"},
        {"pagerank.sl", "rmat 13", "-D rounds=300"},
        {"sssp.sl", "grid 600", "--mode async"},
        {"pregel/pagerank.c", "rmat 13", "-D rounds=100"},
        {"sssp.sl", "grid 500", "--mode delta"},
        {"pagerank_increments.sl", "rmat 15", "--mode async"},
        {"friends_of_friends.sl", "rmat 11", ""},
        {"closure.sl", "grid 30", ""},
    };
    const char *const *job = jobs[(size_t)seed % G_N_ELEMENTS(jobs)];
    return text("s2bsp run examples/%s -i Edge=%s %s -n %d %s", job[0], generated(job[1]), job[2],
                1 + (seed + 1) % 3, some_threads(seed));
}

static bool is_being_written(const char *folder)
{
    char **files = files_in(folder, ""), **manifests = files_in(folder, ".manifest");
    guint count = g_strv_length(files), committed = g_strv_length(manifests);
    return count && (!committed || strncmp(files[count - 1], manifests[committed - 1],
                                           strlen(manifests[0]) - strlen("manifest")) != 0);
}

/* Returns whether there was a rank to kill. */
static bool kill_a_rank(Job job, GRand *random, int signal_number)
{
    g_autoptr(GArray) ranks = job_ranks(job);
    return ranks->len &&
           kill(g_array_index(ranks, GPid, g_rand_int_range(random, 0, (int)ranks->len)),
                signal_number) == 0;
}

/* A moment at which no rank runs is drawn again, from a shorter span. */
static bool kill_trial(int seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
    const char *command = trial_command(seed), *expected = run("%s", command).out;
    command = text("%s --checkpoint-every 0.01 --restarts 2 --checkpoint", command);
    gint64 start = g_get_monotonic_time();
    run("%s %s", command, fresh_folder());
    double span = (double)(g_get_monotonic_time() - start);
    for (int draws = 0; draws < 20; draws++, span *= 0.9) {
        const char *folder = fresh_folder();
        Job job = job_start("%s %s", command, folder);
        g_usleep((gulong)g_rand_double_range(random, 0, span));
        bool writing = is_being_written(folder), killed = kill_a_rank(job, random, SIGKILL);
        Outcome outcome = job_finish(job);
        EXPECT(!outcome.status && *expected && numbers_agree(expected, outcome.out, 1e-6) &&
                   !strstr(outcome.err, "error") && !strstr(outcome.err, "-----"),
               "seed %d: %s\nexit %d, %s", seed, outcome.command, outcome.status, outcome.err);
        if (killed && strstr(outcome.err, "restarting"))
            return writing;
    }
    return EXPECT(false, "seed %d: no rank was ever hit", seed);
}

static void a_job_survives_a_killed_rank(void)
{
    int first = setting("S2BSP_TEST_SEED", 1), count = setting("S2BSP_TEST_KILLS", 4), writing = 0;
    for (int seed = first; seed < first + count; seed++) {
        writing += kill_trial(seed);
        test_forget();
    }
    printf("%d of %d kills fell within a checkpoint ... ", writing, count);
}

/* Rounds without end, so that the test rather than the clock decides when the run stops. */
static const char *endless(const char *folder)
{
    return text("s2bsp run %s --checkpoint %s",
                scratch_file("endless.sl",
                             "R[long v](int i:iter).\nR[v](0) :- v = $range(0, 5000).\n"
                             "R[v](i + 1) :- R[v](i).\n?- R[1](-1)."),
                folder);
}

static Job start_endless(const char *options)
{
    const char *folder = fresh_folder();
    Job job = job_start("%s --checkpoint-every 0.2 %s", endless(folder), options);
    await_checkpoint(folder);
    return job;
}

static void a_lost_rank_is_named_once(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    Job job = start_endless("-n 3");
    kill_a_rank(job, random, SIGKILL);
    EXPECT_ERROR(job_finish(job), 1, "ended by a signal: Killed (rank ");
    job = start_endless("-n 3 --host-timeout 2");
    kill_a_rank(job, random, SIGSTOP);
    EXPECT_ERROR(job_finish(job), 1, "has been silent for 2 s");
}

static void sigterm_and_ctrl_c_take_a_last_checkpoint(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int way = 0; way < 5; way++) {
        Job job = start_endless(way % 2 || way == 4 ? "-n 2 --restarts 1" : "-t 2");
        if (way < 4)
            kill(job.process, way < 2 ? SIGTERM : SIGINT);
        else
            kill_a_rank(job, random, SIGTERM);
        EXPECT_ERROR(job_finish(job), 1, "stopped by a signal at checkpoint ");
    }
}

static void two_jobs_cannot_share_a_folder(void)
{
    const char *folder = fresh_folder();
    Job job = job_start("%s --checkpoint-every 0.5", endless(folder));
    await_checkpoint(folder);
    EXPECT_ERROR(run("%s", endless(folder)), 1, "another job keeps its checkpoints there");
    kill(job.process, SIGTERM);
    job_finish(job);
}

/* All rows go to one vertex, and so to one rank. */
static void a_rank_without_memory_is_named_once(void)
{
#ifdef __SANITIZE_ADDRESS__
    skip_test("AddressSanitizer needs all of the address space");
#else
    const char *program =
        scratch_file("greedy.sl", "R[1](x) :- x = $range(0, 2000000000).\n?- R[k](x), k > x + 1.");
    Outcome outcome = run("prlimit --data=600000000 s2bsp run %s -n 2 --restarts 1", program);
    EXPECT_ERROR(outcome, 1, " is out of memory ");
    EXPECT_ERROR(run("prlimit --data=600000000 s2bsp run %s", program), 1,
                 text(" is out of memory in the rule at %s:1:", program));
    CU_ASSERT_PTR_NOT_NULL(strstr(outcome.err, "; its largest tables: R ("));
    CU_ASSERT_PTR_NOT_NULL(strstr(outcome.err, "error: rank "));
    const char *large = scratch_file("large.gr", "p sp 2000000000 0\n");
    EXPECT_ERROR(run("prlimit --data=600000000 s2bsp run %s -i V=%s",
                     scratch_file("vertices.sl", "V[long v]. ?- V[0]."), large),
                 1, text("is out of memory while loading %s: ", large));
#endif
}

CU_TestInfo failure_tests[] = {TEST(a_job_survives_a_killed_rank),
                               TEST(a_lost_rank_is_named_once),
                               TEST(sigterm_and_ctrl_c_take_a_last_checkpoint),
                               TEST(two_jobs_cannot_share_a_folder),
                               TEST(a_rank_without_memory_is_named_once),
                               CU_TEST_INFO_NULL};
