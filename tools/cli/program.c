/* The subcommands that take a program: check, translate and build. */
#include "tools/cli/program.h"

#include "tools/cli/algorithms.h"
#include "tools/cli/commands.h"
#include "tools/cli/examine.h"
#include "tools/compile/cache.h"
#include "translator/library.h"
#include "translator/translator.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/io/sink.h"
#include "vertex_rt/run/guarding.h"
#include "vertex_rt/run/job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *program, *output;
    TranslateGoal goal;
    TranslateOptions options;
} Request;

const char *program_of_job(const Options *options, const char *job)
{
    if (!options->program)
        vrt_fail(job, "the job names no program; add a line such as 'program: sssp.sl'");
    g_autofree char *name = g_path_get_basename(options->program), *algorithm = library_path(name);
    return algorithm && !g_file_test(options->program, G_FILE_TEST_EXISTS)
               ? program_own(g_steal_pointer(&algorithm), g_free)
               : options->program;
}

const char *program_named_by(const char *path)
{
    Options options;
    if (is_job_path(path)) {
        options_init(&options);
        job_read(&options, path);
        options.job = path;
        guard_sources_of(&options);
        path = program_of_job(&options, path);
    } else {
        path = algorithm_or_file(path);
    }
    guard_source(path, "the program");
    return path;
}

static const char *pass_named(const char *name)
{
    g_autofree char *all = g_strjoinv(", ", (char **)translate_pass_names());
    if (!g_strv_contains(translate_pass_names(), name))
        report_usage("--rewritten takes one of %s, not '%s'", all, name);
    return name;
}

static Request read_request(const char *command, const Flags *flags)
{
    const char *pass = flags_value(flags, "--rewritten", NULL);
    Request request = {only_operand(flags, command, "a program"),
                       flags_value(flags, "-o", NULL),
                       pass                            ? TRANSLATE_RULES
                       : flags_is_on(flags, "--plan")  ? TRANSLATE_PLAN
                       : flags_is_on(flags, "--trace") ? TRANSLATE_TRACED_C
                                                       : TRANSLATE_C,
                       {.as_written = flags_is_on(flags, "--no-optimize"),
                        .pass = pass && *pass ? pass_named(pass) : NULL}};
    examine_for(&request.options, flags, NULL);
    guard_output(request.output, "-o");
    const char *given = request.program;
    request.program = program_named_by(given);
    bool is_of_library = !is_job_path(given) && !g_str_equal(given, request.program);
    request.options.queries_only = flags_is_on(flags, "--queries-only") ||
                                   (is_of_library && g_str_equal(command, "translate"));
    return request;
}

bool is_c_program(const char *path)
{
    return g_str_has_suffix(path, ".c");
}

char *output_or_exit(Translation translation)
{
    fputs(translation.messages, stderr);
    g_free(translation.messages);
    for (char **file = translation.included; file && *file; file++)
        guard_source(*file, "a file of the program");
    g_strfreev(translation.included);
    if (!translation.output)
        exit(1);
    return translation.output;
}

char *translate_or_exit(const char *path, TranslateGoal goal, TranslateOptions options)
{
    if (is_c_program(path))
        report_usage("%s is C already; run, build and check take it as it is", path);
    return output_or_exit(translate_file_with(path, goal, options));
}

/* NULL for a program that is C already. */
static char *code_of(const char *program, TranslateGoal goal, TranslateOptions options)
{
    return is_c_program(program) ? NULL : translate_or_exit(program, goal, options);
}

char *executable_of(const char *program, const char *code)
{
    return code ? cache_executable(program, code) : cache_executable_of_c(program);
}

int command_check(const Flags *flags)
{
    Request request = read_request("check", flags);
    g_free(is_c_program(request.program)
               ? cache_executable_of_c(request.program)
               : translate_or_exit(request.program, TRANSLATE_CHECK, request.options));
    return 0;
}

/* `translate sssp.sl -o sssp.c` is an easy slip where sssp.c is the same algorithm by hand. */
static void refuse_to_replace_users_c(const char *output)
{
    char real[PATH_MAX];
    g_autofree char *text = NULL;
    if (!output || !realpath(output, real) || !g_file_test(real, G_FILE_TEST_IS_REGULAR) ||
        !(has_extension_among(output, ".c .h") || has_extension_among(real, ".c .h")))
        return;
    if (!g_file_get_contents(real, &text, NULL, NULL) || (*text && !is_translated_c(text)))
        report_usage("-o %s would overwrite C that s2bsp did not write; remove it first, or choose "
                     "another name",
                     output);
}

int command_translate(const Flags *flags)
{
    Request request = read_request("translate", flags);
    g_autofree char *text = translate_or_exit(request.program, request.goal, request.options);
    refuse_to_replace_users_c(request.output);
    sink_write(sink_open(request.output ? request.output : "-"), text, strlen(text));
    sink_commit_all();
    return 0;
}

int command_build(const Flags *flags)
{
    Request request = read_request("build", flags);
    if (!request.output)
        report_usage("build needs -o EXE");
    g_autofree char *code = code_of(request.program, request.goal, request.options), *bytes = NULL;
    refuse_to_replace_users_c(request.output);
    Sink *sink = sink_open(request.output);
    g_autofree char *executable = executable_of(request.program, code);
    g_autoptr(GError) error = NULL;
    gsize size;
    if (!g_file_get_contents(executable, &bytes, &size, &error))
        vrt_fail(NULL, "%s", error->message);
    sink_write(sink, bytes, size);
    sink_make_executable(sink);
    sink_commit_all();
    return 0;
}
