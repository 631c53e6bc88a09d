/* The progress line and Ctrl-C, on a pseudo-terminal. */
#include "tests/support/test.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TIME_OUT_SECONDS = 60, QUIET_MILLISECONDS = 1500 };

/* Rounds without end, so that the test rather than the clock decides when the run stops. */
static const char endless[] =
    "R[long v](int i:iter).\nR[v](0) :- v = $range(0, 5000).\nR[v](i + 1) :- R[v](i).\n"
    "Last[v] :- R[v](-1).";

static void become_foreground_job(void *path)
{
    setsid();
    int terminal = open(path, O_RDWR);
    ioctl(terminal, TIOCSCTTY, 0);
    dup2(terminal, STDERR_FILENO);
    signal(SIGINT, SIG_DFL);
}

/* Returns false if neither the text nor, for NULL, the end came in time. */
static bool await(int fd, const char *wanted, GString *seen, int milliseconds)
{
    gint64 deadline = g_get_monotonic_time() + (gint64)milliseconds * 1000;
    char bytes[256];
    while (!wanted || !strstr(seen->str, wanted)) {
        gint64 left = (deadline - g_get_monotonic_time()) / 1000;
        if (left <= 0 || poll(&(struct pollfd){fd, POLLIN, 0}, 1, (int)left) <= 0)
            return false;
        ssize_t size = read(fd, bytes, sizeof bytes);
        if (size <= 0)
            return !wanted;
        g_string_append_len(seen, bytes, size);
    }
    return true;
}

static bool is_running(const char *argument)
{
    for (char **process = files_in("/proc", ""); *process; process++) {
        g_autofree char *words = NULL;
        gsize size;
        if (g_file_get_contents(text("%s/cmdline", *process), &words, &size, NULL) &&
            memmem(words, size, argument, strlen(argument)))
            return true;
    }
    return false;
}

static char **command_for(const char *ranks, const char *output)
{
    const char *words[] = {
        built_path("bin/s2bsp"),   "run", scratch_file("endless.sl", endless), ranks, "-t2",
        text("-oLast=%s", output), NULL};
    return (char **)(void *)keep(g_memdup2(words, sizeof words));
}

static void check_interrupt(const char *ranks, const char *output)
{
    g_auto(GStrv) environment = g_environ_setenv(g_get_environ(), "TERM", "xterm", TRUE);
    g_autoptr(GString) seen = g_string_new(NULL);
    int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC), status = 0;
    GPid pid = 0;
    if (!EXPECT(terminal >= 0 && unlockpt(terminal) == 0, "no terminal: %s", g_strerror(errno)) ||
        !EXPECT(g_spawn_async(NULL, command_for(ranks, output), environment,
                              G_SPAWN_DO_NOT_REAP_CHILD, become_foreground_job, ptsname(terminal),
                              &pid, NULL),
                "cannot start s2bsp"))
        return;
    EXPECT(await(terminal, " active", seen, TIME_OUT_SECONDS * 1000) &&
               strstr(seen->str, "\r\033[K") && strstr(seen->str, "superstep"),
           "no progress in: %s", seen->str);
    CU_ASSERT(write(terminal, "\003", 1) == 1);
    if (!EXPECT(await(terminal, NULL, seen, TIME_OUT_SECONDS * 1000), "Ctrl-C did not end the run"))
        kill(pid, SIGKILL);
    waitpid(pid, &status, 0);
    close(terminal);
    EXPECT(WIFSIGNALED(status) && WTERMSIG(status) == SIGINT && !strstr(seen->str, "mpirun"),
           "status %d after: %s", status, seen->str);
    CU_ASSERT(!is_running(output));
}

static void ctrl_c_ends_every_rank_and_leaves_no_output(void)
{
    const char *older = scratch_file("stopped/older.tsv", "older\n");
    check_interrupt("-n1", scratch_path("stopped/parts/"));
    check_interrupt("-n2", older);
    check_interrupt("-n2", scratch_path("stopped/parts/"));
    CU_ASSERT_STRING_EQUAL(read_file(older), "older\n");
    CU_ASSERT_EQUAL(g_strv_length(files_in(scratch_path("stopped"), "")), 1);
}

static void a_pipe_gets_no_progress(void)
{
    g_autoptr(GString) seen = g_string_new(NULL);
    GPid pid = 0;
    int messages = -1;
    if (!EXPECT(g_spawn_async_with_pipes(NULL, command_for("-n1", scratch_path("unused.tsv")), NULL,
                                         G_SPAWN_DO_NOT_REAP_CHILD, NULL, NULL, &pid, NULL, NULL,
                                         &messages, NULL),
                "cannot start s2bsp"))
        return;
    EXPECT(!await(messages, NULL, seen, QUIET_MILLISECONDS) && !seen->len, "%s", seen->str);
    kill(pid, SIGTERM);
    waitpid(pid, NULL, 0);
    close(messages);
}

CU_TestInfo terminal_tests[] = {TEST(ctrl_c_ends_every_rank_and_leaves_no_output),
                                TEST(a_pipe_gets_no_progress), CU_TEST_INFO_NULL};
