#include "tests/support/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TIME_OUT_MILLISECONDS = 60000 };

static void become_foreground_job(void *path)
{
    setsid();
    int terminal = open(path, O_RDWR);
    ioctl(terminal, TIOCSCTTY, 0);
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        dup2(terminal, fd);
    signal(SIGINT, SIG_DFL);
}

Terminal terminal_start(char **words)
{
    g_auto(GStrv) environment =
        g_environ_setenv(g_environ_setenv(g_get_environ(), "TERM", "xterm", TRUE), "XDG_STATE_HOME",
                         scratch_path("state"), TRUE);
    Terminal terminal = {0, posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC), g_string_new(NULL)};
    if (terminal.fd < 0 || unlockpt(terminal.fd) != 0 ||
        ioctl(terminal.fd, TIOCSWINSZ, &(struct winsize){.ws_row = 20, .ws_col = 60}) != 0 ||
        !g_spawn_async(NULL, words, environment, G_SPAWN_DO_NOT_REAP_CHILD, become_foreground_job,
                       ptsname(terminal.fd), &terminal.process, NULL))
        g_error("cannot start %s on a terminal: %s", *words, g_strerror(errno));
    return terminal;
}

bool await_text(int fd, const char *wanted, GString *seen, int milliseconds)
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

int terminal_finish(Terminal *terminal, const char **rest)
{
    int status = 0;
    if (!EXPECT(await_text(terminal->fd, NULL, terminal->seen, TIME_OUT_MILLISECONDS),
                "no end after: %s", terminal->seen->str))
        kill(terminal->process, SIGKILL);
    waitpid(terminal->process, &status, 0);
    close(terminal->fd);
    *rest = keep(g_string_free(terminal->seen, FALSE));
    return status;
}

void terminal_type(const Terminal *terminal, const char *keys)
{
    CU_ASSERT(write(terminal->fd, keys, strlen(keys)) == (ssize_t)strlen(keys));
}

const char *terminal_await(Terminal *terminal, const char *wanted)
{
    GString *seen = terminal->seen;
    if (!EXPECT(await_text(terminal->fd, wanted, seen, TIME_OUT_MILLISECONDS), "no '%s' in: %s",
                wanted, seen->str))
        return "";
    int length = (int)(strstr(seen->str, wanted) + strlen(wanted) - seen->str);
    const char *taken = text("%.*s", length, seen->str);
    g_string_erase(seen, 0, length);
    return taken;
}
