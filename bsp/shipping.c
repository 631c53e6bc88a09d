/* Gives every host the executable, through mpirun's standard input. In Open MPI 4.1, neither
 * --preload-binary nor --stdin all works, so each host gets an mpirun of its own.
 *
 * Inputs that only the launching host has go to the first host in the same way, as one archive.
 * Each is named there by a digest of the path that the user gave. */
#include "bsp/launcher.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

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

static char *new_folder_name(const char *purpose)
{
    const char *above = g_getenv("S2BSP_HOST_FOLDER");
    return g_strdup_printf("%s/s2bsp-%s-%08x%08x", above ? above : "/tmp", purpose, g_random_int(),
                           g_random_int());
}

static void clean_up(BspLaunch launch, const char *const *words)
{
    int pending = launcher_signal;
    launcher_signal = 0;
    launch.patience = MIN(launch.patience, CLEANING_SECONDS);
    hosts_all_run(launch, words, NULL);
    launcher_signal = pending ? pending : launcher_signal;
}

/* ---- The executable ---- */

char *shipping_deliver(BspLaunch launch, char **copy)
{
    g_autofree char *own = own_executable();
    if ((!launch.hosts && !launch.hostfile) || is_on_every_host(launch, own))
        return g_steal_pointer(&own);
    g_autofree char *folder = new_folder_name("program");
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
    g_autofree char *folder = g_path_get_dirname(copy);
    clean_up(launch, WORDS("rm", "-f", "-d", "--", copy, folder));
}

/* ---- Inputs ---- */

/* Where the copy of the first `length` bytes of `path` is in `folder`. */
static char *copy_of(const char *folder, const char *path, size_t length)
{
    while (length > 1 && path[length - 1] == '/')
        length--;
    g_autofree char *digest =
        g_compute_checksum_for_data(G_CHECKSUM_SHA256, (const guchar *)path, length);
    return g_build_filename(folder, digest, NULL);
}

/* The path may be that of a file in an input folder. */
char *shipping_find_input(const char *path)
{
    const char *folder = bsp_is_supervised() ? g_getenv("S2BSP_INPUT_COPIES") : NULL;
    for (size_t length = folder ? strlen(path) : 0; length > 0; length--) {
        if (path[length] && path[length] != '/')
            continue;
        g_autofree char *top = copy_of(folder, path, length),
                        *copy = g_strconcat(top, path + length, NULL);
        if (access(copy, F_OK) == 0)
            return g_steal_pointer(&copy);
    }
    return NULL;
}

/* Whether the host has `count` paths from `paths` on. */
static bool has_paths(BspLaunch host, const char *const *paths, guint count)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_strv_builder_add_many(builder, "test", "-e", "/", NULL);
    for (guint i = 0; i < count; i++) {
        g_autofree char *plain = g_strconcat(*paths[i] == '/' ? "" : "./", paths[i], NULL);
        g_strv_builder_add_many(builder, "-a", "-e", plain, NULL);
    }
    g_auto(GStrv) words = g_strv_builder_end(builder);
    return hosts_all_run(host, (const char *const *)words, NULL);
}

/* Puts a link into `links` for each file or folder here that the host lacks. */
static bool link_lacking(BspLaunch host, const char *links)
{
    bool any = false;
    for (const char *const *path = host.inputs; *path; path++) {
        g_autofree char *real = realpath(*path, NULL), *link = copy_of(links, *path, strlen(*path));
        if (real && g_file_test(real, G_FILE_TEST_IS_REGULAR | G_FILE_TEST_IS_DIR) &&
            (!host.inputs[1] || !has_paths(host, path, 1)))
            any |= symlink(real, link) == 0;
    }
    return any;
}

static bool unpack_on(BspLaunch host, const char *links, const char *folder)
{
    GPid packer;
    int archive;
    if (!g_spawn_async_with_pipes(NULL, (char **)WORDS("tar", "-chf", "-", "-C", links, "."), NULL,
                                  G_SPAWN_SEARCH_PATH | G_SPAWN_DO_NOT_REAP_CHILD |
                                      G_SPAWN_STDERR_TO_DEV_NULL,
                                  NULL, NULL, &packer, NULL, &archive, NULL, NULL))
        return false;
    g_autofree char *stream = g_strdup_printf("/dev/fd/%d", archive);
    host.patience = INFINITY;
    bool unpacked = hosts_all_run(host, WORDS("tar", "-xof", "-", "-C", folder), stream);
    close(archive);
    return errand_succeeds(packer, errand_deadline(CLEANING_SECONDS)) && unpacked;
}

bool shipping_deliver_inputs(BspLaunch launch, char **folder)
{
    BspLaunch host = hosts_first(launch);
    g_unsetenv("S2BSP_INPUT_COPIES");
    if (!host.hosts || !launch.inputs || !*launch.inputs || hosts_include_this_one(launch) ||
        has_paths(host, launch.inputs, g_strv_length((char **)launch.inputs)))
        return true;
    g_autofree char *links =
        launcher_scratch ? g_build_filename(launcher_scratch, "XXXXXX", NULL) : NULL;
    if (!links || !g_mkdtemp(links))
        return false;
    if (!link_lacking(host, links))
        return true;
    *folder = new_folder_name("inputs");
    g_setenv("S2BSP_INPUT_COPIES", *folder, TRUE);
    return make_private_folder(host, *folder) && unpack_on(host, links, *folder);
}

void shipping_remove_inputs(BspLaunch launch, const char *folder)
{
    clean_up(hosts_first(launch), WORDS("rm", "-r", "-f", "--", folder));
}
