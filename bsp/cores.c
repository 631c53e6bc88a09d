/* How many cores this process can keep busy: those that it may run on, unless a control group, as
 * in a container, gives it the time of fewer. */
#include "bsp/launch.h"

#include <glib.h>
#include <math.h>
#include <sched.h>
#include <string.h>

/* The file's number at `place`, or 0 if it has none there. */
static double number_in(const char *folder, const char *name, guint place)
{
    g_autofree char *path = g_build_filename(folder, name, NULL), *text = NULL;
    g_auto(GStrv) words =
        g_file_get_contents(path, &text, NULL, NULL) ? g_strsplit(text, " ", 0) : NULL;
    return words && g_strv_length(words) > place ? g_ascii_strtod(words[place], NULL) : 0;
}

/* Version 2 writes "150000 100000" for one and a half cores. Version 1 has a file for each. */
static double quota_of(const char *group)
{
    double time = MAX(number_in(group, "cpu.max", 0), number_in(group, "cpu.cfs_quota_us", 0)),
           period = MAX(number_in(group, "cpu.max", 1), number_in(group, "cpu.cfs_period_us", 0));
    return time > 0 && period > 0 ? time / period : INFINITY;
}

/* A group is bound by those above it too. A container often sees only the top of its own. */
static double least_quota(const char *mount, const char *path)
{
    g_autofree char *group = g_build_filename(mount, path, NULL);
    double least = quota_of(mount);
    for (; strlen(group) > strlen(mount); *strrchr(group, '/') = '\0')
        least = MIN(least, quota_of(group));
    return least;
}

double bsp_core_quota(const char *memberships, const char *root)
{
    g_auto(GStrv) lines = g_strsplit(memberships, "\n", 0);
    double least = INFINITY;
    for (char **line = lines; *line; line++) {
        g_auto(GStrv) fields = g_strsplit(*line, ":", 3); /* a number, controllers and a path */
        if (g_strv_length(fields) < 3)
            continue;
        g_auto(GStrv) controllers = g_strsplit(fields[1], ",", 0);
        g_autofree char *mount = g_build_filename(root, *controllers ? "cpu" : NULL, NULL);
        if (!*controllers || g_strv_contains((const char *const *)controllers, "cpu"))
            least = MIN(least, least_quota(mount, fields[2]));
    }
    return least;
}

int bsp_core_count(void)
{
    cpu_set_t allowed;
    g_autofree char *memberships = NULL;
    int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed)
                                                                    : (int)g_get_num_processors();
    if (!g_file_get_contents("/proc/self/cgroup", &memberships, NULL, NULL))
        return cores;
    return (int)CLAMP(ceil(bsp_core_quota(memberships, "/sys/fs/cgroup")), 1, cores);
}
