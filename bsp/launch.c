/* The launching process stays as a supervisor. It copies the job's standard output, because mpirun
 * ignores a failed write; explains an ending that no rank could report; and starts the job again.
 */
#include "bsp/launcher.h"
#include "bsp/watch.h"

#include <errno.h>
#include <ftw.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

/* mpirun waits for a silent host much longer than the ranks do. */
enum { TICK_MILLISECONDS = 500, GRACE_TICKS = 4, STUCK_TICKS = 6, START_TICKS = 60 };

typedef struct {
    BspLaunch launch;
    FILE *results; /* standard output, or where it waits until an attempt has succeeded */
    char *executable;
    GPid child;
    int status, write_failure; /* as waitpid() gives it, and an errno */
    Remarks remarks;
    bool had_ranks;
    int quiet_ticks, stuck_ticks;
} Attempt;

bool bsp_is_supervised(void)
{
    return getenv("S2BSP_LAUNCHER") != NULL;
}

bool bsp_is_restart(void)
{
    return getenv("S2BSP_RESTARTED") != NULL;
}

char *bsp_path_for_rank(const char *path)
{
    if (bsp_is_supervised() && g_str_has_prefix(path, "/dev/fd/"))
        return g_strconcat("/proc/", getenv("S2BSP_LAUNCHER"), path + strlen("/dev"), NULL);
    char *copy = shipping_find_input(path);
    return copy ? copy : g_strdup(path);
}

static volatile sig_atomic_t is_impatient;

static void note_signal(int signal_number)
{
    // NOLINTNEXTLINE(bugprone-signal-handler): it only reads the clock, which is safe here
    is_impatient |= signal_number == SIGINT && bsp_is_second_interrupt();
    if (launcher_signal != SIGINT)
        launcher_signal = signal_number;
}

static bool is_stopping_gently(const Attempt *attempt)
{
    return launcher_signal && launcher_signal != SIGPIPE && attempt->launch.stops_gently &&
           !is_impatient;
}

/* A job with files to write outlasts the reader of its standard output. */
static bool has_lost_its_output(const Attempt *attempt)
{
    return attempt->write_failure &&
           !(attempt->write_failure == EPIPE && attempt->launch.writes_files);
}

/* A signal for the whole process group would make mpirun kill the ranks at once. */
static void set_up_child(void *launch)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
    if (((const BspLaunch *)launch)->stops_gently && !isatty(STDIN_FILENO))
        setpgid(0, 0);
}

static bool spawn(Attempt *attempt, char *const *arguments, int pipes[2])
{
    g_auto(GStrv) command = mpirun_command(attempt->launch, attempt->executable, arguments);
    g_autoptr(GError) error = NULL;
    GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                        (attempt->launch.pass_stdin ? G_SPAWN_CHILD_INHERITS_STDIN : 0);
    if (g_spawn_async_with_pipes(NULL, command, NULL, flags, set_up_child, &attempt->launch,
                                 &attempt->child, NULL, &pipes[0], &pipes[1], &error))
        return true;
    fprintf(stderr,
            "s2bsp: error: %s; on Debian, install openmpi-bin, or use threads alone with -n 1 "
            "-t THREADS\n",
            error->code == G_SPAWN_ERROR_NOENT ? "found no mpirun" : error->message);
    return false;
}

/* Returns false at the end of the stream. */
static bool copy_some(Attempt *attempt, int from, bool is_results)
{
    char block[1 << 16];
    ssize_t size = read(from, block, sizeof block);
    if (size > 0 && !is_results)
        remarks_add(&attempt->remarks, block, (size_t)size);
    else if (size > 0 && !attempt->write_failure &&
             (fwrite(block, 1, (size_t)size, attempt->results) < (size_t)size ||
              fflush(attempt->results)))
        attempt->write_failure = errno;
    return size > 0 || (size < 0 && errno == EINTR);
}

/* Called at every tick once the job should end. mpirun loses a signal that it should forward before
 * its ranks have started, so that one is repeated. */
