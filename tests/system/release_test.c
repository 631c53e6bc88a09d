/* tests/releases has a folder for each release, which must never be written anew. It holds C that
 * the release translated, vertex programs, a job for each, and what the release printed for it. */
#include "tests/support/graphs.h"

#include <string.h>

static void the_c_and_the_jobs_of_each_release_still_work(void)
{
    static const char *const ways[] = {"-n 1 -t 2", "-n 2 --mode bsp"};
    int cases = 0;
    for (char **release = files_in("tests/releases", ""); *release; release++)
        for (char **job = files_in(*release, ".yaml"); *job; job++, cases++)
            for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
                const char *expected =
                    read_file(text("%.*sout", (int)(strlen(*job) - strlen("yaml")), *job));
                Outcome outcome = run("s2bsp run %s %s", *job, ways[way]);
                EXPECT(!outcome.status && *expected && numbers_agree(outcome.out, expected, 1e-8),
                       "%s\n%s%s", outcome.command, outcome.err, outcome.out);
            }
    CU_ASSERT(cases >= 18);
}

CU_TestInfo release_tests[] = {TEST(the_c_and_the_jobs_of_each_release_still_work),
                               CU_TEST_INFO_NULL};
