/* The launching process stays as a supervisor. It copies the job's standard output, because mpirun
 * ignores a failed write, and it explains an ending that no rank could report. */
#include "bsp/launch.h"

#include <errno.h>
#include <ftw.h>
#include <glib.h>
#include <sched.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile sig_atomic_t mpirun_pid, caught_signal;

int bsp_core_count(void)
{
    cpu_set_t cores;
    if (sched_getaffinity(0, sizeof cores, &cores) != 0)
        return (int)g_get_num_processors();
    return CPU_COUNT(&cores);
}

static void set_default(const char *name, const char *value)
{
    g_setenv(name, value, FALSE);
}

/* Inside a batch allocation mpirun spans hosts, and a user's own settings always win. */
static bool may_choose_transport(void)
{
    g_autofree char *file = g_build_filename(g_get_home_dir(), ".openmpi", "mca-params.conf", NULL);
    const char *signs[] = {"OMPI_MCA_pml", "OMPI_MCA_btl", "OMPI_MCA_mtl", "SLURM_JOB_ID",
                           "PBS_JOBID",    "LSB_JOBID",    "PE_HOSTFILE"};
    for (size_t i = 0; i < G_N_ELEMENTS(signs); i++)
        if (getenv(signs[i]))
            return false;
    return !g_file_test(file, G_FILE_TEST_EXISTS);
}

