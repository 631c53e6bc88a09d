/* Job files. */
#include "tests/support/graphs.h"

#include <string.h>

static const char job_text[] = "\xef\xbb\xbf# Shortest paths\r\n"
                               "program: ../paths.sl\r\n"
                               "inputs:\r\n"
                               "  Edge:\r\n"
                               "    - path: data/roads.csv\r\n"
                               "      format: csv\r\n"
                               "      separator: ':'\r\n"
                               "      header: true\r\n"
                               "      columns: {w: km, s: from}\r\n"
                               "      undirected: yes\r\n"
                               "    - data/ferry.txt\r\n"
                               "constants: {source: 2}\r\n"
                               "outputs:\r\n"
                               "  Path: out.csv\r\n"
                               "mode: async\r\n"
                               "ranks: 2\r\n"
                               "threads: 2\r\n"
                               "stats: stats.json\r\n";

static const char *make_job(void)
{
    scratch_file("paths.sl", read_file("examples/sssp.sl"));
    scratch_file("my job/data/roads.csv", "km:t:from\n5:2:1\n7:3:2\n");
    scratch_file("my job/data/ferry.txt", "3 4 1\n9 2 1\n");
    return scratch_file("my job/job.yaml", job_text);
}

static void a_job_runs_from_any_folder_and_flags_override_it(void)
{
    const char *job = make_job(), *stats = scratch_path("my job/stats.json"),
               *other = scratch_path("other.tsv");
    EXPECT_OUTPUT(run("s2bsp run '%s'", job), "1\t5\n2\t0\n3\t7\n4\t8\n");
    CU_ASSERT(statistic(stats, "ranks") == 2 && statistic(stats, "threads") == 2 &&
              strstr(read_file(stats), "async"));
    EXPECT_OUTPUT(run("s2bsp run -n 1 '%s' --mode bsp -D source=8 -o Path=%s -i Edge=%s", job,
                      other, scratch_file("few.txt", "8 1 1\n")),
                  "1\t1\n8\t0\n");
    CU_ASSERT(statistic(stats, "ranks") == 1 && statistic(stats, "threads") == 2 &&
              !strstr(read_file(stats), "async"));
    CU_ASSERT_STRING_EQUAL(read_file(scratch_path("my job/out.csv")), "t,d\n1,5\n2,0\n3,7\n4,8\n");
    CU_ASSERT_STRING_EQUAL(read_file(other), "1\t1\n8\t0\n");
}

static void a_built_executable_takes_a_job(void)
{
    const char *job = make_job(), *executable = scratch_path("paths");
    EXPECT_OUTPUT(run("s2bsp build '%s' -o %s", job, executable), "");
    EXPECT_OUTPUT(run("%s '%s' -D source=4", executable, job), "4\t0\n");
    EXPECT_OUTPUT(
        run("mpirun --allow-run-as-root --oversubscribe -n 3 %s '%s' -D source=4", executable, job),
        "4\t0\n");
    EXPECT_OUTPUT(run("%s --version", executable), run("s2bsp --version").out);
}

static void hosts_go_to_mpirun(void)
{
    const char *stats = scratch_path("stats.json"),
               *towns = "examples/sssp.sl -i Edge=examples/towns.txt -D source=9";
    scratch_file("hosts/machines", "localhost slots=3\n");
    EXPECT_OUTPUT(run("s2bsp run %s %s --stats %s", towns,
                      scratch_file("hosts/list.yml", "hosts: [localhost:2]\n"), stats),
                  "9\t0\n10\t5\n");
    CU_ASSERT_EQUAL(statistic(stats, "ranks"), 2);
    EXPECT_OUTPUT(run("s2bsp run %s %s --stats %s", towns,
                      scratch_file("hosts/file.yml", "hostfile: machines\n"), stats),
                  "9\t0\n10\t5\n");
    CU_ASSERT_EQUAL(statistic(stats, "ranks"), 3);
    EXPECT_ERROR(run("s2bsp run %s --hostfile absent", towns), 1, "absent: error: cannot read it");
}

