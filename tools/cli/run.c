/* The subcommand run: compiles a program, and becomes its executable. */
#include "bsp/world.h"
#include "tools/cli/algorithms.h"
#include "tools/cli/commands.h"
#include "tools/cli/examine.h"
#include "tools/cli/program.h"
#include "tools/cli/two_modes.h"
#include "translator/limits.h"
#include "translator/outline.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/checkpoint/identity.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/io/reader.h"
#include "vertex_rt/run/guarding.h"
#include "vertex_rt/run/job.h"

#include <errno.h>
#include <stdio.h>
#include <unistd.h>

typedef struct {
    const char *name;    /* its path, unless it has a `text` */
    const GString *text; /* from -e or from standard input */
    const char *queries; /* from -q, or NULL */
} Rules;

/* The values of a flag, a line each; or NULL if it is not given. */
static GString *lines_of(const Flags *flags, const char *name)
{
    GString *lines = NULL;
    for (guint i = 0; i < flags->given->len; i++) {
        GivenFlag given = g_array_index(flags->given, GivenFlag, i);
        if (!g_str_equal(given.name, name))
            continue;
        g_autofree char *text =
            g_str_equal(name, "-q") ? completed_query(given.value) : g_strdup(given.value);
        g_string_append_printf(lines = lines ? lines : program_string(), "%s\n", text);
    }
    return lines;
}

static GString *read_standard_input(const Options *options)
{
    for (guint i = 0; i < options->inputs->len; i++)
        if (is_stdin(((Setting *)options->inputs->pdata[i])->value))
            report_usage("standard input cannot give both the program and a table; give the "
                         "program with -e");
    if (bsp_launched())
        report_usage("only one rank can read the program from standard input; give it with -e");
    GString *text = g_string_set_size(program_string(), MAX_SOURCE_BYTES + 1);
    g_string_set_size(text, fread(text->str, 1, text->len, stdin));
    if (ferror(stdin))
        vrt_fail(STANDARD_INPUT_NAME, "cannot read it: %s", g_strerror(errno));
    return text;
}

/* `run pagerank a.csv` stands for `run LIBRARY/pagerank.sl -i Edge=a.csv`. */
static Flags with_algorithm(const Flags *given)
{
    Flags flags = {program_array(sizeof(GivenFlag)), program_list()};
    const char *algorithm = NULL;
    for (char **word = (char **)given->operands->pdata; *word; word++) {
        bool is_first = word == (char **)given->operands->pdata;
        if (is_first && !flags_value(given, "-e", NULL))
            algorithm = algorithm_named(*word);
        if (is_first || !algorithm || is_job_path(*word))
            g_ptr_array_add(flags.operands, is_first && algorithm ? (char *)algorithm : *word);
        else
            g_array_append_val(
                flags.given,
                ((GivenFlag){"-i", program_own(g_strconcat("Edge=", *word, NULL), g_free)}));
    }
    g_ptr_array_add(flags.operands, NULL);
    g_array_append_vals(flags.given, given->given->data, given->given->len);
    return flags;
}

static Rules find_rules(const Options *options, const Flags *flags)
{
    const GString *rules = lines_of(flags, "-e"), *queries = lines_of(flags, "-q");
    Rules source = {"<rules>", rules, queries ? queries->str : NULL};
    if (!rules && !options->operands->len && !options->job)
        report_usage("run needs a program; see 's2bsp run --help'");
    if (rules && options->operands->len)
        report_usage("-e gives the program, so '%s' is one too many",
                     (char *)options->operands->pdata[0]);
    if (options->operands->len > 1)
        report_usage("unexpected argument '%s'; an input is given as -i TABLE=PATH",
                     (char *)options->operands->pdata[1]);
    if (!rules)
        source.name = options->operands->len ? options->operands->pdata[0]
                                             : program_of_job(options, options->job);
    if (queries && is_c_program(source.name))
        report_usage("-q takes a query for rules, but %s is C", source.name);
    guard_outputs_of(options);
    guard_sources_of(options);
    guard_source(rules ? NULL : source.name, "the program");
    if (!rules && is_stdin(source.name))
        source = (Rules){STANDARD_INPUT_NAME, read_standard_input(options), source.queries};
    return source;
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
static char *code_for_run(const Rules *source, const Options *options, const Flags *flags)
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
    TranslateGoal goal = options->trace ? TRANSLATE_TRACED_C : TRANSLATE_C;
    TranslateOptions chosen = {.as_written = as_written,
                               .inputs = (const char *const *)inputs,
                               .undirected = (const char *const *)undirected,
                               .outputs = (const char *const *)outputs,
                               .filters = (const char *const *)filters,
                               .queries = source->queries};
    examine_for(&chosen, flags, options);
    return output_or_exit(source->text ? translate_text_with(source->name, source->text->str,
                                                             source->text->len, goal, chosen)
                                       : translate_file_with(source->name, goal, chosen));
}

static void export_seconds(const char *variable, double *since)
{
    g_autofree char *text = g_strdup_printf("%.6f", bsp_now() - *since);
    g_setenv(variable, text, TRUE);
    *since = bsp_now();
}

/* The executable reads the options again. They are read here to refuse wrong ones at once. */
int command_run(const Flags *given)
{
    const Flags all = with_algorithm(given), *flags = &all;
    Options options;
    job_take_flags(&options, flags);
    if (options.version) {
        puts("s2bsp " VRT_VERSION);
        return 0;
    }
    Rules source = find_rules(&options, flags);
    if (options.has_second_mode)
        two_modes_check(&options);
    double mark = bsp_now();
    g_autofree char *code =
        is_c_program(source.name) ? NULL : code_for_run(&source, &options, flags);
    export_seconds("S2BSP_TRANSLATE_SECONDS", &mark);
    g_autofree char *executable = executable_of(source.name, code);
    export_seconds("S2BSP_COMPILE_SECONDS", &mark);
    g_autoptr(GPtrArray) command = g_ptr_array_new_null_terminated(1, NULL, TRUE);
    g_ptr_array_add(command, executable);
    if (options.job)
        g_ptr_array_add(command, (char *)options.job);
    flags_pass_on(command, flags, run_flags);
    if (options.has_second_mode)
        return two_modes_run(&options, (char **)command->pdata);
    execv(executable, (char **)command->pdata);
    vrt_fail(executable, "cannot run it: %s; S2BSP_CACHE can name another folder",
             g_strerror(errno));
}
