/* Names the cache's entries, and has the missing ones compiled. */
#include "tools/compile/cache.h"

#include "tools/compile/compiler.h"
#include "tools/compile/entries.h"
#include "vertex_rt/base/shard.h"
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
static const char *const runtime_files[] = {"lib/libs2bsp.a",          "include/s2bsp.h",
                                            "include/s2bsp_epochs.h",  "include/s2bsp_loops.h",
                                            "include/s2bsp_sending.h", "include/s2bsp_short.h",
                                            "include/s2bsp_tables.h",  "include/s2bsp_values.h"};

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

/* An entry that is wanted. The program owns what it points to. */
typedef struct {
    GPtrArray *command;
    const char *code, *file; /* the second is the user's own C, or NULL */
    bool for_module;
    char *entry;
    char *output, *source; /* NULL unless it must be compiled */
    Compilation done;
} Order;

/* A host without a compiler, such as a cluster's node, takes what any version has made. */
static void look_up(Order *order)
{
    g_autofree char *folder = entries_folder(), *name = entry_name(order->command, order->code),
                    *version = compiler_version();
    g_autoptr(GError) error = NULL;
    char *any = version ? NULL : entries_find_any(folder, name);
    order->entry = program_own(
        any ? any
            : g_strdup_printf("%s/%s-%.*s", folder, name, VERSION_DIGITS, version ? version : ""),
        g_free);
    if (entry_is_whole(order->entry)) {
        utimensat(AT_FDCWD, order->entry, NULL, 0);
        return;
    }
    entries_remove_unused(folder);
    order->output =
        program_own(g_strdup_printf("%s.%d.%08x", order->entry, getpid(), g_random_int()), g_free);
    order->source = program_own(g_strconcat(order->output, ".c", NULL), g_free);
    if (!order->file && !g_file_set_contents_full(order->source, order->code, -1,
                                                  G_FILE_SET_CONTENTS_CONSISTENT, 0600, &error))
        vrt_fail(NULL, "%s", error->message);
}

/* It stops for no error, so any thread may call it. */
static void *compile(void *wanted)
{
    Order *order = wanted;
    if (!order->output)
        return NULL;
    order->done =
        compiler_link(order->command, order->file ? order->file : order->source,
                      !order->file && has_parts(order->code), order->for_module, order->output);
    unlink(order->source);
    if (!order->done.succeeded)
        unlink(order->output);
    return NULL;
}

/* Only the user's own C has warnings to show. */
static char *finish(const char *program, const Order *order)
{
    if (!order->output)
        return order->entry;
    compiler_stop_if_failed(program, order->command, order->done);
    if (order->file)
        fputs(order->done.messages, stderr);
    entry_install(order->output, order->entry);
    return order->entry;
}

static char *find_or_compile(const char *program, Order order)
{
    look_up(&order);
    compile(&order);
    return g_strdup(finish(program, &order));
}

static Order order_of_translated(const char *code, bool for_module)
{
    GPtrArray *command =
        compiler_command(has_parts(code) ? "-std=c11 -O1" : "-std=c11 -O2", for_module);
    return (Order){.command = program_own(command, (GDestroyNotify)g_ptr_array_unref),
                   .code = code,
                   .for_module = for_module};
}

char *cache_executable(const char *program, const char *code)
{
    return find_or_compile(program, order_of_translated(code, false));
}

char **cache_modules(const char *const *codes, int count)
{
    Order *orders = program_allocate((size_t)count * sizeof *orders);
    GThread **threads = program_allocate((size_t)count * sizeof *threads);
    char **paths = program_allocate((size_t)count * sizeof *paths);
    for (int i = 0; i < count; i++) {
        orders[i] = order_of_translated(codes[i], true);
        look_up(&orders[i]);
    }
    for (int i = 0; i < count; i++)
        threads[i] = g_thread_new(NULL, compile, &orders[i]);
    for (int i = 0; i < count; i++)
        g_thread_join(threads[i]);
    for (int i = 0; i < count; i++)
        paths[i] = finish(NULL, &orders[i]);
    return paths;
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
    g_autoptr(GPtrArray) command = compiler_command(HAND_WRITTEN, false);
    g_autofree char *file = g_strconcat(strchr("-@", *path) ? "./" : "", path, NULL), *code = NULL;
    if (access(path, R_OK) != 0)
        vrt_fail(path, "cannot read it: %s", g_strerror(errno));
    Compilation done = compiler_preprocess(command, file, &code);
    compiler_stop_if_failed(path, command, done);
    g_ptr_array_add(command, source_digest(code));
    return find_or_compile(path, (Order){.command = command, .code = code, .file = file});
}
