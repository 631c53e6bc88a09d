/* Runs the suites named on the command line, or all of them. Run it from the project's root. */
#include "tests/support/test.h"

#include <stdio.h>

// clang-format off
#define SUITES(X) \
    X(translator) \
    X(runtime) \
    X(store) \
    X(dialect) \
    X(golden) \
    X(command) \
    X(input) \
    X(saving) \
    X(output) \
    X(job) \
    X(terminal) \
    X(schedule) \
    X(meet) \
    X(scale) \
    X(explain) \
    X(compare) \
    X(example) \
    X(pregel) \
    X(tutorial) \
    X(published) \
    X(random) \
    X(install) \
    X(trace)
// clang-format on

#define DECLARE(name) extern CU_TestInfo name##_tests[];
#define LIST(name) {.pName = #name, .pTests = name##_tests},

SUITES(DECLARE)

static double started;

static void announce(CU_Test *const test, CU_Suite *const suite)
{
    printf("%s: %s ... ", suite->pName, test->pName);
    started = (double)g_get_monotonic_time();
}

static void conclude(CU_Test *const test, CU_Suite *const suite, CU_FailureRecord *const failure)
{
    (void)test, (void)suite;
    for (const CU_FailureRecord *record = failure; record; record = record->pNext)
        if (!g_str_equal(record->strCondition, "see above"))
            printf("\n%s:%u: %s\n", record->strFileName, record->uiLineNumber,
                   record->strCondition);
    printf("%s (%.1f s)\n", failure ? "FAILED" : "ok",
           ((double)g_get_monotonic_time() - started) / 1e6);
    test_forget();
}

int main(int argc, char **argv)
{
    CU_SuiteInfo suites[] = {SUITES(LIST)};
    int chosen = 0;
    setvbuf(stdout, NULL, _IONBF, 0);
    CU_initialize_registry();
    for (size_t i = 0; i < G_N_ELEMENTS(suites); i++)
        if (argc == 1 || g_strv_contains((const char *const *)argv + 1, suites[i].pName))
            chosen +=
                CU_register_suites((CU_SuiteInfo[]){suites[i], CU_SUITE_INFO_NULL}) == CUE_SUCCESS;
    if (argc > 1 && chosen != argc - 1) {
        fputs("unknown suite; the suites are listed in tests/main.c\n", stderr);
        return 2;
    }
    test_set_up();
    CU_set_test_start_handler(announce);
    CU_set_test_complete_handler(conclude);
    CU_run_all_tests();
    test_tear_down();
    int failed = (int)CU_get_number_of_tests_failed(), ran = (int)CU_get_number_of_tests_run();
    printf("%d passed, %d failed, %d skipped\n", ran - failed - test_skips(), failed, test_skips());
    CU_cleanup_registry();
    return failed || !ran;
}
