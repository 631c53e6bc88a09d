/* Names the cache's entries, and has the missing ones compiled. */
#include "tools/cli/cache.h"

#include "tools/cli/compiler.h"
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

enum { VERSION_DIGITS = 8 };

#define HAND_WRITTEN "-std=gnu11 -O2 -Wall -Werror=implicit-function-declaration"

/* Relative to the folder above the s2bsp command's. */
static const char *const runtime_files[] = {"lib/libs2bsp.a", "include/s2bsp.h",
                                            "include/s2bsp_values.h"};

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

static bool has_parts(const char *code)
{
    return strstr(code, "\n#if VRT_IN_PART(0)\n") != NULL;
}

/* Compiles the user's own `file` and shows its warnings, or if that is NULL, `code`. */
static void compile(const char *program, GPtrArray *command, const char *code, const char *file,
                    const char *entry)
{
    g_autofree char *output = g_strdup_printf("%s.%d.%08x", entry, getpid(), g_random_int());
    g_autofree char *source = g_strconcat(output, ".c", NULL);
    g_autoptr(GError) error = NULL;
    if (!file &&
        !g_file_set_contents_full(source, code, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600, &error))
        vrt_fail(NULL, "%s", error->message);
    Compilation done =
        compiler_link(command, file ? file : source, !file && has_parts(code), output);
    unlink(source);
    if (!done.succeeded)
        unlink(output);
    compiler_stop_if_failed(program, command, done);
    if (file)
        fputs(done.messages, stderr);
    g_free(done.messages);
    entry_install(output, entry);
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

char *cache_executable(const char *program, const char *code)
{
    g_autoptr(GPtrArray) command =
        compiler_command(has_parts(code) ? "-std=c11 -O1" : "-std=c11 -O2");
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
    g_autoptr(GPtrArray) command = compiler_command(HAND_WRITTEN);
    g_autofree char *file = g_strconcat(strchr("-@", *path) ? "./" : "", path, NULL), *code = NULL;
    if (access(path, R_OK) != 0)
        vrt_fail(path, "cannot read it: %s", g_strerror(errno));
    Compilation done = compiler_preprocess(command, file, &code);
    compiler_stop_if_failed(path, command, done);
    g_free(done.messages);
    g_ptr_array_add(command, source_digest(code));
    return find_or_compile(path, command, code, file);
}
