/* The subcommand explain. */
#include "tools/cli/commands.h"
#include "tools/cli/program.h"
#include "vertex_rt/io/guard.h"
#include "vertex_rt/io/sink.h"
#include "vertex_rt/run/report.h"

#include <string.h>

static void read_words(char **words, const char **program, const char **dot,
                       TranslateOptions *options)
{
    for (; *words; words++)
        if (g_str_equal(*words, "--dot") || g_str_has_prefix(*words, "--dot=")) {
            const char *equals = strchr(*words, '=');
            *dot = equals ? equals + 1 : *++words;
            if (!*dot || !**dot)
                report_usage("--dot needs a value");
        } else if (g_str_equal(*words, "--no-optimize")) {
            options->as_written = true;
        } else if (**words == '-' || *program) {
            report_usage("unexpected '%s'; see 's2bsp explain --help'", *words);
        } else {
            *program = *words;
        }
    if (!*program)
        report_usage("explain needs a program; see 's2bsp explain --help'");
}

int command_explain(char **words)
{
    const char *operand = NULL, *dot = NULL;
    TranslateOptions options = {0};
    read_words(words, &operand, &dot, &options);
    const char *program = program_named_by(operand);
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