static void urge_to_end(const Attempt *attempt, int *hard_ticks)
{
    bool direct = mpirun_is_needless(attempt->launch);
    if (is_stopping_gently(attempt) && !attempt->remarks.is_silence)
        kill(attempt->child, SIGUSR1);
    else if (++*hard_ticks == 1 || *hard_ticks > GRACE_TICKS)
        kill(attempt->child, *hard_ticks > 1 || (direct && is_impatient) ? SIGKILL
                             : direct                                    ? SIGINT
                                                                         : SIGTERM);
}

/* mpirun can deadlock when a rank dies as it starts. It then reaps nothing, and says no more.
 * Called at each tick in which it has been quiet. */
static void end_if_stuck(Attempt *attempt)
{
    if (mpirun_is_needless(attempt->launch))
        return;
    g_autoptr(GArray) ranks = children_of(attempt->child);
    bool stuck = attempt->remarks.loss ||
                 (attempt->had_ranks && !ranks->len && !bsp_may_span_hosts(attempt->launch));
    attempt->had_ranks |= ranks->len > 0 || ++attempt->quiet_ticks > START_TICKS;
    for (guint i = 0; i < ranks->len; i++)
        stuck |= is_unreaped(g_array_index(ranks, GPid, i));
    attempt->stuck_ticks = stuck ? attempt->stuck_ticks + 1 : 0;
    if (attempt->stuck_ticks < STUCK_TICKS)
        return;
    if (!attempt->remarks.loss)
        attempt->remarks.loss = g_strdup("a rank has ended, and mpirun has not");
    kill(attempt->child, SIGKILL);
}

/* An ssh to a silent host can outlive mpirun and hold its pipes open. */
static void follow(Attempt *attempt, const int pipes[2])
{
    struct pollfd streams[] = {{pipes[0], POLLIN, 0}, {pipes[1], POLLIN, 0}};
    gint64 next_tick = 0;
    int hard_ticks = 0;
    for (bool running = true; running || streams[0].fd >= 0 || streams[1].fd >= 0;) {
        bool open = streams[0].fd >= 0 || streams[1].fd >= 0;
        int ready = poll(streams, 2, !running ? 0 : open ? TICK_MILLISECONDS : 1);
        if (ready == 0 && !running)
            break;
        if (ready == 0 && open)
            end_if_stuck(attempt);
        for (int i = 0; i < 2 && ready > 0; i++)
            if (streams[i].revents && !copy_some(attempt, pipes[i], i == 0))
                streams[i].fd = -1;
        running = running && waitpid(attempt->child, &attempt->status, WNOHANG) == 0;
        if (running &&
            (launcher_signal || has_lost_its_output(attempt) || attempt->remarks.is_silence) &&
            g_get_monotonic_time() >= next_tick) {
            urge_to_end(attempt, &hard_ticks);
            next_tick = g_get_monotonic_time() + TICK_MILLISECONDS * 1000;
        }
    }
    close(pipes[0]);
    close(pipes[1]);
    remarks_end(&attempt->remarks);
}

