#include "tools/server/paths.h"

#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"

#include <sys/stat.h>
#include <unistd.h>

enum { DEEPEST_FOLDER = 16 };

const char *path_from_client(const char *path)
{
    static const char *const streams[] = {"-", "/dev/stdin", "/dev/stdout", "/dev/stderr", NULL};
    if (!*path)
        report_usage("the path is empty");
    if (g_strv_contains(streams, path))
        report_usage("a session cannot use '%s'; name a file", path);
    if (!g_str_has_prefix(path, "/dev/fd/"))
        return path;
    return program_own(g_strdup_printf("/proc/%d%s", getppid(), path + strlen("/dev")), g_free);
}

/* A sum, so that the order of a folder's files does not matter. */
static bool add_marks(const char *path, int depth, uint64_t *sum)
{
    struct stat info;
    if (stat(path, &info) != 0 || !(S_ISREG(info.st_mode) || S_ISDIR(info.st_mode)))
        return false;
    int64_t marks[] = {(int64_t)info.st_ino, info.st_size, info.st_mtim.tv_sec,
                       info.st_mtim.tv_nsec};
    uint64_t hash = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
        hash = (hash ^ (uint64_t)marks[i]) * 0x9e3779b97f4a7c15U;
    *sum += hash;
    g_autoptr(GDir) folder = depth < DEEPEST_FOLDER ? g_dir_open(path, 0, NULL) : NULL;
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *part = g_build_filename(path, name, NULL);
        add_marks(part, depth + 1, sum);
    }
    return true;
}

char *path_stamp(const char *path)
{
    uint64_t sum = 0;
    return add_marks(path, 0, &sum) ? g_strdup_printf("%" G_GINT64_MODIFIER "x", sum) : NULL;
}
