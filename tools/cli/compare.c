/* The subcommand compare: its options, what it refuses, and where its reports go. */
#include "tools/compare/compare.h"
#include "tools/cli/algorithms.h"
#include "tools/cli/commands.h"
#include "tools/cli/program.h"
#include "tools/cli/usage.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/io/sink.h"
#include "vertex_rt/run/guarding.h"
#include "vertex_rt/run/job.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_REPEATS = 1000 };

typedef struct {
    const char *program, *baseline, *repeats, *json, *html;
    GPtrArray *arguments; /* for run, without the program */
} Request;

static const char one_machine[] = "it collects each run's results on this machine";
static const char no_outputs[] = "it compares what the queries print, and writes no tables";

static void refuse_if_unsuitable(const char *flag)
{
    static const char *const reasons[][2] = {
        {"--mode", "it runs every mode"},
        {"--stats", "use --json for the figures"},
        {"-o", no_outputs},
        {"--answer", no_outputs},
        {"--spreadsheet-safe", no_outputs},
        {"--hosts", one_machine},
        {"--hostfile", one_machine},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(reasons); i++)
        if (g_str_equal(flag, reasons[i][0]))
            report_usage("compare does not take %s: %s", flag, reasons[i][1]);
    if (!flags_find(usage_flags(usage_of("compare")), flag))
        report_usage("compare does not take %s; see 's2bsp compare --help'", flag);
}

static Request read_request(const Flags *flags)
{
    Request request = {NULL,
                       flags_value(flags, "--baseline", NULL),
                       flags_value(flags, "--repeats", NULL),
                       flags_value(flags, "--json", NULL),
                       flags_value(flags, "--html", NULL),
                       g_ptr_array_new_null_terminated(1, NULL, TRUE)};
    for (guint i = 0; i < flags->given->len; i++) {
        GivenFlag given = g_array_index(flags->given, GivenFlag, i);
        refuse_if_unsuitable(given.name);
        if (!*given.value)
            report_usage("%s needs a value", given.name);
    }
    for (char **word = (char **)flags->operands->pdata; *word; word++)
        if (is_job_path(*word))
            g_ptr_array_add(request.arguments, *word);
        else if (!request.program)
            request.program = algorithm_or_file(*word);
        else
            report_usage("unexpected argument '%s'; a baseline is given as --baseline FILE.c, and "
                         "an input as -i TABLE=PATH",
                         *word);
    flags_pass_on(request.arguments, flags, run_flags);
    return request;
}

static bool is_standard_output(const char *path)
{
    return path && (g_str_equal(path, "-") || g_str_equal(path, "/dev/stdout"));
}

/* Every run reads the file again, so it must still be there, and be the same. */
static void check_source(const char *path)
{
    struct stat info;
    if (!path)
        return;
    if (g_str_equal(path, "-") || g_str_equal(path, "/dev/stdin") ||
        g_str_has_prefix(path, "/dev/fd/") || (stat(path, &info) == 0 && S_ISFIFO(info.st_mode)))
        report_usage("compare reads '%s' for every run, but standard input or a pipe can be read "
                     "only once; save it in a file first",
                     path);
}

