/* Gives every host the executable, through mpirun's standard input. In Open MPI 4.1, neither
 * --preload-binary nor --stdin all works, so each host gets an mpirun of its own. */
#include "bsp/launcher.h"

enum { CLEANING_SECONDS = 5 };

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static bool is_on_every_host(BspLaunch launch, const char *executable)
{
    g_auto(GStrv) command = mpirun_on_each_host(launch, WORDS("test", "-x", executable));
    return errand_succeeds(errand_start(command, NULL), errand_deadline(launch.patience));
}

/* A host that shares the folder with another finds it made already. It is then as private, since
 * nobody else knows its name in time to make it, or can make one that is ours. */
static bool make_private_folder(BspLaunch launch, const char *folder)
{
    return hosts_all_run(launch, WORDS("mkdir", "-m", "700", "--", folder), NULL) ||
           hosts_all_run(launch,
                         WORDS("test", "-d", folder, "-a", "-O", folder, "-a", "!", "-L", folder),
                         NULL);
}

char *shipping_deliver(BspLaunch launch, char **copy)
{
    g_autofree char *own = own_executable();
    if ((!launch.hosts && !launch.hostfile) || is_on_every_host(launch, own))
        return g_steal_pointer(&own);
    const char *above = g_getenv("S2BSP_HOST_FOLDER");
    g_autofree char *folder = g_strdup_printf("%s/s2bsp-program-%08x%08x", above ? above : "/tmp",
                                              g_random_int(), g_random_int());
    *copy = g_build_filename(folder, "program", NULL);
    /* Hosts that share the folder write the same bytes to the same places. */
    g_autofree char *target = g_strconcat("of=", *copy, NULL);
    return make_private_folder(launch, folder) &&
                   hosts_all_run(launch, WORDS("dd", target, "conv=notrunc", "bs=64K"), own) &&
                   hosts_all_run(launch, WORDS("chmod", "700", *copy), NULL)
               ? g_strdup(*copy)
               : NULL;
}

void shipping_remove(BspLaunch launch, const char *copy)
{
    int pending = launcher_signal;
    g_autofree char *folder = g_path_get_dirname(copy);
    launcher_signal = 0;
    launch.patience = MIN(launch.patience, CLEANING_SECONDS);
    hosts_all_run(launch, WORDS("rm", "-f", "-d", "--", copy, folder), NULL);
    launcher_signal = pending ? pending : launcher_signal;
}
