/* Every wording of a program gives the same answers, for about the same work.
 * S2BSP_TEST_PROGRAMS and S2BSP_TEST_SEED choose a longer or another run. */
#include "tests/random/model.h"
#include "tests/support/graphs.h"
#include "translator/translator.h"

#include <string.h>

enum { VERTICES = 300, ARCS = 3000, WORDINGS = 3, MOST_RATIO = 3, FIXED_WORK = 4 * ARCS };

/* Such programs compare constants with each other, of which compilers rightly warn. */
static const char settings[] =
    "S2BSP_CFLAGS='-O0 -Wall -Werror -Wno-tautological-compare' S2BSP_BATCH_ROWS=3";

typedef struct {
    const char *program, *path, *inputs;
} Wording;

static Wording spelt(const Model *model, GRand *random)
{
    g_autoptr(GString) options = g_string_new(NULL);
    const char *program = model_program(model, random, options);
    return (Wording){program, scratch_file("wording.sl", program), text("%s", options->str)};
}

static Wording reworded(const Model *model, GRand *random)
{
    g_autofree Model *other = model_reword(model, random);
    return spelt(other, random);
}

static const char *without_headings(const char *output)
{
    g_autoptr(GRegex) heading = g_regex_new("^# .*$", G_REGEX_MULTILINE, 0, NULL);
    return keep(g_regex_replace_literal(heading, output, -1, 0, "#", 0, NULL));
}

/* What one pass prints, or all of them, is a program with the same answers. */
static Outcome run_printed(const Model *model, Wording wording, int choice)
{
    const char *inputs[TABLES + 1] = {0};
    int passes = (int)g_strv_length((char **)translate_pass_names());
    for (int number = 0, count = 0; number < model->table_count; number++)
        if (strstr(wording.inputs, text(" T%d=", number)))
            inputs[count++] = text("T%d", number);
    TranslateOptions options = {.pass = translate_pass_names()[MIN(choice % (2 * passes), passes)],
                                .inputs = inputs};
    Translation printed = translate_file_with(wording.path, TRANSLATE_RULES, options);
    Outcome outcome =
        run("%s s2bsp run %s%s --no-optimize", settings,
            scratch_file("printed.sl", printed.output ? printed.output : ""), wording.inputs);
    outcome.out = (char *)without_headings(outcome.out);
    translation_free(&printed);
    return outcome;
}

/* An executable is made without knowing which tables -i will name. */
static Outcome run_built(Wording wording, const char *way)
{
    const char *executable = scratch_path("wording");
    Outcome built = run("%s s2bsp build %s -o %s", settings, wording.path, executable);
    return built.status ? built : run("%s %s%s %s", settings, executable, wording.inputs, way);
}

static void check_wordings(int seed)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)seed);
    Model *model = NULL;
    const char *expected = NULL;
    while (!expected) {
        g_clear_pointer(&model, model_free);
        model_narrow_queries(model = model_generate(random), random, DOMAIN);
        expected = model_results(model);
    }
    for (int turn = 0; turn < WORDINGS; turn++) {
        Wording wording = reworded(model, random);
        const char *way = (seed + turn) % WORDINGS
                              ? text("-n 1 %s", some_threads(seed / 3 + turn))
                              : text("-n %d --mode %s", 2 + seed / 3 % 2, all_modes[seed / 6 % 3]);
        bool prints = turn == 2 && seed % 2;
        Outcome outcome = prints ? run_printed(model, wording, seed / 2)
                          : turn == 1 && seed % 4 == 0
                              ? run_built(wording, way)
                              : run("%s s2bsp run %s%s %s%s", settings, wording.path,
                                    wording.inputs, way, turn == 2 ? " --no-optimize" : "");
        if (!EXPECT_OUTPUT(outcome, prints ? without_headings(expected) : expected)) {
            EXPECT(false, "seed %d:\n%s", seed, wording.program);
            break;
        }
    }
    model_free(model);
}

static void all_wordings_agree_with_the_oracle(void)
{
    int first = setting("S2BSP_TEST_SEED", 1), count = setting("S2BSP_TEST_PROGRAMS", 40);
    for (int seed = first; seed < first + count; seed++) {
        check_wordings(seed);
        test_forget();
    }
}

/* Returns the most messages of any wording over the fewest. The fixed part allows for a copy of the
 * edges. `*as_written` gets the same for the shape itself, not optimized. */
static double work_ratio(int shape, double *as_written)
{
    g_autoptr(GRand) random = g_rand_new_with_seed((guint32)shape);
    Model *model = model_of_graph(random, VERTICES, ARCS);
    const char *stats = scratch_path("work.json"), *first = NULL;
    double least = G_MAXDOUBLE, most = 0;
    model_add_shape(model, shape);
    model_narrow_queries(model, random, VERTICES);
    for (int turn = 0; turn <= WORDINGS; turn++) {
        Wording wording = turn < WORDINGS ? reworded(model, random) : spelt(model, random);
        Outcome outcome = run("S2BSP_CFLAGS=-O0 s2bsp run %s%s --stats %s%s", wording.path,
                              wording.inputs, stats, turn < WORDINGS ? "" : " --no-optimize");
        EXPECT_OUTPUT(outcome, first = first ? first : outcome.out);
        double work = statistic(stats, "messages") + FIXED_WORK;
        if (turn < WORDINGS)
            least = MIN(least, work), most = MAX(most, work);
        *as_written = work / least;
    }
    model_free(model);
    return most / least;
}

static void all_wordings_do_about_the_same_work(void)
{
    double worst_as_written = 0, as_written;
    for (int shape = 0; shape < shape_count(); shape++) {
        double ratio = work_ratio(shape, &as_written);
        EXPECT(ratio <= MOST_RATIO, "shape %d: one wording sends %.1f times as much as another",
               shape, ratio);
        worst_as_written = MAX(worst_as_written, as_written);
        test_forget();
    }
    EXPECT(worst_as_written > MOST_RATIO, "the bound holds even without optimizing");
}

CU_TestInfo wording_tests[] = {TEST(all_wordings_agree_with_the_oracle), CU_TEST_INFO_NULL};
CU_TestInfo work_tests[] = {TEST(all_wordings_do_about_the_same_work), CU_TEST_INFO_NULL};
