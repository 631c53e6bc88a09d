/* Runs the C compiler, and names the entries that it makes. */
#include "tools/cli/cache.h"

#include "tools/cli/entries.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/s2bsp.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { VERSION_DIGITS = 8, LARGE_PROGRAM_LINES = 10000 };

#define HAND_WRITTEN "-std=gnu11 -O2 -Wall -Werror=implicit-function-declaration"
#define WHAT_TO_INSTALL "on Debian, run: apt-get install " PROGRAM_PACKAGES

/* Relative to the folder above the s2bsp command's. */
static const char *const runtime_files[] = {"lib/libs2bsp.a", "include/s2bsp.h",
                                            "include/s2bsp_values.h"};

char *installed_path(const char *relative)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *bin = g_path_get_dirname(self ? self : "."), *root = g_path_get_dirname(bin);
    return g_build_filename(root, relative, NULL);
}

static void add_words(GPtrArray *command, const char *text)
{
    g_auto(GStrv) words = NULL;
    if (text && g_shell_parse_argv(text, NULL, &words, NULL))
        for (char **word = words; *word; word++)
            g_ptr_array_add(command, g_strdup(*word));
}

static GPtrArray *compiler_words(void)
{
    GPtrArray *command = g_ptr_array_new_with_free_func(g_free);
    add_words(command, getenv("S2BSP_CC"));
    if (!command->len)
        add_words(command, PROGRAM_CC);
    return command;
}

/* All but the source and the output. No flag depends on this host's processor. */
static GPtrArray *compiler_command(const char *dialect)
{
    GPtrArray *command = compiler_words();
    add_words(command, dialect);
    add_words(command, "-ffp-contract=off -fno-math-errno -ftls-model=local-exec " PROGRAM_CFLAGS);
    add_words(command, getenv("S2BSP_CFLAGS"));
    return command;
}

static char *entry_name(const GPtrArray *command, const char *code)
{
    g_autoptr(GChecksum) hash = g_checksum_new(G_CHECKSUM_SHA256);
    for (guint i = 0; i < command->len; i++)
        g_checksum_update(hash, command->pdata[i], (gssize)strlen(command->pdata[i]) + 1);
    for (size_t i = 0; i < G_N_ELEMENTS(runtime_files); i++) {
        g_autofree char *path = installed_path(runtime_files[i]);
        struct stat info;
        if (stat(path, &info) != 0)
            vrt_fail(NULL, "the runtime is missing beside this command: %s: %s", path,
                     g_strerror(errno));
        /* Reading the whole library would take longer than a small run. */
        int64_t marks[] = {info.st_size, (int64_t)info.st_ino, info.st_ctim.tv_sec,
                           info.st_ctim.tv_nsec};
        g_checksum_update(hash, (const guchar *)marks, sizeof marks);
    }
    g_checksum_update(hash, (const guchar *)code, -1);
    return g_strdup_printf(ENTRY_PREFIX "%.*s", HASH_DIGITS, g_checksum_get_string(hash));
}

static void add_source(GPtrArray *command, const char *source)
{
    g_ptr_array_add(command, g_strdup("-I"));
    g_ptr_array_add(command, installed_path("include"));
    g_ptr_array_add(command, g_strdup(source));
}

static void add_files(GPtrArray *command, const char *source, const char *output)
{
    add_source(command, source);
    g_ptr_array_add(command, installed_path(runtime_files[0]));
    add_words(command, PROGRAM_LIBS " -o");
    g_ptr_array_add(command, g_strdup(output));
    g_ptr_array_add(command, NULL);
}

static char *first_match(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_match_info_fetch(match, 1) : NULL;
}

/* The standard header or the library of ours that gcc, clang or their linkers did not find, or
 * NULL. No package that we could name would supply what a user's own code or flags ask for. */
static char *missing_requirement(const char *messages)
{
    g_auto(GStrv) ours = g_strsplit(PROGRAM_LIBS, " ", -1);
    g_autofree char *library =
        first_match("(?:cannot find|unable to find library) (-l[^:\\s]+)", messages);
    if (library && g_strv_contains((const char *const *)ours, library))
        return g_steal_pointer(&library);
    return first_match("(?:fatal error: '?|in which to search for )"
                       "((?:stdint|stdio|stdlib|string|math)\\.h)",
                       messages);
}

/* The advice names every package, because the compiler stops at the first thing that it lacks. */
static _Noreturn void explain_failure(const char *program, const char *messages)
{
    g_autofree char *missing = missing_requirement(messages);
    if (missing)
        vrt_fail(NULL, "the C compiler cannot find %s; " WHAT_TO_INSTALL, missing);
    fputs(messages, stderr);
    vrt_fail(program, "the C compiler failed, with the messages above");
}

/* Returns whether it succeeded. The messages are in English, so that they can be recognised. */
static bool run_compiler(char **command, char **output, char **messages, GError **error)
{
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LC_ALL", "C", TRUE);
    int status = 0;
    return g_spawn_sync(NULL, command, environment,
                        G_SPAWN_SEARCH_PATH | (output ? 0 : G_SPAWN_STDOUT_TO_DEV_NULL), NULL, NULL,
                        output, messages, &status, error) &&
           status == 0;
}

