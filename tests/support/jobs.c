#include "tests/support/jobs.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MICROSECONDS = 2000, MOST_POLLS = 30000 };

const char *fresh_folder(void)
{
    static int count;
    return scratch_path(text("folder%d", count++));
}

Job job_start(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    Job job = {0, keep(g_strdup_vprintf(format, values)), fresh_folder(), fresh_folder()};
    va_end(values);
    g_auto(GStrv) words = command_words(job.command);
    int out = open(job.out, O_CREAT | O_WRONLY | O_CLOEXEC, 0600),
        err = open(job.err, O_CREAT | O_WRONLY | O_CLOEXEC, 0600);
    if (!g_spawn_async_with_fds(NULL, words, NULL, G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD,
                                NULL, NULL, &job.process, -1, out, err, NULL))
        g_error("cannot start %s", job.command);
    close(out);
    close(err);
    return job;
}

Outcome job_finish(Job job)
{
    int status = 0;
    waitpid(job.process, &status, 0);
    return (Outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(job.out),
                     read_file(job.err), job.command};
}

static bool is_rank(GPid process)
{
    g_autofree char *environment = NULL;
    char *executable = keep(g_file_read_link(text("/proc/%d/exe", process), NULL));
    gsize size;
    return executable && strstr(executable, "program-") &&
           g_file_get_contents(text("/proc/%d/environ", process), &environment, &size, NULL) &&
           memmem(environment, size, "S2BSP_LAUNCHER=", strlen("S2BSP_LAUNCHER="));
}

static void add_ranks_below(GPid parent, GArray *ranks)
{
    for (char **task = files_in(text("/proc/%d/task", parent), ""); *task; task++) {
        char *at = read_file(text("%s/children", *task));
        for (GPid child; at && (child = (GPid)strtol(at, &at, 10)) > 0;)
            if (is_rank(child))
                g_array_append_val(ranks, child);
            else
                add_ranks_below(child, ranks);
    }
}

GArray *job_ranks(Job job)
{
    GArray *ranks = g_array_new(FALSE, FALSE, sizeof(GPid));
    add_ranks_below(job.process, ranks);
    return ranks;
}

bool await_checkpoint(const char *folder)
{
    for (int polls = 0; polls < MOST_POLLS && !*files_in(folder, ".manifest"); polls++)
        g_usleep(POLL_MICROSECONDS);
    return EXPECT(*files_in(folder, ".manifest") != NULL, "no checkpoint came to %s", folder);
}

/* A resumed run spends chances on the epochs that it passes over, so the stops come ever later. */
Outcome run_with_stops(GRand *random, const char *command, bool modes, int *stops)
{
    const char *folder = fresh_folder();
    for (int later = 4;; later += 1 + later / 2, ++*stops) {
        int mode = modes ? g_rand_int_range(random, 0, 4) : 0;
        Outcome outcome = run("S2BSP_STOP_AFTER=%d %s --checkpoint %s --resume -n 1 %s %s",
                              g_rand_int_range(random, 1, later), command, folder,
                              some_threads(g_rand_int_range(random, 0, 4)),
                              mode ? text("--mode %s", all_modes[mode - 1]) : "");
        if (outcome.status != 1 || !strstr(outcome.err, "stopped by a signal"))
            return outcome;
    }
}
