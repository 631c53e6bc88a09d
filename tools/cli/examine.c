#include "tools/cli/examine.h"

#include "tools/compile/declaration.h"
#include "translator/inventory/inventory.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

typedef struct {
    IdChoice choice;
    const Options *run;
} Examiner;

static InputTraits examine(void *context, const TableForm *table)
{
    const Examiner *examiner = context;
    if (!examiner->run)
        return (InputTraits){table->ids && examiner->choice == IDS_NAMES, 0};
    Findings found = survey_table(declaration_of(table), examiner->run, examiner->choice);
    return (InputTraits){found.has_names, found.absent_columns};
}

void examine_for(TranslateOptions *translation, const Flags *flags, const Options *run)
{
    const char *ids = flags_value(flags, "--ids", NULL);
    if (ids && !g_str_equal(ids, "integers") && !g_str_equal(ids, "names"))
        report_usage("--ids takes integers or names, not '%s'", ids);
    IdChoice choice = !ids ? IDS_AS_FOUND : g_str_equal(ids, "names") ? IDS_NAMES : IDS_INTEGERS;
    translation->examine = examine;
    translation->examiner = PROGRAM_NEW(Examiner, choice, run);
}
