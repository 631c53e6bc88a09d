/* Jobs on the four hosts of tools/cluster/with-hosts, none of which has the executable. */
#include "bsp/launch.h"
#include "tests/support/graphs.h"
#include "tests/support/jobs.h"
#include "tests/support/sessions.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char *on_hosts(void)
{
    g_setenv("S2BSP_CACHE", text("%s/cache", getenv("S2BSP_PRIVATE")), TRUE);
    return text("--hostfile %s", scratch_file("hosts", "h1 slots=1\nh2 slots=2 # the large one\n"
                                                       "h3 slots=1\nh4 slots=1\n"));
}

static double bytes_through(int host)
{
    const char *json = run("ip -json -stats link show port%d", host).out;
    return strtod(strstr(json, "\"bytes\":") + strlen("\"bytes\":"), NULL);
}

static void all_modes_are_right_over_tcp(void)
{
    const char *path = random_graph_file(1, 3000, 30000, WEIGHTS_WHOLE), *hosts = on_hosts();
    const char *stats = scratch_path("stats.json");
    Graph graph = graph_read(path);
    for (int mode = 0; mode < 4; mode++)
        EXPECT_ANSWER(run("s2bsp run examples/sssp.sl -i Edge=%s %s --mode %s --stats %s", path,
                          hosts, mode < 3 ? all_modes[mode] : "auto", stats),
                      &graph, reference_paths(&graph, 1, PATH_SHORTEST), 0);
    CU_ASSERT_EQUAL(statistic(stats, "ranks"), 5);
    double before = bytes_through(4);
    EXPECT_ANSWER(
        run("s2bsp run examples/pagerank.sl -i Edge=%s %s -t 2 --stats %s", path, hosts, stats),
        &graph, reference_pagerank(&graph, 20), 1e-12);
    CU_ASSERT(bytes_through(4) - before > statistic(stats, "remote_bytes") / 10);
    EXPECT_ANSWER(run("s2bsp run examples/pregel/wcc.c -i Edge=%s --hosts h4,h0", path), &graph,
                  reference_components(&graph), 0);
    graph_free(&graph);
}

/* The hosts share this folder, so all but one find the copy's own folder made. */
static void copies_are_private_and_removed(void)
{
    const char *folder = scratch_path("copies"), *hosts = on_hosts(), *saved = fresh_folder();
    struct stat info;
    g_mkdir_with_parents(folder, 0777);
    Job job =
        job_start("S2BSP_HOST_FOLDER=%s s2bsp run examples/pagerank.sl -i Edge=examples/towns.txt "
                  "-D rounds=2000000000 %s --checkpoint %s --checkpoint-every 0.1",
                  folder, hosts, saved);
    await_checkpoint(saved);
    char **copies = files_in(folder, "");
    CU_ASSERT(*copies && !copies[1] && lstat(*copies, &info) == 0 &&
              info.st_mode == (S_IFDIR | 0700));
    kill(job.process, SIGTERM);
    CU_ASSERT_PTR_NOT_NULL(strstr(job_finish(job).err, "stopped by a signal at checkpoint"));
    CU_ASSERT_PTR_NULL(*files_in(folder, ""));
}

static void what_a_host_lacks_is_named(void)
{
    const char *towns = "s2bsp run examples/sssp.sl -i Edge=examples/towns.txt";
    on_hosts();
    EXPECT_ERROR(run("%s --hosts h1,h9", towns), 1, "cannot reach h9");
    EXPECT_ERROR(run("%s --hosts h0,h2 --checkpoint %s/saved", towns, getenv("S2BSP_PRIVATE")), 1,
                 "rank 1 on h2 does not see rank 0's files");
    EXPECT_ERROR(run("%s -i Edge=nowhere.txt --hosts h2,h3", towns), 1,
                 "nowhere.txt: error: cannot read it: No such file or directory");
}

