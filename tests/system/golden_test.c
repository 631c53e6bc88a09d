/* golden/run: NAME.sl prints NAME.out, or fails with one line that contains NAME.err. Its first
 * line may be "// options: ...". golden/check: NAME.sl draws exactly the messages in NAME.err. */
#include "tests/support/test.h"
#include "translator/translator.h"

#include <string.h>

static char *beside(const char *program, const char *extension)
{
    return read_file(text("%.*s%s", (int)strlen(program) - 2, program, extension));
}

static const char *options_of(const char *program)
{
    static const char prefix[] = "// options: ";
    const char *source = read_file(program), *options = source + strlen(prefix);
    return g_str_has_prefix(source, prefix) ? text("%.*s", (int)strcspn(options, "\n"), options)
                                            : "";
}

static void programs_give_their_results(void)
{
    static const char *const ways[] = {"-n 1", "-n 2 --mode bsp", "-n 3 --mode delta",
                                       "-n 2 -t 2 --mode async", "-n 1 -t 6 --shards 3"};
    char **programs = files_in("tests/golden/run", ".sl");
    CU_ASSERT_PTR_NOT_NULL(*programs);
    for (; *programs; programs++)
        for (size_t way = 0; way < G_N_ELEMENTS(ways); way++) {
            Outcome outcome =
                run("s2bsp run %s %s %s", *programs, options_of(*programs), ways[way]);
            const char *note =
                strstr(outcome.err, "$min or $max\n"); /* that delta does not apply */
            if (beside(*programs, "out")) {
                EXPECT_OUTPUT(outcome, beside(*programs, "out"));
                continue;
            }
            outcome.err = note ? strchr(note, '\n') + 1 : outcome.err;
            EXPECT_ERROR(outcome, 1, g_strchomp(beside(*programs, "err")));
        }
}

static void programs_draw_their_messages(void)
{
    char **programs = files_in("tests/golden/check", ".sl");
    CU_ASSERT_PTR_NOT_NULL(*programs);
    for (; *programs; programs++) {
        Outcome outcome = run("s2bsp check %s", *programs);
        const char *expected = beside(*programs, "err");
        EXPECT(!g_strcmp0(outcome.err, expected), "%s drew:\n%s", *programs, outcome.err);
        EXPECT(outcome.status == (strstr(outcome.err, ": error: ") != NULL) && !*outcome.out,
               "%s ended with %d", *programs, outcome.status);
    }
}

static void examples_draw_no_message(void)
{
    for (char **program = files_in("examples", ".sl"); *program; program++) {
        Translation translation = translate_file(*program, TRANSLATE_C);
        EXPECT(translation.output && !*translation.messages, "%s", translation.messages);
        translation_free(&translation);
    }
}

/* The text of the fenced block that starts at `*at`, which is moved past it. */
static char *take_block(const char **at)
{
    const char *start = strchr(*at + 1, '\n') + 1, *end = strstr(start - 1, "\n```");
    *at = end + strlen("\n```");
    return text("%.*s", (int)(end + 1 - start), start);
}

/* A `prolog` block is a whole program, and a `text` block after it is what it prints. A `c` block
 * before it is its file own.c. */
static int run_programs_of(const char *page)
{
    int count = 0;
    for (const char *at = read_file(page); at && (at = strstr(at, "\n```"));) {
        bool is_program = g_str_has_prefix(at, "\n```prolog\n");
        const char *name = g_str_has_prefix(at, "\n```c\n") ? "own.c" : "example.sl";
        const char *path = scratch_file(name, take_block(&at));
        if (is_program && g_str_has_prefix(at, "\n\n```text\n")) {
            at++;
            EXPECT_OUTPUT(run("s2bsp run %s", path), take_block(&at));
            count++;
        } else if (is_program) {
            EXPECT_OUTPUT(run("s2bsp check %s", path), "");
        }
    }
    return count;
}

static void the_manuals_programs_print_what_it_shows(void)
{
    CU_ASSERT(run_programs_of("docs/language.md") >= 8);
    CU_ASSERT(run_programs_of("docs/library.md") >= 1);
    EXPECT_OUTPUT(run("s2bsp run examples/best_reached.sl -i Edge=examples/follows.csv"),
                  "ada\tcy\nbo\tcy\ncy\tcy\ndee\tcy\neli\tcy\nfay\tcy\n");
}

CU_TestInfo golden_tests[] = {TEST(programs_give_their_results), TEST(programs_draw_their_messages),
                              TEST(examples_draw_no_message),
                              TEST(the_manuals_programs_print_what_it_shows), CU_TEST_INFO_NULL};