static void configure_open_mpi(const char *scratch, bool on_hosts)
{
    set_default("OMPI_ALLOW_RUN_AS_ROOT", "1");
    set_default("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
    set_default("OMPI_MCA_rmaps_base_oversubscribe", "1");
    set_default("OMPI_MCA_hwloc_base_binding_policy", "none");
    /* Only mpirun can say why it cannot reach a host. */
    if (!on_hosts)
        set_default("OMPI_MCA_orte_execute_quiet", "1");
    set_default("OMPI_MCA_odls_base_sigkill_timeout", "0");
    if (on_hosts || !may_choose_transport())
        return;
    set_default("OMPI_MCA_pml", "ob1");
    set_default("OMPI_MCA_btl", "self,vader");
    /* One host needs no ssh, and containers often forbid reading another process's memory. */
    set_default("OMPI_MCA_plm", "isolated");
    set_default("OMPI_MCA_btl_vader_single_copy_mechanism", "none");
    set_default("OMPI_MCA_btl_vader_eager_limit", "32768");
    /* Jobs that share a session folder race to create and remove it. */
    if (scratch)
        set_default("OMPI_MCA_orte_tmpdir_base", scratch);
}

static void stop_job(int signal_number)
{
    if (!caught_signal && mpirun_pid > 0)
        kill(mpirun_pid, SIGTERM);
    caught_signal = signal_number;
}

static void die_with_parent(void *unused)
{
    (void)unused;
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

/* A file that has been deleted or replaced since this process started can still be run. */
static char *own_executable(void)
{
    char *path = g_file_read_link("/proc/self/exe", NULL);
    if (path && access(path, X_OK) == 0)
        return path;
    g_free(path);
    return g_strdup_printf("/proc/%d/exe", getpid());
}

static void add_option(GPtrArray *command, const char *option, const char *value)
{
    if (!value)
        return;
    g_ptr_array_add(command, g_strdup(option));
    g_ptr_array_add(command, g_strdup(value));
}

static bool spawn_mpirun(BspLaunch launch, char *const *arguments, int *output)
{
    g_autoptr(GPtrArray) command = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autofree char *ranks = launch.ranks ? g_strdup_printf("%d", launch.ranks) : NULL;
    GPid pid;
    g_ptr_array_add(command, g_strdup("mpirun"));
    add_option(command, "-n", ranks);
    add_option(command, "--host", launch.hosts);
    add_option(command, "--hostfile", launch.hostfile);
    g_ptr_array_add(command, own_executable());
    for (; *arguments; arguments++)
        g_ptr_array_add(command, g_strdup(*arguments));
    g_ptr_array_add(command, NULL);
    GSpawnFlags flags = G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                        (launch.pass_stdin ? G_SPAWN_CHILD_INHERITS_STDIN : 0);
    if (!g_spawn_async_with_pipes(NULL, (char **)command->pdata, NULL, flags, die_with_parent, NULL,
                                  &pid, NULL, output, NULL, &error)) {
        fprintf(stderr,
                "s2bsp: error: %s; on Debian, install openmpi-bin, or use threads alone with -n 1 "
                "-t THREADS\n",
                error->code == G_SPAWN_ERROR_NOENT ? "found no mpirun" : error->message);
        return false;
    }
    mpirun_pid = pid;
    return true;
}

/* Returns 0, or the errno of a failed write. Reads to the end either way. */
static int copy_output(int from)
{
    char block[1 << 16];
    int failure = 0;
    for (ssize_t size; (size = read(from, block, sizeof block)) > 0;)
        if (!failure && (fwrite(block, 1, (size_t)size, stdout) < (size_t)size || fflush(stdout))) {
            failure = errno;
            stop_job(failure == EPIPE ? SIGPIPE : 0);
        }
    close(from);
    return failure;
}

/* Ctrl-C reaches mpirun both from the terminal and from here, and on a second signal it leaves
 * without ending its ranks. They then become this process's children. */
static void end_orphaned_ranks(void)
{
    g_autofree char *list = g_strdup_printf("/proc/self/task/%d/children", getpid()),
                    *children = NULL;
    g_autofree char *own = g_file_read_link("/proc/self/exe", NULL);
    g_file_get_contents(list, &children, NULL, NULL);
    char *at = children;
    for (pid_t child; at && (child = (pid_t)strtol(at, &at, 10)) > 0;) {
        g_autofree char *link = g_strdup_printf("/proc/%d/exe", child),
                        *executable = g_file_read_link(link, NULL);
        if (own && !g_strcmp0(executable, own) && kill(child, SIGKILL) == 0)
            waitpid(child, NULL, 0);
    }
}

static int supervise(int output)
{
    signal(SIGINT, stop_job);
    signal(SIGTERM, stop_job);
    signal(SIGPIPE, SIG_IGN);
    int failure = copy_output(output), status = 0;
    waitpid(mpirun_pid, &status, 0);
    end_orphaned_ranks();
    int code = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    if (caught_signal)
        return 1;
    if (failure)
        fprintf(stderr, "s2bsp: error: cannot write standard output: %s\n", g_strerror(failure));
    else if (code > 128 && code < 128 + NSIG)
        fprintf(stderr, "s2bsp: error: a rank was ended by a signal: %s\n",
                g_strsignal(code - 128));
    else if (code > 2)
        fprintf(stderr, "s2bsp: error: mpirun failed with status %d\n", code);
    return failure || code > 2 ? 1 : code;
}

static int remove_entry(const char *path, const struct stat *info, int kind, struct FTW *place)
{
    (void)info, (void)kind, (void)place;
    remove(path);
    return 0;
}

char *bsp_path_for_rank(const char *path)
{
    const char *launcher = getenv("S2BSP_LAUNCHER");
    if (launcher && g_str_has_prefix(path, "/dev/fd/"))
        return g_strconcat("/proc/", launcher, path + strlen("/dev"), NULL);
    return g_strdup(path);
}

int bsp_launch(BspLaunch launch, char *const *arguments)
{
    if (launch.hostfile && access(launch.hostfile, R_OK) != 0) {
        fprintf(stderr, "%s: error: cannot read it: %s\n", launch.hostfile, g_strerror(errno));
        return 1;
    }
    g_autofree char *pid = g_strdup_printf("%d", getpid());
    g_autofree char *scratch = g_dir_make_tmp("s2bsp-XXXXXX", NULL);
    int output;
    g_setenv("S2BSP_LAUNCHER", pid, TRUE);
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    configure_open_mpi(scratch, launch.hosts || launch.hostfile);
    int status = spawn_mpirun(launch, arguments, &output) ? supervise(output) : 1;
    if (scratch)
        nftw(scratch, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    if (caught_signal) {
        signal(caught_signal, SIG_DFL);
        raise(caught_signal);
    }
    return status;
}
