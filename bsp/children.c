/* What /proc says of the processes below the launcher. */
#include "bsp/launcher.h"

#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

/* Each thread lists its own. From 32 ranks on, mpirun starts them from further threads. */
GArray *children_of(GPid parent)
{
    g_autofree char *folder = g_strdup_printf("/proc/%d/task", parent);
    g_autoptr(GDir) threads = g_dir_open(folder, 0, NULL);
    GArray *children = g_array_new(FALSE, FALSE, sizeof(GPid));
    for (const char *thread; threads && (thread = g_dir_read_name(threads));) {
        g_autofree char *path = g_build_filename(folder, thread, "children", NULL), *list = NULL;
        g_file_get_contents(path, &list, NULL, NULL);
        char *at = list;
        for (GPid child; at && (child = (GPid)strtol(at, &at, 10)) > 0;)
            g_array_append_val(children, child);
    }
    return children;
}

bool is_unreaped(GPid process)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/stat", process), *status = NULL;
    const char *after_name =
        g_file_get_contents(path, &status, NULL, NULL) ? strrchr(status, ')') : NULL;
    return after_name && g_str_has_prefix(after_name, ") Z");
}

static bool is_among(const GArray *processes, GPid process)
{
    for (guint i = 0; i < processes->len; i++)
        if (g_array_index(processes, GPid, i) == process)
            return true;
    return false;
}

void end_orphans(const GArray *earlier)
{
    for (bool any = true; any;) {
        g_autoptr(GArray) children = children_of(getpid());
        any = false;
        for (guint i = 0; i < children->len; i++) {
            GPid child = g_array_index(children, GPid, i);
            if (!is_among(earlier, child) && kill(child, SIGKILL) == 0)
                any |= waitpid(child, NULL, 0) == child;
        }
    }
}
