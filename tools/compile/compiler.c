#include "tools/compile/compiler.h"

#include "bsp/launch.h"
#include "tools/compile/cache.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { MOST_PARTS = 8 };

/* An error ends a thread by unwinding through the module; see bsp/attempt.h. */
#define MODULE_FLAGS                                                                           \
    "-fPIC -fno-semantic-interposition -ftls-model=initial-exec -fasynchronous-unwind-tables " \
    "-pipe"

#define WHAT_TO_INSTALL "on Debian, run: apt-get install " PROGRAM_PACKAGES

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

GPtrArray *compiler_command(const char *dialect, bool for_module)
{
    GPtrArray *command = compiler_words();
    add_words(command, dialect);
    add_words(command, "-ffp-contract=off -fno-math-errno");
    add_words(command, for_module ? MODULE_FLAGS : "-ftls-model=local-exec");
    add_words(command, PROGRAM_CFLAGS);
    add_words(command, getenv("S2BSP_CFLAGS"));
    return command;
}

static GPtrArray *command_with(const GPtrArray *command, const char *flags, const char *source)
{
    GPtrArray *longer = g_ptr_array_new_with_free_func(g_free);
    for (guint i = 0; i < command->len; i++)
        g_ptr_array_add(longer, g_strdup(command->pdata[i]));
    add_words(longer, flags);
    if (!source)
        return longer;
    g_ptr_array_add(longer, g_strdup("-I"));
    g_ptr_array_add(longer, installed_path("include"));
    g_ptr_array_add(longer, g_strdup(source));
    return longer;
}

static void add_output(GPtrArray *command, const char *output)
{
    g_ptr_array_add(command, g_strdup("-o"));
    g_ptr_array_add(command, g_strdup(output));
}

/* The messages are in English, so that they can be recognised. */
static Compilation run_compiler(GPtrArray *command, char **output)
{
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "LC_ALL", "C", TRUE);
    Compilation done = {0};
    int status = 0;
    g_ptr_array_add(command, NULL);
    done.succeeded = g_spawn_sync(NULL, (char **)command->pdata, environment,
                                  G_SPAWN_SEARCH_PATH | (output ? 0 : G_SPAWN_STDOUT_TO_DEV_NULL),
                                  NULL, NULL, output, &done.messages, &status, &done.error) &&
                     status == 0;
    return done;
}

char *compiler_version(void)
{
    g_autoptr(GPtrArray) command = compiler_words();
    g_autofree char *output = NULL;
    add_words(command, "--version");
    Compilation done = run_compiler(command, &output);
    g_free(done.messages);
    g_clear_error(&done.error);
    return output ? g_compute_checksum_for_string(G_CHECKSUM_SHA256, output, -1) : NULL;
}

Compilation compiler_preprocess(const GPtrArray *command, const char *source, char **code)
{
    g_autoptr(GPtrArray) whole = command_with(command, "-E", source);
    return run_compiler(whole, code);
}

/* ---- Making an executable ---- */

typedef struct {
    GPtrArray *command;
    char *object;
    GThread *thread;
    Compilation done;
} Part;

static void *compile_part(void *data)
{
    Part *part = data;
    part->done = run_compiler(part->command, NULL);
    return NULL;
}

/* gold links in half the time. Another compiler, or a sanitizer, may not work with it. */
static bool may_use_gold(void)
{
    const char *flags = getenv("S2BSP_CFLAGS");
    g_autofree char *gold = g_find_program_in_path("ld.gold");
    return gold && !getenv("S2BSP_CC") && !*PROGRAM_CFLAGS &&
           !(flags && g_regex_match_simple("-f(use-ld|sanitize)|-Wl,", flags, G_REGEX_RAW, 0));
}

/* A module finds the runtime in the worker that loads it. */
static Compilation run_linker(GPtrArray *command, bool for_module, const char *output)
{
    if (!for_module)
        g_ptr_array_add(command, installed_path("lib/libs2bsp.a"));
    if (!for_module && may_use_gold())
        add_words(command, "-fuse-ld=gold");
    add_words(command, for_module ? "-shared -Wl,-Bsymbolic -lm" : PROGRAM_LIBS);
    add_output(command, output);
    return run_compiler(command, NULL);
}

static Compilation link_parts(const GPtrArray *command, const char *source, int count,
                              bool for_module, const char *output)
{
    g_autoptr(GPtrArray) linking = command_with(command, NULL, NULL);
    Part parts[MOST_PARTS];
    const Part *failed = NULL;
    for (int i = 0; i < count; i++) {
        g_autofree char *flags = g_strdup_printf("-c -DVRT_PARTS=%d -DVRT_PART=%d", count, i);
        parts[i] = (Part){.command = command_with(command, flags, source),
                          .object = g_strdup_printf("%s.%d.o", output, i)};
        add_output(parts[i].command, parts[i].object);
        g_ptr_array_add(linking, parts[i].object);
        parts[i].thread = g_thread_new(NULL, compile_part, &parts[i]);
    }
    for (int i = 0; i < count; i++) {
        g_thread_join(parts[i].thread);
        failed = failed || parts[i].done.succeeded ? failed : &parts[i];
    }
    Compilation done = failed ? failed->done : run_linker(linking, for_module, output);
    for (Part *part = parts; part < parts + count; part++) {
        unlink(part->object);
        g_ptr_array_unref(part->command);
        if (part != failed)
            g_free(part->done.messages);
    }
    return done;
}

Compilation compiler_link(const GPtrArray *command, const char *source, bool has_parts,
                          bool for_module, const char *output)
{
    if (has_parts && bsp_core_count() > 1)
        return link_parts(command, source, MIN(bsp_core_count(), MOST_PARTS), for_module, output);
    g_autoptr(GPtrArray) whole = command_with(command, NULL, source);
    return run_linker(whole, for_module, output);
}

/* ---- Saying why it failed ---- */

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
    report_lines(messages);
    vrt_fail(program, "the C compiler failed, with the messages above");
}

void compiler_stop_if_failed(const char *program, const GPtrArray *command, Compilation done)
{
    program_own(done.messages, g_free);
    if (done.error)
        program_own(done.error, (GDestroyNotify)g_error_free);
    if (g_error_matches(done.error, G_SPAWN_ERROR, G_SPAWN_ERROR_NOENT) ||
        g_error_matches(done.error, G_SPAWN_ERROR, G_SPAWN_ERROR_ACCES))
        vrt_fail(NULL, "found no C compiler '%s' (S2BSP_CC can name another); " WHAT_TO_INSTALL,
                 (char *)command->pdata[0]);
    if (done.error)
        vrt_fail(NULL, "cannot start the C compiler: %s", done.error->message);
    if (!done.succeeded)
        explain_failure(program, done.messages);
}