static void stop_if_failed(const char *program, const GPtrArray *command, bool succeeded,
                           const char *messages, const GError *error)
{
    if (g_error_matches(error, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT) ||
        g_error_matches(error, G_SPAWN_ERROR, G_SPAWN_ERROR_ACCES))
        vrt_fail(NULL, "found no C compiler '%s' (S2BSP_CC can name another); " WHAT_TO_INSTALL,
                 (char *)command->pdata[0]);
    if (error)
        vrt_fail(NULL, "cannot start the C compiler: %s", error->message);
    if (!succeeded)
        explain_failure(program, messages);
}

/* Compiles the user's own `file` and shows its warnings, or if that is NULL, `code`. */
static void compile(const char *program, GPtrArray *command, const char *code, const char *file,
                    const char *entry)
{
    g_autofree char *output = g_strdup_printf("%s.%d.%08x", entry, getpid(), g_random_int());
    g_autofree char *source = g_strconcat(output, ".c", NULL), *messages = NULL;
    g_autoptr(GError) error = NULL;
    if (!file &&
        !g_file_set_contents_full(source, code, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, &error))
        vrt_fail(NULL, "%s", error->message);
    add_files(command, file ? file : source, output);
    bool compiled = run_compiler((char **)command->pdata, NULL, &messages, &error);
    unlink(source);
    if (!compiled)
        unlink(output);
    stop_if_failed(program, command, compiled, messages, error);
    if (file)
        fputs(messages, stderr);
    entry_install(output, entry);
}

/* A digest of what the compiler says its version is, or NULL if there is no compiler. */
static char *compiler_version(void)
{
    g_autoptr(GPtrArray) command = compiler_words();
    g_autofree char *output = NULL, *messages = NULL;
    g_ptr_array_add(command, g_strdup("--version"));
    g_ptr_array_add(command, NULL);
    run_compiler((char **)command->pdata, &output, &messages, NULL);
    return output ? g_compute_checksum_for_string(G_CHECKSUM_SHA256, output, -1) : NULL;
}

/* A host without a compiler, such as a cluster's node, takes what any version has made. */
static char *find_or_compile(const char *program, GPtrArray *command, const char *code,
                             const char *file)
{
    g_autofree char *folder = entries_folder(), *name = entry_name(command, code),
                    *version = compiler_version();
    char *entry = version ? NULL : entries_find_any(folder, name);
    if (!entry)
        entry = g_strdup_printf("%s/%s-%.*s", folder, name, VERSION_DIGITS, version ? version : "");
    if (entry_is_whole(entry)) {
        utimensat(AT_FDCWD, entry, NULL, 0);
        return entry;
    }
    entries_remove_unused(folder);
    compile(program, command, code, file, entry);
    return entry;
}

static bool is_large(const char *code)
{
    int lines = 0;
    for (const char *at = code; (at = strchr(at, '\n')); at++)
        lines++;
    return lines > LARGE_PROGRAM_LINES;
}

char *cache_executable(const char *program, const char *code)
{
    g_autoptr(GPtrArray) command =
        compiler_command(is_large(code) ? "-std=c11 -O1" : "-std=c11 -O2");
    return find_or_compile(program, command, code, NULL);
}

/* The preprocessor marks a line of each file that it reads, and flags system headers with a 3. A
 * checkpoint is tied to the other files, but for our own headers, which change between releases. */
static char *source_digest(const char *preprocessed)
{
    g_autoptr(GRegex) marker =
        g_regex_new("^# \\d+ \"([^<].*)\"( [12])?$", G_REGEX_RAW | G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GChecksum) hash = g_checksum_new(G_CHECKSUM_SHA256);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *ours = installed_path("include/s2bsp");
    for (g_regex_match(marker, preprocessed, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *escaped = g_match_info_fetch(match, 1), *path = g_strcompress(escaped),
                        *text = NULL;
        guard_source(path, "a file of the program");
        if (g_hash_table_add(seen, g_strdup(path)) && !g_str_has_prefix(path, ours) &&
            g_file_test(path, G_FILE_TEST_IS_REGULAR) &&
            g_file_get_contents(path, &text, NULL, NULL))
            g_checksum_update(hash, (const guchar *)text, -1);
    }
    return g_strdup_printf("-DVRT_SOURCE_DIGEST=\"%.*s\"", HASH_DIGITS,
                           g_checksum_get_string(hash));
}

/* It is found by its preprocessed text, so that a change in an included file counts too. */
char *cache_executable_of_c(const char *path)
{
    g_autoptr(GPtrArray) command = compiler_command(HAND_WRITTEN),
                         preprocess = compiler_command(HAND_WRITTEN " -E");
    g_autofree char *file = g_strconcat(strchr("-@", *path) ? "./" : "", path, NULL), *code = NULL,
                    *messages = NULL;
    g_autoptr(GError) error = NULL;
    if (access(path, R_OK) != 0)
        vrt_fail(path, "cannot read it: %s", g_strerror(errno));
    add_source(preprocess, file);
    g_ptr_array_add(preprocess, NULL);
    bool succeeded = run_compiler((char **)preprocess->pdata, &code, &messages, &error);
    stop_if_failed(path, preprocess, succeeded, messages, error);
    g_ptr_array_add(command, source_digest(code));
    return find_or_compile(path, command, code, file);
}