/* The launching host is h0, and no other has its private folder. */
static void inputs_of_the_launching_host_are_dealt_out(void)
{
    static const char *const hosts[] = {"h0:2,h3:2", "h3,h0", "h1:2,h2:2"};
    const char *path = random_graph_file(5, 3000, 30000, WEIGHTS_WHOLE), *lines = read_file(path);
    const char *folder = text("%s/own parts", getenv("S2BSP_PRIVATE")),
               *copies = scratch_path("copies"),
               *half = strchr(lines + strlen(lines) / 2, '\n') + 1,
               *wrong = text("%s/wrong.csv", getenv("S2BSP_PRIVATE"));
    Graph graph = graph_read(path);
    on_hosts();
    g_mkdir_with_parents(folder, 0777);
    g_mkdir_with_parents(copies, 0777);
    g_file_set_contents(text("%s/part-0", folder), lines, half - lines, NULL);
    g_file_set_contents(text("%s/part-1", folder), half, -1, NULL);
    g_file_set_contents(wrong, "1,2,3\n2,x,4\n", -1, NULL);
    for (size_t i = 0; i < G_N_ELEMENTS(hosts); i++) {
        const char *command =
            text("S2BSP_HOST_FOLDER=%s s2bsp run examples/sssp.sl --hosts %s", copies, hosts[i]);
        EXPECT_ANSWER(run("%s -i 'Edge=%s/'", command, folder), &graph,
                      reference_paths(&graph, 1, PATH_SHORTEST), 0);
        EXPECT_ERROR(run("%s -i Edge=%s -i Edge=%s", command, path, wrong), 1,
                     text("%s:2: error: ", wrong));
        CU_ASSERT_PTR_NULL(*files_in(copies, ""));
    }
    graph_free(&graph);
}

static void hosts_that_are_alike_get_one_rank_each(void)
{
    const char *stats = scratch_path("stats.json"),
               *towns = "s2bsp run examples/sssp.sl -i Edge=examples/towns.txt";
    const struct {
        const char *options;
        int ranks, threads;
    } cases[] = {
        {"--hosts h1:3,h2:2,h2", 2, 3},
        {"--hosts h1:4,h2:4 -t 2", 4, 2},
        {"--hosts h1:2,h2:2 -n 3", 3, 1},
        {text("--hostfile %s", scratch_file("alike", "h1 slots=2 # first\nh2 slots=2\n")), 2, 2},
        {text("--hostfile %s", scratch_file("bare", "h1\nh2\nh3\n")), 3, bsp_core_count()},
    };
    on_hosts();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        EXPECT_OUTPUT(run("%s %s --stats %s", towns, cases[i].options, stats),
                      run("%s", towns).out);
        EXPECT(statistic(stats, "ranks") == cases[i].ranks &&
                   statistic(stats, "threads") == cases[i].threads,
               "%s: %s", cases[i].options, read_file(stats));
    }
}

static void a_full_disk_is_named_and_loses_nothing(void)
{
    const char *folder = fresh_folder(), *path = random_graph_file(2, 300, 900, WEIGHTS_WHOLE);
    const char *command = text("s2bsp run examples/closure.sl -i Edge=%s", path);
    const char *saving = text("%s --checkpoint %s --checkpoint-every 0", command, folder);
    on_hosts();
    EXPECT_OUTPUT(run("mount --mkdir -t tmpfs -o size=400k small %s", folder), "");
    Outcome outcome = run("%s --hosts h1,h2", saving);
    outcome.err = strchr(outcome.err, '\n') + 1; /* the note on the weights */
    EXPECT_ERROR(outcome, 1, "cannot write a checkpoint: No space left on device");
    EXPECT_OUTPUT(run("mount -o remount,size=20m %s", folder), "");
    outcome = run("%s --resume", saving);
    EXPECT_OUTPUT(outcome, run("%s", command).out);
    CU_ASSERT_PTR_NOT_NULL(strstr(outcome.err, "resuming from checkpoint"));
    EXPECT_OUTPUT(run("umount %s", folder), "");
}

