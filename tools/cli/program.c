/* The subcommands that take a program: run, check, translate and build. */
#include "tools/cli/program.h"

#include "bsp/world.h"
#include "tools/cli/cache.h"
#include "tools/cli/commands.h"
#include "tools/cli/two_modes.h"
#include "translator/translator.h"
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/io/sink.h"
#include "vertex_rt/run/guarding.h"
#include "vertex_rt/run/job.h"
#include "vertex_rt/run/report.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

typedef struct {
    const char *program, *output;
    TranslateGoal goal;
    TranslateOptions options;
} Request;

const char *program_of_job(const Options *options, const char *job)
{
    if (!options->program)
        vrt_fail(job, "the job names no program; add a line such as 'program: sssp.sl'");
    return g_intern_string(options->program);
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
        options_free(&options);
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

static Request read_request(const char *command, char **words)
{
    Request request = {.goal = TRANSLATE_C};
    for (; *words; words++)
        if (g_str_equal(*words, "-o") && !g_str_equal(command, "check")) {
            request.output = *++words;
            if (!request.output)
                report_usage("-o needs a value");
        } else if (g_str_equal(*words, "--plan") && g_str_equal(command, "translate")) {
            request.goal = TRANSLATE_PLAN;
        } else if (g_str_equal(*words, "--rewritten") && g_str_equal(command, "translate")) {
            request.goal = TRANSLATE_RULES;
        } else if (g_str_has_prefix(*words, "--rewritten=") && g_str_equal(command, "translate")) {
            request.goal = TRANSLATE_RULES;
            request.options.pass = pass_named(strchr(*words, '=') + 1);
        } else if (g_str_equal(*words, "--no-optimize") && !g_str_equal(command, "check")) {
            request.options.as_written = true;
        } else if (g_str_equal(*words, "--trace") && g_str_equal(command, "build")) {
            request.goal = TRANSLATE_TRACED_C;
        } else if (**words == '-' || request.program) {
            report_usage("unexpected '%s'; see 's2bsp %s --help'", *words, command);
        } else {
            request.program = *words;
        }
    if (!request.program)
        report_usage("%s needs a program; see 's2bsp %s --help'", command, command);
    guard_output(request.output, "-o");
    request.program = program_named_by(request.program);
    return request;
}

bool is_c_program(const char *path)
{
    return g_str_has_suffix(path, ".c");
}

/* Prints the messages, and exits if there is an error among them. */
char *translate_or_exit(const char *path, TranslateGoal goal, TranslateOptions options)
{
    if (is_c_program(path))
        report_usage("%s is C already; run, build and check take it as it is", path);
    Translation translation = translate_file_with(path, goal, options);
    fputs(translation.messages, stderr);
    g_free(translation.messages);
    for (char **file = translation.included; file && *file; file++)
        guard_source(*file, "a file of the program");
    g_strfreev(translation.included);
    if (!translation.output)
        exit(1);
    return translation.output;
}

/* NULL for a program that is C already. */
static char *code_of(const char *program, TranslateGoal goal, TranslateOptions options)
{
    return is_c_program(program) ? NULL : translate_or_exit(program, goal, options);
}

static char *executable_of(const char *program, const char *code)
{
    return code ? cache_executable(program, code) : cache_executable_of_c(program);
}

int command_check(char **words)
{
    const char *program = read_request("check", words).program;
    g_free(is_c_program(program)
               ? cache_executable_of_c(program)
               : translate_or_exit(program, TRANSLATE_CHECK, (TranslateOptions){0}));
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

int command_translate(char **words)
{
    Request request = read_request("translate", words);
    g_autofree char *text = translate_or_exit(request.program, request.goal, request.options);
    refuse_to_replace_users_c(request.output);
    sink_write(sink_open(request.output ? request.output : "-"), text, strlen(text));
    sink_commit_all();
    return 0;
}

int command_build(char **words)
{
    Request request = read_request("build", words);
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

/* The executable reads the options again. They are read here to refuse wrong ones at once. */
static const char *find_program(Options *options, char **words)
{
    job_read_arguments(options, words);
    if (options->version) {
        puts("s2bsp " VRT_VERSION);
        exit(0);
    }
    if (!options->operands->len && !options->job)
        report_usage("run needs a program; see 's2bsp run --help'");
    if (options->operands->len > 1)
        report_usage("unexpected argument '%s'; an input is given as -i TABLE=PATH",
                     (char *)options->operands->pdata[1]);
    const char *program = options->operands->len ? options->operands->pdata[0]
                                                 : program_of_job(options, options->job);
    guard_outputs_of(options);
    guard_sources_of(options);
    guard_source(program, "the program");
    if (options->has_second_mode)
        two_modes_check(options);
    return program;
}

static void add_names(GStrvBuilder *names, const GPtrArray *settings)
{
    for (guint i = 0; i < settings->len; i++)
        g_strv_builder_add(names, ((Setting *)settings->pdata[i])->name);
}

static bool is_undirected(const Options *options, const char *table)
{
    bool all = true;
    for (guint i = 0; i < options->hints->len; i++) {
        const Setting *hint = options->hints->pdata[i];
        if (g_str_equal(hint->name, table) && g_str_equal(hint->flag, "undirected"))
            return true;
    }
    for (guint i = 0; i < options->inputs->len; i++) {
        const Setting *input = options->inputs->pdata[i];
        all &= !g_str_equal(input->name, table) || input->hints.undirected == CHOICE_YES;
    }
    return all;
}

/* This one run's tables are known, so the rules need serve no others. A run that was begun as
 * written goes on so, since other rules could not take up all of its checkpoint. */
static char *code_for_run(const char *program, const Options *options)
{
    Checkpointing saved = options->checkpoints;
    bool as_written = options->as_written ||
                      (saved.resume && saved.folder && identity_was_as_written(saved.folder));
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    add_names(names, options->inputs);
    g_auto(GStrv) inputs = g_strv_builder_end(names);
    add_names(names, options->outputs);
    add_names(names, options->filters);
    g_auto(GStrv) outputs = g_strv_builder_end(names);
    add_names(names, options->filters);
    g_auto(GStrv) filters = g_strv_builder_end(names);
    for (char **table = inputs; *table; table++)
        if (is_undirected(options, *table))
            g_strv_builder_add(names, *table);
    g_auto(GStrv) undirected = g_strv_builder_end(names);
    return code_of(program, options->trace ? TRANSLATE_TRACED_C : TRANSLATE_C,
                   (TranslateOptions){as_written, NULL, (const char *const *)inputs,
                                      (const char *const *)undirected, (const char *const *)outputs,
                                      (const char *const *)filters});
}

static void export_seconds(const char *variable, double *since)
{
    g_autofree char *text = g_strdup_printf("%.6f", bsp_now() - *since);
    g_setenv(variable, text, TRUE);
    *since = bsp_now();
}

int command_run(char **words)
{
    static Options options;
    const char *program = find_program(&options, words);
    double mark = bsp_now();
    g_autofree char *code = code_for_run(program, &options);
    export_seconds("S2BSP_TRANSLATE_SECONDS", &mark);
    g_autofree char *executable = executable_of(program, code);
    export_seconds("S2BSP_COMPILE_SECONDS", &mark);
    g_autoptr(GPtrArray) command = g_ptr_array_new();
    g_ptr_array_add(command, executable);
    for (; *words; words++)
        if (*words != program)
            g_ptr_array_add(command, *words);
    g_ptr_array_add(command, NULL);
    if (options.has_second_mode)
        return two_modes_run(&options, (char **)command->pdata);
    execv(executable, (char **)command->pdata);
    vrt_fail(executable, "cannot run it: %s; S2BSP_CACHE can name another folder",
             g_strerror(errno));
}
