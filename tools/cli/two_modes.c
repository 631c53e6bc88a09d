#include "tools/cli/two_modes.h"

#include "vertex_rt/base/report.h"
#include "vertex_rt/io/reader.h"
#include "vertex_rt/io/scratch.h"
#include "vertex_rt/trace/page.h"

#include <signal.h>
#include <sys/stat.h>
#include <sys/wait.h>

void two_modes_check(const Options *options)
{
    if (!options->trace)
        report_usage("--mode takes two modes only with --trace FILE.html");
    for (guint i = 0; i < options->inputs->len; i++) {
        const Setting *input = options->inputs->pdata[i];
        struct stat info;
        if (is_stdin(input->value) || (stat(input->value, &info) == 0 && S_ISFIFO(info.st_mode)))
            report_usage("two modes read %s twice, but standard input or a pipe can be read only "
                         "once; save it to a file",
                         input->name);
    }
}

/* Later options override earlier ones. Returns the exit status. */
static int run_mode(char **command, Mode mode, const char *page, GSpawnFlags flags)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_addv(builder, (const char **)command);
    g_strv_builder_add_many(builder, "--mode", mode_names[mode], "--trace", page, NULL);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    g_autoptr(GError) error = NULL;
    int status = 0;
    if (!g_spawn_sync(NULL, words, NULL, flags | G_SPAWN_LEAVE_DESCRIPTORS_OPEN, NULL, NULL, NULL,
                      NULL, &status, &error))
        vrt_fail(NULL, "%s", error->message);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

static int record(char **command, Mode mode, GSpawnFlags flags, char **recording)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    char *folder = g_dir_make_tmp("s2bsp-trace-XXXXXX", &error);
    if (!folder)
        vrt_fail(NULL, "%s", error->message);
    char *page = g_build_filename(folder, "trace.html", NULL);
    scratch_add(folder);
    scratch_add(page);
    int status = run_mode(command, mode, page, flags);
    *recording = g_file_get_contents(page, &text, NULL, NULL) ? trace_recording_of(text) : NULL;
    if (status == 0 && !*recording)
        vrt_fail(NULL, "the run left no trace here; for two modes, this host must be the first");
    return status;
}

/* The first mode runs last, so that the results and files that remain are all its own. */
int two_modes_run(const Options *options, char **command)
{
    Sink *sink = sink_open(options->trace);
    g_autofree char *first = NULL, *second = NULL;
    int status = record(command, options->second_mode, G_SPAWN_STDOUT_TO_DEV_NULL, &second);
    if (status == 0)
        status = record(command, options->schedule.mode, G_SPAWN_DEFAULT, &first);
    if (status != 0 && !(status == 128 + SIGPIPE && first))
        return status;
    trace_write_page(sink, (char *[]){first, second, NULL});
    sink_commit_all();
    return status;
}
