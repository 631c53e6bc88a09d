/* The subcommand explain. */
#include "tools/cli/commands.h"
#include "tools/cli/examine.h"
#include "tools/cli/program.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/io/sink.h"

#include <string.h>

int command_explain(const Flags *flags)
{
    const char *dot = flags_value(flags, "--dot", NULL);
    TranslateOptions options = {.as_written = flags_is_on(flags, "--no-optimize")};
    examine_for(&options, flags, NULL);
    if (dot && !*dot)
        report_usage("--dot needs a value");
    const char *program = program_named_by(only_operand(flags, "explain", "a program"));
    if (is_c_program(program))
        report_usage("explain takes rules in a .sl file, and '%s' is C", program);
    guard_output(dot, "--dot");
    g_autofree char *text = translate_or_exit(program, TRANSLATE_EXPLANATION, options);
    if (dot) {
        /* The warnings have been printed already. */
        Translation graph = translate_file_with(program, TRANSLATE_DOT, options);
        if (!graph.output || !g_file_test(program, G_FILE_TEST_IS_REGULAR))
            vrt_fail(program, "--dot reads the program a second time; save it in a file first");
        sink_write(sink_open(dot), graph.output, strlen(graph.output));
        translation_free(&graph);
    }
    if (g_strcmp0(dot, "-") != 0 && g_strcmp0(dot, "/dev/stdout") != 0)
        sink_write(sink_open("-"), text, strlen(text));
    sink_commit_all();
    return 0;
}
