/* The command line and the settings that mpirun is given. */
#include "bsp/launcher.h"
#include "bsp/world.h"

#include <mpi.h>
#include <stdlib.h>
#include <string.h>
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
bool bsp_may_span_hosts(BspLaunch launch)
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

/* Open MPI 5 starts ranks through PRRTE, which has settings of its own. The library says which is
 * installed, since an executable that was linked with 4 runs with 5 too. */
static bool uses_prrte(void)
{
    char version[MPI_MAX_LIBRARY_VERSION_STRING] = "";
    int length;
    MPI_Get_library_version(version, &length);
    return strtol(version + strcspn(version, "0123456789"), NULL, 10) >= 5;
}

static void configure_shared_memory(void)
{
    set_default("OMPI_MCA_pml", "ob1");
    set_default("OMPI_MCA_btl", uses_prrte() ? "self,sm" : "self,vader");
    /* A packet should go in one piece, and containers often forbid reading another process's
     * memory. */
    if (uses_prrte()) {
        set_default("OMPI_MCA_btl_sm_eager_limit", "32768");
        set_default("OMPI_MCA_smsc", "^accelerator,cma,knem,xpmem");
    } else {
        set_default("OMPI_MCA_btl_vader_eager_limit", "32768");
        set_default("OMPI_MCA_btl_vader_single_copy_mechanism", "none");
        set_default("OMPI_MCA_plm", "isolated"); /* one host needs no ssh */
    }
    /* Looking for network cards and graphics cards would be a third of the start. */
    set_default("HWLOC_COMPONENTS", "-linuxio");
    set_default("HWLOC_PLUGINS_BLACKLIST", "hwloc_gl,hwloc_opencl,hwloc_pci,hwloc_xml_libxml");
    /* Jobs that share a session folder race to create and remove it. */
    if (launcher_scratch)
        set_default(uses_prrte() ? "PRTE_MCA_prte_tmpdir_base" : "OMPI_MCA_orte_tmpdir_base",
                    launcher_scratch);
}

void mpirun_configure(BspLaunch launch)
{
    set_default("OMPI_ALLOW_RUN_AS_ROOT", "1");
    set_default("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
    if (uses_prrte()) {
        set_default("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe");
        set_default("PRTE_MCA_hwloc_default_binding_policy", "none");
    } else {
        set_default("OMPI_MCA_rmaps_base_oversubscribe", "1");
        set_default("OMPI_MCA_hwloc_base_binding_policy", "none");
        set_default("OMPI_MCA_odls_base_sigkill_timeout", "0");
    }
    if (!bsp_may_span_hosts(launch) && !user_chooses_transport())
        configure_shared_memory();
}

bool mpirun_is_needless(BspLaunch launch)
{
    return launch.ranks == 1 && !launch.hosts && !launch.hostfile;
}

/* A file that has been deleted or replaced since this process started can still be run. */
char *own_executable(void)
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

static void add_mpirun(GStrvBuilder *command, BspLaunch launch)
{
    g_strv_builder_add(command, "mpirun");
    add_option(command, "--host", launch.hosts);
    add_option(command, "--hostfile", launch.hostfile);
}

/* Left to choose, hosts that are alike get one rank each, with a thread per slot, and mpirun fills
 * other hosts with a rank per slot. Returns the ranks per host, or 0. See bsp_chosen_threads(). */
static int share_out_slots(BspLaunch launch)
{
    int slots = launch.ranks ? -1 : hosts_slots(launch);
    g_autofree char *threads = g_strdup_printf("%d", slots < 0 ? 1 : MIN(slots, BSP_MAX_THREADS));
    g_setenv("S2BSP_HOST_THREADS", threads, TRUE);
    return slots < 0 || (!slots && launch.threads) ? 0
           : launch.threads                        ? MAX(slots / launch.threads, 1)
                                                   : 1;
}

char **mpirun_command(BspLaunch launch, const char *executable, char *const *arguments)
{
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    int per_host = share_out_slots(launch);
    g_autofree char *ranks = g_strdup_printf("%d", per_host ? per_host : launch.ranks);
    g_auto(GStrv) variables = g_listenv();
    if (!mpirun_is_needless(launch)) {
        add_mpirun(command, launch);
        add_option(command, per_host ? "-N" : "-n", per_host || launch.ranks ? ranks : NULL);
        /* The line of progress has no end to wait for. */
        add_option(command, "--output", uses_prrte() ? ":raw" : NULL);
        for (char **name = variables; *name; name++)
            add_option(command, "-x", g_str_has_prefix(*name, "S2BSP_") ? *name : NULL);
    }
    g_strv_builder_add(command, executable);
    g_strv_builder_addv(command, (const char **)arguments);
    return g_strv_builder_end(command);
}

char **mpirun_on_each_host(BspLaunch launch, const char *const *words)
{
    g_autoptr(GStrvBuilder) command = g_strv_builder_new();
    add_mpirun(command, launch);
    g_strv_builder_add(command, "--pernode");
    g_strv_builder_addv(command, (const char **)words);
    return g_strv_builder_end(command);
}