static void mistakes_are_one_error_with_their_line(void)
{
    static const char *const cases[][2] = {
        {"ranks: 2\nimputs: {}",
         "job.yaml:3: error: unknown key 'imputs' in the job; did you mean 'inputs'?"},
        {"inputs:\n  Edge:\n    path: x\n    seperator: ';'",
         "job.yaml:5: error: unknown key 'seperator' in Edge; did you mean 'separator'?"},
        {"inputs:\n  Edge: {header: no}", "job.yaml:3: error: Edge needs a path"},
        {"inputs:\n  Edge:\n    path: x\n    separator: |",
         "job.yaml:5: error: separator needs a value"},
        {"inputs:\n  Edges: x", "job.yaml:3: error: the program has no table 'Edges'"},
        {"inputs:\n  Edge: {path: x, columns: [a]}",
         "job.yaml:3: error: 1 columns are chosen, but Edge has 3"},
        {"inputs:\n  Edge: {path: x, columns: {q: a}}",
         "job.yaml:3: error: columns: Edge has no column 'q'"},
        {"inputs:\n  Edge: absent.txt", "absent.txt: error: cannot read it"},
        {"constants:\n  source: one", "job.yaml:3: error: source takes a long, but 'one'"},
        {"mode: quick", "job.yaml:2: error: mode takes auto, bsp, delta or async, not 'quick'"},
        {"ranks: [1]", "job.yaml:2: error: ranks takes a single value"},
        {"ranks: 1\nranks: 2", "job.yaml:3: error: 'ranks' is given twice"},
        {"hosts: --mca x", "job.yaml:2: error: hosts takes"},
        {"inputs: [a, b]", "job.yaml:2: error: inputs takes lines of"},
        {"inputs:\n\tEdge: x", "job.yaml:3: error: this is not YAML"},
        {"---\nranks: 1", "job.yaml:2: error: a job file holds one job"},
        {"inputs: [[[[[[[[[[[[[[[[[[[[", "job.yaml:2: error: this is nested deeper than the limit"},
    };
    make_job();
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        EXPECT_ERROR(run("s2bsp run %s",
                         scratch_file("job.yaml", text("program: paths.sl\n%s\n", cases[i][0]))),
                     1, cases[i][1]);
    EXPECT_ERROR(run("s2bsp run %s", scratch_file("job.yaml", "ranks: 1\n")), 1,
                 "the job names no program");
}

static void null_is_unset_and_keys_merge(void)
{
    make_job();
    scratch_file("a.csv", "2:1:5\n");
    scratch_file("b.csv", "2:3:7\n");
    const char *job = scratch_file(
        "job.yaml",
        "program: paths.sl\nusual: &usual {separator: ':', undirected: yes, header: null}\n"
        "inputs:\n  Edge:\n    - {<<: *usual, path: a.csv}\n    - {path: b.csv, undirected: ~, <<: "
        "[*usual]}\n"
        "constants: {source: null}\noutputs: {Path: null}\nstats: null\nmode:\nanswer: "
        "answer.tsv\n");
    EXPECT_OUTPUT(run("s2bsp run %s", job), "");
    CU_ASSERT_STRING_EQUAL(read_file(scratch_path("answer.tsv")), "1\t0\n2\t5\n3\t12\n");
    CU_ASSERT_PTR_NULL(read_file(scratch_path("null")));
    EXPECT_OUTPUT(run("s2bsp run %s -D source=3 --answer -", job), "3\t0\n");
}

static void the_example_job_runs(void)
{
    EXPECT_OUTPUT(
        run("s2bsp run examples/towns.yaml"),
        run("s2bsp run examples/sssp.sl -i Edge=examples/towns.txt --undirected Edge -D source=3")
            .out);
}

CU_TestInfo job_tests[] = {TEST(a_job_runs_from_any_folder_and_flags_override_it),
                           TEST(a_built_executable_takes_a_job),
                           TEST(hosts_go_to_mpirun),
                           TEST(mistakes_are_one_error_with_their_line),
                           TEST(null_is_unset_and_keys_merge),
                           TEST(the_example_job_runs),
                           CU_TEST_INFO_NULL};
