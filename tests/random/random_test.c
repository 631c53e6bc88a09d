/* S2BSP_TEST_PROGRAMS and S2BSP_TEST_SEED choose a longer or another run. */
#include "tests/random/model.h"
#include "tests/support/jobs.h"

/* The generator gives up on programs that are too large for the oracle, and draws again. */
static void check_random_program(int seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
    g_autoptr(GString) options = g_string_new(NULL);
    Model *model = model_generate(random);
    const char *expected;
    while (!(expected = model_results(model))) {
        model_free(model);
        model = model_generate(random);
    }
    const char *program = model_program(model, random, options);
    const char *path = scratch_file("random.sl", program);
    const char *harder = seed % 4 ? "" : text("S2BSP_CHUNK_BYTES=40 S2BSP_DELAY_SEED=%d", seed);
    /* Such programs compare constants with each other, of which compilers rightly warn. */
    const char *command = text("S2BSP_CFLAGS='-O0 -Wall -Werror -Wno-tautological-compare' "
                               "S2BSP_BATCH_ROWS=3 %s s2bsp run %s%s",
                               harder, path, options->str);
    for (int mode = 0, stops = 0; mode < 5; mode++) {
        const char *way = mode < 3 ? text("--mode %s -n %d %s", all_modes[mode],
                                          1 + (seed + mode) % 3, some_threads(seed + 2 * mode))
                                   : text("-n 1 %s", some_threads(seed + 1));
        Outcome outcome =
            mode < 4 ? run("%s %s", command, way) : run_with_stops(random, command, true, &stops);
        if (!EXPECT_OUTPUT(outcome, expected)) {
            EXPECT(false, "seed %d:\n%s", seed, program);
            break;
        }
    }
    model_free(model);
}

static void random_programs_agree_with_the_oracle(void)
{
    int first = setting("S2BSP_TEST_SEED", 1), count = setting("S2BSP_TEST_PROGRAMS", 40);
    for (int seed = first; seed < first + count; seed++) {
        check_random_program(seed);
        test_forget();
    }
}

CU_TestInfo random_tests[] = {TEST(random_programs_agree_with_the_oracle), CU_TEST_INFO_NULL};
