/* What all tests share: suites, skipping, scratch files and running commands. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <CUnit/CUnit.h>
#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#define TEST(function)      \
    {                       \
#function, function \
    }

/* Fails the test, with an explanation, unless `condition` holds. Returns the condition. */
#define EXPECT(condition, ...) expect_at(__FILE__, __LINE__, (condition), __VA_ARGS__)
bool expect_at(const char *file, int line, bool condition, const char *format, ...)
    G_GNUC_PRINTF(4, 5);

void test_set_up(void);
void test_tear_down(void);

/* Prints and removes those of the processes that tests have started. */
bool test_has_sanitizer_reports(void);

/* Call between tests: frees what the functions below have returned. */
void test_forget(void);
int test_skips(void);

/* Formats a string that lasts until the end of the test. */
char *text(const char *format, ...) G_GNUC_PRINTF(1, 2);
char *keep(char *allocated);

/* A number from the environment, for longer runs. */
int setting(const char *variable, int otherwise);

char *read_file(const char *path); /* NULL if there is none */
char *scratch_path(const char *name);
char *scratch_file(const char *name, const char *contents);
char *built_path(const char *relative);

/* The files in a folder that end in `suffix`, sorted and NULL-terminated. */
char **files_in(const char *folder, const char *suffix);

/* Counts the current test as skipped. */
void skip_test(const char *reason);

/* A path under $S2BSP_TEST_DATA. Without that, counts the test as skipped and returns NULL. */
char *data_path(const char *relative);

typedef struct {
    int status;
    char *out, *err;
    const char *command;
} Outcome;

/* Runs a command with a time-out and no shell. It is split into words as a shell would, and may
 * begin with NAME=VALUE settings. The command `s2bsp` is the one that was built. */
Outcome run(const char *format, ...) G_GNUC_PRINTF(1, 2);
Outcome run_with_stdin(const char *path, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The words that run() would start. Free them. */
char **command_words(const char *command);

/* Expects success and exactly this on standard output. */
#define EXPECT_OUTPUT(outcome, expected) expect_output_at(__FILE__, __LINE__, outcome, expected)
bool expect_output_at(const char *file, int line, Outcome outcome, const char *expected);

/* Expects `status`, no results, and one line on standard error, which contains `part`. */
#define EXPECT_ERROR(outcome, status, part) \
    expect_error_at(__FILE__, __LINE__, outcome, status, part)
void expect_error_at(const char *file, int line, Outcome outcome, int status, const char *part);

extern const char *const all_modes[3];

/* The options for 1, 3 or 8 threads, each with a shard of its own or in crews. */
const char *some_threads(int choice);

#endif