static int exit_code(const Attempt *attempt)
{
    int status = attempt->status;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

/* Why a job failed that has not said so itself, or NULL. */
static char *cause_of_loss(const Attempt *attempt)
{
    int code = exit_code(attempt);
    if (!code || launcher_signal || has_lost_its_output(attempt) || attempt->remarks.has_error)
        return NULL;
    if (attempt->remarks.loss)
        return g_strdup(attempt->remarks.loss);
    if (code > 128 && code < 128 + NSIG && mpirun_is_needless(attempt->launch))
        return remarks_on_signal("rank 0", code - 128);
    return g_strdup_printf("%s failed with status %d",
                           mpirun_is_needless(attempt->launch) ? "rank 0" : "mpirun", code);
}

static int release_results(FILE *results)
{
    char block[1 << 16];
    rewind(results);
    for (size_t size; (size = fread(block, 1, sizeof block, results)) > 0;)
        if (fwrite(block, 1, size, stdout) < size)
            return errno;
    return fflush(stdout) ? errno : 0;
}

static int conclude(Attempt *attempt)
{
    int code = exit_code(attempt);
    if (!code && !attempt->write_failure && attempt->results != stdout)
        attempt->write_failure = release_results(attempt->results);
    if (attempt->write_failure == EPIPE)
        launcher_signal = attempt->remarks.has_error ? launcher_signal : SIGPIPE;
    else if (attempt->write_failure)
        fprintf(stderr, "s2bsp: error: cannot write standard output: %s\n",
                strerror(attempt->write_failure));
    else if (!code && (attempt->launch.hosts || attempt->launch.hostfile) && !launcher_signal)
        fputs(attempt->remarks.held->str, stderr); /* Open MPI's warnings about the network */
    if (is_stopping_gently(attempt) && (attempt->remarks.has_error || !code))
        launcher_signal = 0;
    return attempt->write_failure || code > 2 ? 1 : code;
}

/* Says what was lost, and returns whether to start again, on the hosts that still answer. */
static bool recover(const Attempt *attempt, const char *cause, BspLaunch *launch)
{
    bool any_left = true, again = launch->restarts-- > 0, known = attempt->remarks.loss;
    g_autofree char *silent =
        !launcher_signal && (again || !known) ? hosts_drop_silent(launch, &any_left) : NULL;
    again &= any_left && !launcher_signal;
    if (!known && !silent && !again)
        fputs(attempt->remarks.held->str, stderr);
    fprintf(stderr, "s2bsp: %s: %s%s", again ? "note" : "error",
            known || !silent ? cause : "cannot reach ", known || !silent ? "" : silent);
    if (again)
        fprintf(stderr, "; restarting%s%s", silent ? " without " : "", silent ? silent : "");
    fputc('\n', stderr);
    return again;
}

/* Returns the exit status, or -1 to try again. */
static int try_once(BspLaunch *launch, char *const *arguments)
{
    FILE *spool = launch->restarts ? tmpfile() : NULL;
    if (launch->restarts && !spool) {
        fprintf(stderr, "s2bsp: error: cannot make a temporary file: %s\n", strerror(errno));
        return 1;
    }
    g_autofree char *copy = NULL, *inputs = NULL, *cause = NULL,
                    *mpirun = g_find_program_in_path("mpirun");
    g_autoptr(GArray) earlier = children_of(getpid());
    g_autofree char *executable = mpirun ? shipping_deliver(*launch, &copy) : own_executable();
    Attempt attempt = {*launch, spool ? spool : stdout, executable, .remarks = remarks_new()};
    int pipes[2], status = 1;
    if (!executable && !launcher_signal) {
        cause = g_strdup("cannot copy the program to each host; S2BSP_HOST_FOLDER can name "
                         "another folder than /tmp");
    } else if (mpirun && !shipping_deliver_inputs(*launch, &inputs) && !launcher_signal) {
        cause = g_strdup("cannot copy the inputs that only this host has to the first host; that "
                         "needs tar on both, and room in /tmp or in S2BSP_HOST_FOLDER");
    } else if (!launcher_signal && spawn(&attempt, arguments, pipes)) {
        follow(&attempt, pipes);
        cause = cause_of_loss(&attempt);
        status = cause ? 1 : conclude(&attempt);
    }
    if (status)
        end_orphans(earlier);
    if (inputs)
        shipping_remove_inputs(*launch, inputs);
    if (cause && recover(&attempt, cause, launch))
        status = -1;
    if (copy)
        shipping_remove(*launch, copy);
    if (spool)
        fclose(spool);
    remarks_free(&attempt.remarks);
    return status;
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *place)
{
    (void)info, (void)kind, (void)place;
    remove(path);
    return 0;
}

int bsp_launch(BspLaunch launch, char *const *arguments)
{
    if (launch.hostfile && access(launch.hostfile, R_OK) != 0) {
        fprintf(stderr, "%s: error: cannot read it: %s\n", launch.hostfile, strerror(errno));
        return 1;
    }
    g_autofree char *pid = g_strdup_printf("%d", getpid());
    g_autofree char *scratch = g_dir_make_tmp("s2bsp-XXXXXX", NULL);
    int status;
    launcher_scratch = scratch;
    g_setenv("S2BSP_LAUNCHER", pid, TRUE);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    signal(SIGINT, note_signal);
    signal(SIGTERM, note_signal);
    signal(SIGPIPE, SIG_IGN);
    mpirun_configure(launch);
    while ((status = try_once(&launch, arguments)) < 0)
        g_setenv("S2BSP_RESTARTED", "1", TRUE);
    if (scratch)
        nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    if (launcher_signal) {
        signal(launcher_signal, SIG_DFL);
        raise(launcher_signal);
    }
    return status;
}
