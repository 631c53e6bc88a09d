/* Starts the runs. Variants take turns, so that a drift in the machine's speed hits all alike. */
#include "tools/compare/compare.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/io/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct {
    const char *self, *first_answer, *answer, *errors, *stats;
    GHashTable *said; /* lines of standard error that have been passed on */
} Workplace;

static const char *scratch_in(const char *folder, const char *name)
{
    char *path = g_build_filename(folder, name, NULL);
    scratch_add(path);
    return path;
}

static int create(const char *path)
{
    int fd = open(path, O_CREAT | O_TRUNC | O_WRONLY | O_CLOEXEC, 0600);
    if (fd < 0)
        vrt_fail(path, "cannot write it: %s", g_strerror(errno));
    return fd;
}

static void end_with_parent(void *unused)
{
    (void)unused;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

/* Returns the status that waitpid() gives. */
static int spawn(const Comparison *comparison, const Variant *variant, const Workplace *place,
                 const char *answer)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *path = g_strconcat(*variant->path == '-' ? "./" : "", variant->path, NULL);
    g_strv_builder_add_many(builder, place->self, "run", path, NULL);
    for (guint i = 0; i < comparison->arguments->len; i++)
        g_strv_builder_add(builder, comparison->arguments->pdata[i]);
    g_strv_builder_add_many(builder, "--mode", variant->mode, "--stats", place->stats, NULL);
    g_auto(GStrv) words = g_strv_builder_end(builder);
    g_autoptr(GError) error = NULL;
    int out = create(answer), errors = create(place->errors), status = 0;
    GPid child;
    unlink(place->stats);
    if (!g_spawn_async_with_fds(NULL, words, NULL, G_SPAWN_DO_NOT_REAP_CHILD, end_with_parent, NULL,
                                &child, -1, out, errors, &error))
        vrt_fail(NULL, "%s", error->message);
    close(out);
    close(errors);
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return status;
}

/* Each run repeats the notes on the input, and each of the rules' runs their warnings. */
static void pass_on_messages(const Workplace *place, bool failed)
{
    g_autofree char *text = NULL;
    if (!g_file_get_contents(place->errors, &text, NULL, NULL))
        return;
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++)
        if (**line && !g_hash_table_contains(place->said, *line))
            fprintf(stderr, "%s\n", *line);
    for (char **line = lines; *line && !failed; line++)
        g_hash_table_add(place->said, g_strdup(*line));
}

static void show_progress(const Comparison *comparison, const Variant *variant)
{
    if (!isatty(STDERR_FILENO) || g_strcmp0(getenv("TERM"), "dumb") == 0)
        return;
    fputs("\r\033[K", stderr);
    if (variant)
        fprintf(stderr, "%s, run %u of %d", variant->name, variant->runs->len + 1,
                comparison->repeats);
}

static void run_once(Comparison *comparison, Variant *variant, const Workplace *place)
{
    bool first = !comparison->variants->runs->len;
    show_progress(comparison, variant);
    int status = spawn(comparison, variant, place, first ? place->first_answer : place->answer);
    show_progress(comparison, NULL);
    pass_on_messages(place, status != 0);
    if (WIFSIGNALED(status))
        vrt_fail(variant->path, "the %s run was ended by a signal: %s", variant->name,
                 g_strsignal(WTERMSIG(status)));
    if (status) {
        report_note("that was the %s run, of %s", variant->name, variant->path);
        exit(WEXITSTATUS(status) == 2 ? 2 : 1);
    }
    Run run = run_read(place->stats, variant->name);
    g_array_append_val(variant->runs, run);
    if (!first)
        comparison->answer_lines = expect_same_answers(
            comparison, (Answer){comparison->variants->name, place->first_answer},
            (Answer){variant->name, place->answer});
}

void run_variants(Comparison *comparison)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *self = g_file_read_link("/proc/self/exe", &error);
    char *folder = self ? g_dir_make_tmp("s2bsp-compare-XXXXXX", &error) : NULL;
    if (!folder)
        vrt_fail(NULL, "%s", error->message);
    scratch_add(folder);
    g_autoptr(GHashTable) said = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Workplace place = {self,
                       scratch_in(folder, "first-answer"),
                       scratch_in(folder, "answer"),
                       scratch_in(folder, "errors"),
                       scratch_in(folder, "stats.json"),
                       said};
    for (int repeat = 0; repeat < comparison->repeats; repeat++)
        for (int i = 0; i < comparison->count; i++)
            run_once(comparison, &comparison->variants[i], &place);
    if (!comparison->answer_lines)
        vrt_fail(comparison->program, "it prints no rows for this input, so there is no answer to "
                                      "compare");
}
