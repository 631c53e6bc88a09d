#include "vertex_rt/run/program.h"

#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/run/command_line.h"

/* What the calls before vrt_run() have said. */
static Program described;
static bool is_module;

void vrt_allow_trace(const char *name)
{
    described.traced = name;
}

void vrt_allow_threads(void)
{
    described.thread_safe = true;
}

void vrt_suits_crews(bool copies_rows)
{
    described.copies_rows = copies_rows;
    described.suits_crews = true;
}

void vrt_run_whole_for(const char *inputs, const char *outputs, VrtPhase *declare,
                       VrtPhase *evaluate)
{
    described.whole.inputs = inputs;
    described.whole.outputs = outputs;
    described.whole.declare = declare;
    described.whole.evaluate = evaluate;
}

void *vrt_allocate(size_t size)
{
    return program_allocate(size);
}

int vrt_run(char **argv, VrtProgram code)
{
    described.code = code;
    return is_module ? 0 : run_from_command_line(&described, argv);
}

int vrt_main(int argc, char **argv, VrtTables *db, VrtPhase *declare, VrtPhase *evaluate)
{
    (void)argc;
    described.db = db;
    return vrt_run(argv, (VrtProgram){0, declare, evaluate, true});
}

Program program_described_by(int (*main_of_module)(int argc, char **argv))
{
    char name[] = "module";
    described = (Program){0};
    is_module = true;
    main_of_module(1, (char *[]){name, NULL});
    return described;
}

bool program_may_use_threads(const Program *program)
{
    return !program->code.has_foreign_code || program->thread_safe;
}

/* The first that a setting names, or NULL. */
static const char *first_named(const GPtrArray *settings, const char *tables)
{
    g_auto(GStrv) names = g_strsplit(tables ? tables : "", " ", -1);
    for (guint i = 0; i < settings->len; i++)
        if (g_strv_contains((const char *const *)names, ((Setting *)settings->pdata[i])->name))
            return ((Setting *)settings->pdata[i])->name;
    return NULL;
}

void program_choose_version(Program *program, const Options *options)
{
    const char *name = first_named(options->inputs, program->whole.inputs);
    name = name ? name : first_named(options->outputs, program->whole.outputs);
    name = name ? name : first_named(options->filters, program->whole.outputs);
    if (!name)
        return;
    if (!program->whole.declare)
        report_usage("this program has the code for its queries only, and none to store %s; "
                     "translate or build its .sl file without --queries-only",
                     name);
    program->suits_crews = false;
    program->code.declare = program->whole.declare;
    program->code.evaluate = program->whole.evaluate;
}