static void check_request(Request *request, const Options *options)
{
    if (options->operands->len)
        report_usage("unexpected argument '%s'", (char *)options->operands->pdata[0]);
    if (!request->program && !options->job)
        report_usage("compare needs a program; see 's2bsp compare --help'");
    if (!request->program)
        request->program = program_of_job(options, options->job);
    if (is_c_program(request->program))
        report_usage("compare takes rules in a .sl file; give '%s' as --baseline",
                     request->program);
    if (request->baseline && is_job_path(request->baseline))
        report_usage("--baseline takes a program, not a job");
    if (options->outputs->len || options->answer)
        vrt_fail(options->job, "compare does not take outputs: %s", no_outputs);
    if (options->hosts || options->hostfile)
        vrt_fail(options->job, "compare does not take hosts: %s", one_machine);
    if (options->checkpoints.folder || options->trace || options->filters->len ||
        options->schedule.max_supersteps || options->schedule.time_limit >= 0)
        vrt_fail(options->job,
                 "compare takes no checkpoint, trace, limit or filter: it times whole, exact runs");
    if (is_standard_output(request->json) && is_standard_output(request->html))
        report_usage("only one of --json and --html can go to standard output");
    guard_output(request->json, "--json");
    guard_output(request->html, "--html");
    guard_sources_of(options);
    guard_source(request->program, "the program");
    guard_source(request->baseline, "the baseline");
    check_source(request->program);
    check_source(request->baseline);
    check_source(options->job);
    for (guint i = 0; i < options->inputs->len; i++)
        check_source(((Setting *)options->inputs->pdata[i])->value);
}

static int read_repeats(const char *text)
{
    gint64 repeats = 3;
    if (text && !g_ascii_string_to_signed(text, 10, 1, MOST_REPEATS, &repeats, NULL))
        report_usage("--repeats takes a number from 1 to %d, not '%s'", MOST_REPEATS, text);
    return (int)repeats;
}

/* Warnings are left to the first run. */
static char **read_form(const char *program)
{
    Translation translation = translate_file(program, TRANSLATE_ANSWER_FORM);
    if (!translation.output) {
        fputs(translation.messages, stderr);
        exit(1);
    }
    if (!*translation.output)
        vrt_fail(program, "it prints nothing, so there is no answer to compare; add a query such "
                          "as '?- Path[t](d).'");
    for (char **file = translation.included; *file; file++)
        guard_source(*file, "a file of the program");
    char **form = g_strsplit(translation.output, "\n", -1);
    translation_free(&translation);
    return form;
}

static void add_variant(Comparison *comparison, const char *path, Mode mode, bool is_baseline)
{
    GArray *runs = g_array_new(FALSE, FALSE, sizeof(Run));
    g_array_set_clear_func(runs, run_clear);
    comparison->variants[comparison->count++] =
        (Variant){is_baseline ? "baseline" : mode_names[mode],
                  path,
                  mode_names[mode],
                  is_baseline,
                  count_code_lines(path),
                  runs,
                  NULL};
}

static void write_report(Sink *sink, void (*write)(GString *, const Comparison *),
                         const Comparison *comparison)
{
    if (!sink)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    write(text, comparison);
    sink_write(sink, text->str, text->len);
}

int command_compare(const Flags *flags)
{
    Request request = read_request(flags);
    Options options;
    job_read_arguments(&options, (char **)request.arguments->pdata);
    check_request(&request, &options);
    Comparison comparison = {.program = request.program,
                             .arguments = request.arguments,
                             .repeats = read_repeats(request.repeats),
                             .sum_tolerance = options.schedule.tolerance};
    comparison.form = read_form(request.program);
    if (request.baseline)
        add_variant(&comparison, request.baseline, MODE_BSP, true);
    for (Mode mode = MODE_AUTO; mode <= MODE_ASYNC; mode++)
        add_variant(&comparison, request.program, mode, false);
    /* Opened first, so that a wrong path is found before the wait. */
    Sink *json = request.json ? sink_open(request.json) : NULL;
    Sink *html = request.html ? sink_open(request.html) : NULL;
    run_variants(&comparison);
    write_report(json, write_json, &comparison);
    Comparison distinct = distinct_variants(&comparison);
    write_report(html, write_html, &distinct);
    if (!is_standard_output(request.json) && !is_standard_output(request.html))
        write_report(sink_open("-"), write_table, &distinct);
    sink_commit_all();
    for (int i = 0; i < comparison.count; i++)
        g_array_unref(comparison.variants[i].runs);
    g_strfreev(comparison.form);
    g_ptr_array_unref(request.arguments);
    return 0;
}
