#include "tests/support/test.h"

#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

const char *const all_modes[] = {"bsp", "delta", "async"};

static GPtrArray *kept;
static char *scratch;
static int skips;
static bool skipped;

char *keep(char *allocated)
{
    g_ptr_array_add(kept, allocated);
    return allocated;
}

char *text(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *result = keep(g_strdup_vprintf(format, values));
    va_end(values);
    return result;
}

bool expect_at(const char *file, int line, bool condition, const char *format, ...)
{
    if (!condition) {
        va_list values;
        va_start(values, format);
        printf("\n%s:%d: %.6000s\n", file, line, keep(g_strdup_vprintf(format, values)));
        va_end(values);
    }
    return CU_assertImplementation(condition, (unsigned)line, "see above", file, "", CU_FALSE);
}

/* Every program that a test runs must also compile without a warning. */
void test_set_up(void)
{
    kept = g_ptr_array_new_with_free_func(g_free);
    scratch = g_dir_make_tmp("s2bsp-test-XXXXXX", NULL);
    g_setenv("S2BSP_CACHE", scratch_path("cache"), TRUE);
    g_setenv("S2BSP_CFLAGS", "-Wall -Wextra -Wpedantic -Wshadow -Werror", TRUE);
    g_setenv("S2BSP_LEAST_SHARED", "1", TRUE);
    /* No test sees the status of a session's workers, so the sanitizers' reports go to files. */
    const char *logging = text("log_path=%s/report", scratch),
               *known = keep(g_canonicalize_filename("tests/leaks.supp", NULL));
    g_setenv("ASAN_OPTIONS", logging, FALSE);
    const char *excused = keep(g_canonicalize_filename("tests/races.supp", NULL));
    g_setenv("TSAN_OPTIONS", text("%s:suppressions='%s'", logging, excused), FALSE);
    g_setenv("LSAN_OPTIONS", text("suppressions='%s':print_suppressions=0", known), FALSE);
}

/* Some tests crash a program on purpose. */
bool test_has_sanitizer_reports(void)
{
    bool any = false;
    for (char **path = files_in(scratch, ""); *path; path++) {
        const char *report = strstr(*path, "/report.") && g_ascii_isdigit(strrchr(*path, '.')[1])
                                 ? read_file(*path)
                                 : NULL;
        if (!report)
            continue;
        remove(*path);
        if (strstr(report, "SUMMARY") && !strstr(report, "DEADLYSIGNAL"))
            any = printf("\n%.6000s\n", report) > 0;
    }
    return any;
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *place)
{
    (void)info, (void)kind, (void)place;
    return remove(path);
}

void test_tear_down(void)
{
    nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
}

void test_forget(void)
{
    g_ptr_array_set_size(kept, 0);
    skips += skipped;
    skipped = false;
}

int test_skips(void)
{
    return skips;
}

int setting(const char *variable, int otherwise)
{
    const char *value = getenv(variable);
    return value ? (int)strtol(value, NULL, 10) : otherwise;
}

char *read_file(const char *path)
{
    char *contents = NULL;
    g_file_get_contents(path, &contents, NULL, NULL);
    return keep(contents);
}

char *scratch_path(const char *name)
{
    return text("%s/%s", scratch, name);
}

char *scratch_file(const char *name, const char *contents)
{
    char *path = scratch_path(name);
    g_mkdir_with_parents(keep(g_path_get_dirname(path)), 0700);
    if (!g_file_set_contents_full(path, contents, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL))
        g_error("cannot write %s", path);
    return path;
}

char *built_path(const char *relative)
{
    char *tests = keep(g_path_get_dirname(keep(g_file_read_link("/proc/self/exe", NULL))));
    return text("%s/%s", keep(g_path_get_dirname(tests)), relative);
}

static int compare_paths(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char **files_in(const char *folder, const char *suffix)
{
    g_autoptr(GDir) entries = g_dir_open(folder, 0, NULL);
    GPtrArray *paths = g_ptr_array_new();
    for (const char *name; entries && (name = g_dir_read_name(entries));)
        if (g_str_has_suffix(name, suffix))
            g_ptr_array_add(paths, text("%s/%s", folder, name));
    g_ptr_array_sort(paths, compare_paths);
    g_ptr_array_add(paths, NULL);
    return (char **)keep((char *)g_ptr_array_free(paths, FALSE));
}

void skip_test(const char *reason)
{
    printf("skipped, since %s ... ", reason);
    skipped = true;
}

char *data_path(const char *relative)
{
    const char *root = getenv("S2BSP_TEST_DATA");
    if (root && *root)
        return text("%s/%s", root, relative);
    skip_test("S2BSP_TEST_DATA is not set");
    return NULL;
}

static void redirect_stdin(void *path)
{
    dup2(open(path, O_RDONLY), STDIN_FILENO);
}

char **command_words(const char *command)
{
    char **words = NULL;
    g_autoptr(GError) error = NULL;
    if (!g_shell_parse_argv(text("timeout -k 5 300 env %s", command), NULL, &words, &error))
        g_error("%s: %s", command, error->message);
    for (char **word = words; *word; word++)
        if (g_str_equal(*word, "s2bsp")) {
            g_free(*word);
            *word = g_strdup(built_path("bin/s2bsp"));
        }
    return words;
}

static Outcome run_command(const char *input, const char *command)
{
    Outcome outcome = {.command = command};
    g_auto(GStrv) words = command_words(command);
    g_autoptr(GError) error = NULL;
    if (!g_spawn_sync(NULL, words, NULL, G_SPAWN_SEARCH_PATH, redirect_stdin, (void *)input,
                      &outcome.out, &outcome.err, &outcome.status, &error))
        g_error("%s: %s", command, error->message);
    outcome.status = WIFEXITED(outcome.status) ? WEXITSTATUS(outcome.status) : -1;
    keep(outcome.out);
    keep(outcome.err);
    return outcome;
}

Outcome run(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *command = keep(g_strdup_vprintf(format, values));
    va_end(values);
    return run_command("/dev/null", command);
}

Outcome run_with_stdin(const char *path, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    const char *command = keep(g_strdup_vprintf(format, values));
    va_end(values);
    return run_command(path, command);
}

bool expect_output_at(const char *file, int line, Outcome outcome, const char *expected)
{
    size_t same = 0;
    while (expected[same] && expected[same] == outcome.out[same])
        same++;
    same = same > 200 ? same - 200 : 0;
    return expect_at(file, line, outcome.status == 0 && g_str_equal(outcome.out, expected),
                     "%s\nexit %d, %s\nfrom byte %zu, expected:\n%.600s\nbut got:\n%.600s",
                     outcome.command, outcome.status, outcome.err, same, expected + same,
                     outcome.out + same);
}

void expect_error_at(const char *file, int line, Outcome outcome, int status, const char *part)
{
    const char *end = strchr(outcome.err, '\n');
    expect_at(file, line,
              outcome.status == status && !*outcome.out && strstr(outcome.err, part) && end &&
                  !end[1],
              "%s\nexpected exit %d and one line with: %s\nbut got exit %d and:\n%s%s",
              outcome.command, status, part, outcome.status, outcome.err, outcome.out);
}

const char *some_threads(int choice)
{
    static const char *const options[] = {"-t 1", "-t 3 --shards 1", "-t 3", "-t 8 --shards 3",
                                          "-t 8"};
    return options[(size_t)choice % G_N_ELEMENTS(options)];
}
