/* What the golden files cannot hold: messages whose end is GLib's, and bytes that are not UTF-8. */
#include "tests/support/test.h"

#include <string.h>

static void expect_refusal(const char *program, const char *message)
{
    Outcome outcome = run("s2bsp check %s", scratch_file("bad.sl", program));
    EXPECT(outcome.status == 1 && strstr(outcome.err, message), "%s drew:\n%s", program,
           outcome.err);
}

static void bad_literals_are_refused_at_translation(void)
{
    expect_refusal("A($matches(\"a\", \"(a\")).",
                   "bad.sl:1:17: error: this is not a regular expression: ");
    expect_refusal("A($replaceAll(\"a\", \"a\", \"\\\\\")).",
                   "bad.sl:1:25: error: this is not a valid replacement: ");
}

static Outcome run_on_latin1(const char *value)
{
    const char *program = text("A(%s) :- s = $read(\"%s\").\n?- A(x).\n", value,
                               scratch_file("latin1.txt", "caf\xe9 au lait \n"));
    return run("s2bsp run %s", scratch_file("latin1.sl", program));
}

static void other_bytes_are_kept_or_refused(void)
{
    EXPECT_OUTPUT(run_on_latin1("$upper($trim($substring(s, 2)))"), "F\xe9 AU LAIT\n");
    EXPECT_ERROR(run_on_latin1("$matches(s, \"lait\")"), 1,
                 "latin1.sl:1:3: error: a regular expression needs UTF-8 text");
}

/* More patterns than a thread keeps. */
static void patterns_may_come_from_the_data(void)
{
    const char *program =
        scratch_file("many.sl", "Found(n) :- n = $range(0, 10000), $matches(\"12345\", \"^\" + "
                                "$toStr(n)) == 1.\n?- Found(n).\n");
    EXPECT_OUTPUT(run("s2bsp run %s", program), "1\n12\n123\n1234\n");
}

CU_TestInfo text_tests[] = {TEST(bad_literals_are_refused_at_translation),
                            TEST(other_bytes_are_kept_or_refused),
                            TEST(patterns_may_come_from_the_data), CU_TEST_INFO_NULL};
