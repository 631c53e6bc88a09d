/* Short commands that the launcher runs in silence, and ends if they take too long. */
#include "bsp/launcher.h"

#include <fcntl.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { POLL_MICROSECONDS = 5000 };

volatile sig_atomic_t launcher_signal;
const char *launcher_scratch;

static void lead_group(void *unused)
{
    (void)unused;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    setpgid(0, 0);
}

/* Copies of mpirun that share a temporary folder race to create and remove a folder in it. */
static char **own_environment(void)
{
    g_autofree char *folder =
        launcher_scratch ? g_build_filename(launcher_scratch, "XXXXXX", NULL) : NULL;
    return folder && g_mkdtemp(folder) ? g_environ_setenv(g_get_environ(), "TMPDIR", folder, TRUE)
                                       : NULL;
}

GPid errand_start(char **command, const char *input)
{
    int fd = input ? open(input, O_RDONLY | O_CLOEXEC) : -1;
    g_auto(GStrv) environment = own_environment();
    GPid errand = 0;
    g_spawn_async_with_fds(NULL, command, environment,
                           G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                               G_SPAWN_STDOUT_TO_DEV_NULL | G_SPAWN_STDERR_TO_DEV_NULL,
                           lead_group, NULL, &errand, fd, -1, -1, NULL);
    if (fd >= 0)
        close(fd);
    return errand;
}

gint64 errand_deadline(double seconds)
{
    return g_get_monotonic_time() + (gint64)(MIN(seconds, 1e6) * G_USEC_PER_SEC);
}

bool errand_succeeds(GPid errand, gint64 deadline)
{
    int status = 0;
    while (errand && waitpid(errand, &status, WNOHANG) == 0) {
        if (launcher_signal || g_get_monotonic_time() > deadline)
            kill(-errand, SIGKILL);
        g_usleep(POLL_MICROSECONDS);
    }
    return errand && status == 0;
}
