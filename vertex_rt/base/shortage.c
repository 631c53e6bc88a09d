#include "vertex_rt/base/shortage.h"

#include "bsp/world.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

#include <stdio.h>

enum { LONGEST_PART = 1024 };

void shortage_note_work(const char *activity, const char *subject)
{
    shard_here()->program.activity = activity;
    shard_here()->program.subject = subject;
    vrt_running_rule = NULL;
}

void shortage_fail(const char *cause)
{
    char doing[LONGEST_PART] = "", tables[LONGEST_PART] = "";
    const ProgramState *program = &shard_here()->program;
    if (vrt_running_rule)
        snprintf(doing, sizeof doing, " in the rule at %s", vrt_running_rule);
    else if (program->activity)
        snprintf(doing, sizeof doing, " while %s %s", program->activity, program->subject);
    if (program->name_largest)
        program->name_largest(tables, sizeof tables);
    report_shortage("%s is out of memory%s: it %s%s", bsp_who(), doing, cause, tables);
}
