/* Jobs on the four hosts of tools/cluster/with-hosts, none of which has the executable. */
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
    const char *own = text("%s/towns.txt", getenv("S2BSP_PRIVATE"));
    g_file_set_contents(own, read_file("examples/towns.txt"), -1, NULL);
    on_hosts();
    EXPECT_ERROR(run("%s --hosts h1,h9", towns), 1, "cannot reach h9");
    EXPECT_ERROR(run("%s --hosts h0,h2 --checkpoint %s/saved", towns, getenv("S2BSP_PRIVATE")), 1,
                 "rank 1 on h2 does not see rank 0's files");
    EXPECT_ERROR(run("%s -i Edge=%s --hosts h0,h3", towns, own), 1,
                 "No such file or directory (rank 1 on h3)");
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
                               TEST(a_full_disk_is_named_and_loses_nothing),
                               TEST(a_session_spans_hosts),
                               TEST(a_job_goes_on_without_a_silent_host),
                               CU_TEST_INFO_NULL};
