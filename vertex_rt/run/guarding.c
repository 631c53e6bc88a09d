#include "vertex_rt/run/guarding.h"

#include "vertex_rt/io/folder.h"
#include "vertex_rt/io/guard.h"

static void guard_input(const Setting *input)
{
    g_autofree char *what = g_strconcat("the input of ", input->name, NULL);
    g_autoptr(GArray) parts = g_array_new(FALSE, FALSE, sizeof(Input));
    guard_source(input->value, what);
    if (!is_stdin(input->value) && g_file_test(input->value, G_FILE_TEST_IS_DIR))
        folder_add_parts(parts, (Input){.path = input->value});
    for (guint i = 0; i < parts->len; i++)
        guard_source(g_array_index(parts, Input, i).path, what);
}

void guard_sources_of(const Options *options)
{
    for (guint i = 0; i < options->inputs->len; i++)
        guard_input(options->inputs->pdata[i]);
    guard_source(options->job, "the job");
    guard_source(options->program, "the program");
    guard_source(options->hostfile, "the host file");
}

void guard_outputs_of(const Options *options)
{
    for (guint i = 0; i < options->outputs->len; i++) {
        const Setting *output = options->outputs->pdata[i];
        g_autofree char *flag = g_strdup_printf("-o %s=", output->name);
        guard_output(output->value, flag);
    }
    guard_output(options->answer, "--answer");
    guard_output(options->stats, "--stats");
    guard_output(options->trace, "--trace");
}
