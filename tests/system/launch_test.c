/* How ranks are started, whichever release of Open MPI is installed. */
#include "bsp/launcher.h"
#include "tests/support/test.h"

#include <math.h>
#include <sched.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* A rank that is pinned to one core would run all of its threads there. */
static void ranks_may_outnumber_cores_and_are_not_pinned(void)
{
    cpu_set_t cores;
    CU_ASSERT_EQUAL(sched_getaffinity(0, sizeof cores, &cores), 0);
    scratch_file(
        "cores.c",
        "#include <stdint.h>\nint sched_getaffinity(int, unsigned long, void *);\n"
        "int32_t cores(int32_t n) { unsigned char set[1024] = {0}; sched_getaffinity(n = 0, 1024, "
        "set);\n"
        "for (int i = 0; i < 1024; i++) { n += __builtin_popcount(set[i]); } return n; }\n");
    const char *program =
        scratch_file("cores.sl", "include \"cores.c\". function int cores(int).\n"
                                 "V[v] :- v = $range(0, 999). N($cores(v)) :- V[v]. ?- N(n).");
    EXPECT_OUTPUT(run("s2bsp run %s -n 2", program), text("%d\n", CPU_COUNT(&cores)));
    EXPECT_OUTPUT(run("s2bsp run %s -n %d", program, MIN(CPU_COUNT(&cores), 64) + 1),
                  text("%d\n", CPU_COUNT(&cores)));
}

static void copies_of_another_mpis_launcher_are_refused(void)
{
    const char *command = "s2bsp run examples/sssp.sl -i Edge=examples/towns.txt -D source=9";
    EXPECT_ERROR(run("PMI_RANK=0 PMI_SIZE=3 %s", command), 1, "started 3 copies through PMI");
    Outcome other = run("PMI_RANK=2 PMI_SIZE=3 %s", command);
    EXPECT(other.status == 1 && !*other.out && !*other.err, "%s%s", other.out, other.err);
    EXPECT_OUTPUT(run("PMI_RANK=0 PMI_SIZE=1 %s", command), "9\t0\n10\t5\n");
}

static void the_least_quota_above_a_group_counts(void)
{
    const char *root = scratch_path("groups");
    scratch_file("groups/a/cpu.max", "150000 100000\n");
    scratch_file("groups/a/b/cpu.max", "400000 100000\n");
    scratch_file("groups/c/cpu.max", "max 100000\n");
    scratch_file("groups/cpu/cpu.cfs_quota_us", "300000\n");
    scratch_file("groups/cpu/cpu.cfs_period_us", "100000\n");
    scratch_file("groups/cpu/d/cpu.cfs_quota_us", "-1\n");
    scratch_file("groups/cpu/d/cpu.cfs_period_us", "100000\n");
    CU_ASSERT_EQUAL(bsp_core_quota("0::/a/b\n", root), 1.5);
    CU_ASSERT_EQUAL(bsp_core_quota("0::/c\n", root), INFINITY);
    CU_ASSERT_EQUAL(bsp_core_quota("0::/\n", scratch_path("groups/a")), 1.5);
    CU_ASSERT_EQUAL(bsp_core_quota("5:cpuset:/a\n4:cpu,cpuacct:/d\n", root), 3);
    CU_ASSERT_EQUAL(bsp_core_quota("4:cpu:/docker/unseen\n", root), 3);
}

/* Returns its argument if the launcher would see the child that it starts. */
static void *start_and_find_child(void *success)
{
    GPid child;
    bool is_found = false;
    if (!g_spawn_async(NULL, (char **)(const char *[]){"true", NULL}, NULL,
                       G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &child, NULL))
        return NULL;
    g_autoptr(GArray) children = children_of(getpid());
    for (guint i = 0; i < children->len; i++)
        is_found |= g_array_index(children, GPid, i) == child;
    waitpid(child, NULL, 0);
    return is_found ? success : NULL;
}

/* A job whose ranks the launcher cannot see is taken for stuck, and ended. */
static void ranks_that_another_thread_starts_are_seen(void)
{
    int success;
    CU_ASSERT_PTR_NOT_NULL(g_thread_join(g_thread_new("starter", start_and_find_child, &success)));
}

CU_TestInfo launch_tests[] = {TEST(ranks_that_another_thread_starts_are_seen),
                              TEST(ranks_may_outnumber_cores_and_are_not_pinned),
                              TEST(copies_of_another_mpis_launcher_are_refused),
                              TEST(the_least_quota_above_a_group_counts), CU_TEST_INFO_NULL};
