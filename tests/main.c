/* Runs the suites named on the command line, or all of them. Run it from the project's root.
 * Each suite has its own process, and a few run at once. */
#include "tests/support/test.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

/* The slowest come first, so that no core is left idle at the end. */
// clang-format off
#define SUITES(X) \
    X(golden) \
    X(schedule) \
    X(random) \
    X(failure) \
    X(wording) \
    X(work) \
    X(published) \
    X(shell) \
    X(state) \
    X(random_session) \
    X(translator) \
    X(runtime) \
    X(store) \
    X(dialect) \
    X(writers) \
    X(formats) \
    X(text) \
    X(aggregates) \
    X(command) \
    X(input) \
    X(loading) \
    X(loss) \
    X(launch) \
    X(saving) \
    X(output) \
    X(job) \
    X(terminal) \
    X(meet) \
    X(witness) \
    X(adjusting) \
    X(scale) \
    X(crew) \
    X(hub) \
    X(levels) \
    X(explain) \
    X(compare) \
    X(example) \
    X(pregel) \
    X(tutorial) \
    X(teaching) \
    X(optimiser) \
    X(soundness) \
    X(session) \
    X(library) \
    X(release) \
    X(soak) \
    X(install) \
    X(trace) \
    X(checkpoint) \
    X(partial) \
    X(pipeline) \
    X(network) \
    X(snb) \
    X(cluster)
// clang-format on

#define DECLARE(name) extern CU_TestInfo name##_tests[];
#define LIST(name) {.pName = #name, .pTests = name##_tests},

SUITES(DECLARE)

/* A suite often waits, for ranks to start or for packets, so a core has room for two. */
enum { AT_ONCE_PER_CORE = 2, MOST_AT_ONCE = 6 };

typedef struct {
    pid_t process;
    int passed, failed, skipped;
} Tally;

static double started;
static int reported; /* tests that only a sanitizer has failed */

static void announce(CU_Test *const test, CU_Suite *const suite)
{
    printf("%s: %s ... ", suite->pName, test->pName);
    started = (double)g_get_monotonic_time();
}

static void conclude(CU_Test *const test, CU_Suite *const suite, CU_FailureRecord *const failure)
{
    (void)test, (void)suite;
    bool is_reported = test_has_sanitizer_reports();
    reported += is_reported && !failure;
    for (const CU_FailureRecord *record = failure; record; record = record->pNext)
        if (!g_str_equal(record->strCondition, "see above"))
            printf("\n%s:%u: %s\n", record->strFileName, record->uiLineNumber,
                   record->strCondition);
    printf("%s (%.1f s)\n", failure || is_reported ? "FAILED" : "ok",
           ((double)g_get_monotonic_time() - started) / 1e6);
    fflush(stdout);
    test_forget();
}

static _Noreturn void run_suite(CU_SuiteInfo suite, Tally *tally)
{
    CU_initialize_registry();
    CU_register_suites((CU_SuiteInfo[]){suite, CU_SUITE_INFO_NULL});
    test_set_up();
    CU_set_test_start_handler(announce);
    CU_set_test_complete_handler(conclude);
    CU_run_all_tests();
    test_tear_down();
    tally->failed = (int)CU_get_number_of_tests_failed() + reported;
    tally->skipped = test_skips();
    tally->passed = (int)CU_get_number_of_tests_run() - tally->failed - tally->skipped;
    CU_cleanup_registry();
    exit(0);
}

static const CU_SuiteInfo suites[] = {SUITES(LIST)};

static void await_suite(const Tally *tallies, Tally *total)
{
    int status = 0;
    pid_t process = wait(&status);
    for (size_t i = 0; i < G_N_ELEMENTS(suites); i++) {
        if (tallies[i].process != process)
            continue;
        if (status != 0)
            fprintf(stderr, "%s: FAILED, with wait status %d\n", suites[i].pName, status);
        total->passed += tallies[i].passed;
        total->failed += tallies[i].failed + (status != 0);
        total->skipped += tallies[i].skipped;
    }
}

/* The cluster suite needs the hosts that `make test-cluster` makes. */
static bool is_chosen(size_t suite, char **names)
{
    return *names ? g_strv_contains((const char *const *)names, suites[suite].pName)
                  : suites[suite].pTests != cluster_tests;
}

int main(int argc, char **argv)
{
    static char buffer[1 << 16];
    Tally total = {0};
    Tally *tallies = mmap(NULL, G_N_ELEMENTS(suites) * sizeof total, PROT_READ | PROT_WRITE,
                          MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    int chosen = 0, running = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(suites); i++)
        chosen += is_chosen(i, argv + 1);
    if (argc > 1 && chosen != argc - 1) {
        fputs("unknown suite; the suites are listed in tests/main.c\n", stderr);
        return 2;
    }
    setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    for (size_t i = 0; i < G_N_ELEMENTS(suites); i++) {
        if (!is_chosen(i, argv + 1))
            continue;
        pid_t process = fork();
        if (process == 0)
            run_suite(suites[i], &tallies[i]);
        if (process < 0)
            g_error("cannot start the suite %s", suites[i].pName);
        tallies[i].process = process;
        if (++running == MIN(MOST_AT_ONCE, AT_ONCE_PER_CORE * (int)g_get_num_processors()))
            await_suite(tallies, &total), running--;
    }
    while (running--)
        await_suite(tallies, &total);
    printf("%d passed, %d failed, %d skipped\n", total.passed, total.failed, total.skipped);
    return total.failed || total.passed + total.skipped == 0;
}
