/* The command line and the settings that mpirun is given. */
#include "bsp/launcher.h"

#include <stdlib.h>
#include <unistd.h>

static void set_default(const char *name, const char *value)
{
    g_setenv(name, value, FALSE);
}

static bool is_any_set(const char *const *variables)
{
    while (*variables && !getenv(*variables))
        variables++;
    return *variables != NULL;
}

/* Inside a batch allocation mpirun spans hosts by itself. */
static bool may_span_hosts(BspLaunch launch)
{
    return launch.hosts || launch.hostfile ||
           is_any_set((const char *const[]){"SLURM_JOB_ID", "PBS_JOBID", "LSB_JOBID", "PE_HOSTFILE",
                                            NULL});
}

static bool user_chooses_transport(void)
{
    g_autofree char *file = g_build_filename(g_get_home_dir(), ".openmpi", "mca-params.conf", NULL);
    return is_any_set(
               (const char *const[]){"OMPI_MCA_pml", "OMPI_MCA_btl", "OMPI_MCA_mtl", NULL}) ||
           g_file_test(file, G_FILE_TEST_EXISTS);
}

void mpirun_configure(BspLaunch launch, const char *scratch)
{
    set_default("OMPI_ALLOW_RUN_AS_ROOT", "1");
    set_default("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
    set_default("OMPI_MCA_rmaps_base_oversubscribe", "1");
    set_default("OMPI_MCA_hwloc_base_binding_policy", "none");
    set_default("OMPI_MCA_odls_base_sigkill_timeout", "0");
    if (may_span_hosts(launch)) {
        g_autofree char *folder = g_get_current_dir();
        g_setenv("S2BSP_FOLDER", folder, TRUE);
    }
    if (may_span_hosts(launch) || user_chooses_transport())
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

bool mpirun_is_needless(BspLaunch launch)
{
    return launch.ranks == 1 && !launch.hosts && !launch.hostfile;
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

static void add_option(GStrvBuilder *command, const char *option, const char *value)
{
    if (value)
        g_strv_builder_add_many(command, option, value, NULL);
}

/* mpirun copies the executable to each host, and starts it in a folder of its own there. */
static void add_shipping(GStrvBuilder *command)
{
    g_auto(GStrv) variables = g_listenv();
    g_strv_builder_add(command, "--preload-binary");
    for (char **name = variables; *name; name++)
        add_option(command, "-x", g_str_has_prefix(*name, "S2BSP_") ? *name : NULL);
}

char **mpirun_command(BspLaunch launch, char *const *arguments)
{
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    g_autofree char *ranks = launch.ranks ? g_strdup_printf("%d", launch.ranks) : NULL;
    g_autofree char *executable = own_executable();
    if (!mpirun_is_needless(launch)) {
        g_strv_builder_add(command, "mpirun");
        add_option(command, "-n", ranks);
        add_option(command, "--host", launch.hosts);
        add_option(command, "--hostfile", launch.hostfile);
        if (may_span_hosts(launch))
            add_shipping(command);
    }
    g_strv_builder_add(command, executable);
    g_strv_builder_addv(command, (const char **)arguments);
    return g_strv_builder_end(command);
}