static void interrupt(void *session, const char *line)
{
    (void)line;
    s2bsp_interrupt(session);
}

/* The first worker is on another host too, so all that the server says goes through mpirun. */
static void a_session_spans_hosts(void)
{
    const char *path = random_graph_file(4, 3000, 30000, WEIGHTS_WHOLE), *hosts = on_hosts();
    const char *script =
        scratch_file("script", "?- Path[t](_), q = 1 / (t - 7).\n.set source 5\n?- Path[t](d).\n");
    const char *rules =
        scratch_file("rules.sl", keep(g_strndup(read_file("examples/sssp.sl"),
                                                strcspn(read_file("examples/sssp.sl"), "?"))));
    Graph graph = graph_read(path);
    double before = bytes_through(4);
    Outcome outcome = run_with_stdin(script, "s2bsp shell %s -i Edge=%s %s", rules, path, hosts);
    EXPECT_FAILURE(outcome, 1, "<stdin>:1:20: error: division by zero");
    outcome.status = 0;
    EXPECT_ANSWER(outcome, &graph, reference_paths(&graph, 5, PATH_SHORTEST), 0);
    CU_ASSERT(bytes_through(4) - before > 30000);
    S2bspSession *session =
        session_open(text("--hosts h1,h2 -t 2 --host-timeout 4 -i Edge=%s", path));
    EXPECT_OUTPUT(ask(session, "%s%s", read_file(rules), endless_rules), "");
    s2bsp_on_progress(session, interrupt, session);
    EXPECT_FAILURE(ask(session, "?- Last[v]."), S2BSP_INTERRUPTED, "interrupted");
    s2bsp_on_progress(session, NULL, NULL);
    EXPECT_ANSWER(ask(session, "?- Path[t](d)."), &graph, reference_paths(&graph, 1, PATH_SHORTEST),
                  0);
    EXPECT_OUTPUT(run("ip link set port2 down"), "");
    EXPECT_FAILURE(ask(session, "const long source = 2. ?- Path[t](d)."), S2BSP_WORKER_LOST, "h2");
    EXPECT_OUTPUT(run("ip link set port2 up"), "");
    EXPECT_ANSWER(ask(session, "?- Path[t](d)."), &graph, reference_paths(&graph, 2, PATH_SHORTEST),
                  0);
    session_close(session);
    EXPECT_ERROR(run("s2bsp shell --hosts h1,h9"), 1, "cannot reach h9");
    graph_free(&graph);
}

static void a_job_goes_on_without_a_silent_host(void)
{
    const char *path = random_graph_file(3, 300, 900, WEIGHTS_WHOLE);
    Graph graph = graph_read(path);
    const char *folder = fresh_folder();
    Job job =
        job_start("s2bsp run examples/pagerank.sl -i Edge=%s -D rounds=600 %s --checkpoint %s "
                  "--checkpoint-every 0.02 --host-timeout 4 --restarts 1",
                  path, on_hosts(), folder);
    await_checkpoint(folder);
    EXPECT_OUTPUT(run("ip link set port3 down"), "");
    Outcome outcome = job_finish(job);
    EXPECT_ANSWER(outcome, &graph, reference_pagerank(&graph, 600), 1e-12);
    EXPECT(strstr(outcome.err, "rank 3 on h3 has been silent for 4 s; restarting without h3\n") &&
               strstr(outcome.err, "resuming from checkpoint"),
           "%s", outcome.err);
    graph_free(&graph);
}

CU_TestInfo cluster_tests[] = {TEST(all_modes_are_right_over_tcp),
                               TEST(copies_are_private_and_removed),
                               TEST(what_a_host_lacks_is_named),
                               TEST(inputs_of_the_launching_host_are_dealt_out),
                               TEST(hosts_that_are_alike_get_one_rank_each),
                               TEST(a_full_disk_is_named_and_loses_nothing),
                               TEST(a_session_spans_hosts),
                               TEST(a_job_goes_on_without_a_silent_host),
                               CU_TEST_INFO_NULL};
