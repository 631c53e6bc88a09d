/* The s2bsp command, its cache and the executables that it builds. */
#include "bsp/launch.h"
#include "tests/support/graphs.h"

#include <string.h>

#define TOWNS "examples/sssp.sl -i Edge=examples/towns.txt"

static const char from_town_1[] = "1\t0\n2\t7\n3\t8.5\n4\t14.5\n5\t19.5\n6\t19\n7\t27.5\n8\t29.5\n";

static void wrong_usage_is_one_line_and_status_2(void)
{
    static const char *const cases[][2] = {
        {"walk", "unknown command 'walk'"},
        {"run", "run needs a program"},
        {"run " TOWNS " --fast", "unknown option '--fast'"},
        {"run " TOWNS " -n 0", "-n takes a number of ranks"},
        {"run " TOWNS " -t 257", "-t takes a number of threads from 1 to 256"},
        {"run " TOWNS " -n", "-n needs a value"},
        {"run " TOWNS " --mode quick", "--mode takes auto, bsp, delta or async"},
        {"run " TOWNS " --delta -1", "--delta takes a number above 0"},
        {"run " TOWNS " -i towns.txt", "-i takes TABLE=PATH"},
        {"run " TOWNS " -o Paths=x -n 2", "no table 'Paths' (it has Edge, Path)"},
        {"run " TOWNS " -D start=1", "no constant 'start' (it has source)"},
        {"run " TOWNS " -D source=one", "-D source takes a long, but 'one' is not an integer"},
        {"run " TOWNS " --undirected Path", "--undirected Path needs an input"},
        {"run " TOWNS " --bloom Path=0", "--bloom takes TABLE, or TABLE=BITS"},
        {"run " TOWNS " --max-supersteps 3 --mode async", "async has no supersteps"},
        {"build examples/sssp.sl", "build needs -o"},
        {"translate examples/sssp.sl -o examples/sssp.sl", "would overwrite the program"},
        {"gen rmat 99", "gen rmat takes a number from 1 to 28"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        EXPECT_ERROR(run("s2bsp %s", cases[i][0]), 2, cases[i][1]);
}

static void what_a_program_needs_must_be_given(void)
{
    const char *program = scratch_file("needy.sl", "const String who.\nHello(who).\n?- Hello(x).");
    EXPECT_ERROR(run("s2bsp run examples/sssp.sl -n 2"), 1,
                 "sssp.sl:3:1: error: Edge is read, but no rule derives it");
    EXPECT_ERROR(run("s2bsp run %s", program), 1,
                 "needy.sl:1:14: error: the constant 'who' has no value");
    EXPECT_OUTPUT(run("s2bsp run -Dwho=first %s -D 'who=a b; $x' -n 2", program), "a b; $x\n");
    EXPECT_ERROR(run("s2bsp run absent.sl"), 1, "absent.sl: error: cannot read it");
    EXPECT_ERROR(run("S2BSP_CC=no-such-compiler s2bsp run " TOWNS), 1, "install gcc");
}

static void help_has_examples(void)
{
    static const char *const commands[] = {"", "run", "check", "translate", "build", "gen"};
    for (size_t i = 0; i < G_N_ELEMENTS(commands); i++) {
        Outcome outcome = run("s2bsp %s --help", commands[i]);
        EXPECT(outcome.status == 0 && strstr(outcome.out, text("\n  s2bsp %s", commands[i])), "%s",
               outcome.out);
    }
}

static void a_built_executable_runs_under_plain_mpirun(void)
{
    const char *mpirun = "mpirun --allow-run-as-root --oversubscribe -n 3";
    const char *executable = scratch_path("shortest paths");
    EXPECT_OUTPUT(run("s2bsp build examples/sssp.sl -o '%s'", executable), "");
    for (int mode = 0; mode < 3; mode++)
        EXPECT_OUTPUT(run("%s '%s' -i Edge=examples/towns.txt --mode %s", mpirun, executable,
                          all_modes[mode]),
                      from_town_1);
    EXPECT_OUTPUT(run("'%s' -i Edge=examples/towns.txt -D source=9 -n 2", executable),
                  "9\t0\n10\t5\n");
    EXPECT_ERROR(run("%s --quiet '%s' -i Edge=absent", mpirun, executable), 1, "absent: error");
}

static void the_first_headers_calls_still_work(void)
{
    const char *command = text("%s -i Edge=%s", built_path("tests/first_calls"),
                               scratch_file("steps.txt", "1 2\n2 3\n3 4\n1 4\n4 5\n5 4\n3 5\n"));
    for (int ranks = 1; ranks <= 3; ranks += 2)
        EXPECT_OUTPUT(run("%s -n %d", command, ranks), "1\t4\n3\t4\n3\t5\n4\t5\n5\t4\n");
    EXPECT_ERROR(run("%s -t 2", command), 2, "threads need vrt_run()");
}

static void resolved_rows_need_no_address_column(void)
{
    const char *edges = scratch_file("ring.txt", "1 2\n2 3\n3 4\n4 1\n1 3\n");
    for (int ranks = 1; ranks <= 3; ranks++)
        EXPECT_OUTPUT(run("%s -i Edge=%s -n %d", built_path("tests/resolved"), edges, ranks),
                      "# Bare\n1\n2\n3\n4\n"
                      "# Numbered\n1\t400\n2\t100\n3\t100\n3\t200\n4\t300\n"
                      "# Addressed\n1\t4\n2\t1\n3\t1\n3\t2\n4\t3\n");
}

static void rules_and_queries_come_from_the_command_line(void)
{
    const char *piped = scratch_file("piped.sl", "A(1). A(2).\n?- A(x).");
    EXPECT_OUTPUT(run("s2bsp run -e 'A(1). // one' -e 'A(2). ?- A(x).' -n 2"), "1\n2\n");
    EXPECT_OUTPUT(run_with_stdin(piped, "s2bsp run - -n 2"), "1\n2\n");
    EXPECT_OUTPUT(run_with_stdin(piped, "s2bsp run - -q 'A(x), x > 1' -q '?- A(3).'"),
                  "# A\n2\n# A\nfalse\n");
    EXPECT_OUTPUT(run("s2bsp run examples/towns.yaml -q 'Path[3](d)'"), "0\n");
    EXPECT_OUTPUT(
        run_with_stdin(scratch_file("rows.txt", "4\n"), "s2bsp run -e 'A(int x). ?- A(x).' -i A=-"),
        "4\n");
    EXPECT_ERROR(run("s2bsp run -e 'A(0).' -q 'A(x), y = 1 / x'"), 1, "<query>:1:");
    EXPECT_ERROR(run_with_stdin(piped, "s2bsp run - -i A=-"), 2, "both the program and a table");
    EXPECT_ERROR(run("s2bsp run examples/sssp.sl -e 'A(1).'"), 2, "one too many");
}

static void every_command_suggests_the_option_that_was_meant(void)
{
    static const char *const slips[][2] = {
        {"run x.sl --stast x", "--stats"},        {"shell --hots a", "--hosts"},
        {"translate x.sl --plna", "--plan"},      {"build x.sl --trcae", "--trace"},
        {"gen rmat 3 --sed 1", "--seed"},         {"explain x.sl --dto x", "--dot"},
        {"compare x.sl --repeat 2", "--repeats"}, {"network --egdes x", "--edges"},
        {"snb a b --coments", "--comments"},      {"shel", "shell"}};
    for (size_t i = 0; i < G_N_ELEMENTS(slips); i++)
        EXPECT_ERROR(run("s2bsp %s", slips[i][0]), 2, text("did you mean '%s'?", slips[i][1]));
}

/* Users' own C need not be thread-safe, so it gets processes. */
static void a_large_input_uses_every_core(void)
{
    const char *path = scratch_path("large.txt"), *stats = scratch_path("stats.json");
    scratch_file("one.c", "#include <stdint.h>\nint64_t one(void) { return 1; }\n");
    const char *programs[] = {
        scratch_file("plain.sl", "E[long s](long t).\nN($sum(1)) :- E[_](_).\n?- N(n)."),
        scratch_file("own.sl", "include \"one.c\".\nfunction long one().\nE[long s](long "
                               "t).\nN($sum(k)) :- E[_](_), k = $one().\n?- N(n).")};
    EXPECT_OUTPUT(run("s2bsp gen grid 600 --missing 0 -o %s", path), "");
    for (int own = 0; own < 2; own++) {
        EXPECT_OUTPUT(run("s2bsp run %s -i E=%s --stats %s", programs[own], path, stats),
                      "1437600\n");
        CU_ASSERT_EQUAL(statistic(stats, own ? "ranks" : "threads"), bsp_core_count());
        CU_ASSERT_EQUAL(statistic(stats, own ? "threads" : "ranks"), 1);
    }
    Outcome outcome =
        run("s2bsp run tests/golden/run/own_code.sl -t 2 --stats %s", scratch_path("own.json"));
    CU_ASSERT_PTR_NOT_NULL(strstr(outcome.err, "-t is ignored"));
    CU_ASSERT_EQUAL(statistic(scratch_path("own.json"), "threads"), 1);
}

static void generated_c_is_short_and_quotes_its_rules(void)
{
    const char *path = scratch_path("sssp.c");
    EXPECT_OUTPUT(run("s2bsp translate examples/sssp.sl -o %s", path), "");
    g_auto(GStrv) lines = g_strsplit(read_file(path), "\n", -1);
    CU_ASSERT(g_strv_length(lines) < 150);
    CU_ASSERT(g_strv_contains(
        (const char *const *)lines,
        "/* sssp.sl:7  Path[t]($min(d)) :- Path[s](d1), Edge[s](t, d2), d = d1 + d2. */"));
    CU_ASSERT_PTR_NOT_NULL(
        strstr(run("s2bsp translate examples/sssp.sl --plan").out, "on a change of Path(s, d1)"));
}

static void a_programs_path_is_only_text(void)
{
    const char *path = scratch_file("a \"b\" $(c) *\\/?\?/d.sl",
                                    "\xef\xbb\xbfN(0).\r\nQ(1 / x) :- N(x).\r\n?- Q(x).\r\n");
    EXPECT_ERROR(run("s2bsp run '%s' -n 2", path), 1,
                 text("%s:2:3: error: division by zero", path));
}

static void *run_with_cold_cache(void *command)
{
    char *out = NULL;
    g_spawn_command_line_sync(command, &out, NULL, NULL, NULL);
    return out;
}

static void the_cache_is_by_content_and_safe_under_races(void)
{
    const char *cache = scratch_path("cold"),
               *program = scratch_file("edited.sl", "N(1). ?- N(x).");
    char *command = text("timeout 120 env S2BSP_CACHE=%s %s run " TOWNS " -n 2", cache,
                         built_path("bin/s2bsp"));
    GThread *racers[6];
    for (size_t i = 0; i < G_N_ELEMENTS(racers); i++)
        racers[i] = g_thread_new("racer", run_with_cold_cache, command);
    for (size_t i = 0; i < G_N_ELEMENTS(racers); i++)
        CU_ASSERT_STRING_EQUAL(keep(g_thread_join(racers[i])), from_town_1);
    EXPECT_OUTPUT(run("PATH=/nowhere S2BSP_CACHE=%s s2bsp run " TOWNS " -D source=10", cache),
                  "9\t5\n10\t0\n");
    CU_ASSERT_EQUAL(g_strv_length(files_in(cache, "")), 1);
    EXPECT_OUTPUT(run("s2bsp run %s", program), "1\n");
    EXPECT_OUTPUT(run("s2bsp run %s", scratch_file("edited.sl", "N(2). ?- N(x).")), "2\n");
}

static void a_crash_in_users_code_is_reported(void)
{
    scratch_file("crash.c",
                 "#include <signal.h>\nint32_t crash(int32_t x) { return raise(SIGKILL) + x; }\n");
    const char *program = scratch_file(
        "crash.sl", "include \"crash.c\". function int crash(int). N($crash(1)). ?- N(x).");
    EXPECT_ERROR(run("s2bsp run %s -n 2", program), 1, "a rank was ended by a signal");
}

static void check_generated(const char *kind, size_t least_arcs, size_t most_arcs)
{
    const char *lines = run("s2bsp gen %s", kind).out;
    Graph graph = graph_read(scratch_file("generated.txt", lines));
    bool simple = true;
    for (int v = 0; v < graph.count; v++)
        for (size_t e = graph.first[v]; e < graph.first[v + 1]; e++)
            simple &= graph.to[e] != v && graph_has_arc(&graph, graph.to[e], v) &&
                      graph.weight[e] >= 1 && graph.weight[e] <= 255 &&
                      (e == graph.first[v] || graph.to[e - 1] < graph.to[e]);
    EXPECT(simple && graph.first[graph.count] >= least_arcs &&
               graph.first[graph.count] <= most_arcs,
           "gen %s", kind);
    CU_ASSERT_STRING_EQUAL(run("s2bsp gen %s --seed 1", kind).out, lines);
    CU_ASSERT_STRING_NOT_EQUAL(run("s2bsp gen %s --seed=2", kind).out, lines);
    graph_free(&graph);
}

static void generated_graphs_are_simple_symmetric_and_seeded(void)
{
    check_generated("rmat 10", 18000, 24000);
    check_generated("grid 50", 7600, 8100);
    check_generated("grid 3 2 --missing 0", 14, 14);
}

CU_TestInfo command_tests[] = {TEST(wrong_usage_is_one_line_and_status_2),
                               TEST(what_a_program_needs_must_be_given),
                               TEST(help_has_examples),
                               TEST(rules_and_queries_come_from_the_command_line),
                               TEST(every_command_suggests_the_option_that_was_meant),
                               TEST(a_built_executable_runs_under_plain_mpirun),
                               TEST(the_first_headers_calls_still_work),
                               TEST(resolved_rows_need_no_address_column),
                               TEST(a_large_input_uses_every_core),
                               TEST(generated_c_is_short_and_quotes_its_rules),
                               TEST(a_programs_path_is_only_text),
                               TEST(the_cache_is_by_content_and_safe_under_races),
                               TEST(a_crash_in_users_code_is_reported),
                               TEST(generated_graphs_are_simple_symmetric_and_seeded),
                               CU_TEST_INFO_NULL};
