#include "translator/library.h"

#include <glib.h>
#include <string.h>

/* Each of s2bsp's executables is in a folder directly under the one that it is installed in. */
static char *library_folder(void)
{
    g_autofree char *self = g_file_read_link("/proc/self/exe", NULL);
    g_autofree char *bin = g_path_get_dirname(self ? self : "."), *root = g_path_get_dirname(bin);
    return g_build_filename(root, "share", "s2bsp", "library", NULL);
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

char **library_names(void)
{
    g_autofree char *path = library_folder();
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    GPtrArray *names = g_ptr_array_new();
    for (const char *file; folder && (file = g_dir_read_name(folder));)
        if (g_str_has_suffix(file, ".sl"))
            g_ptr_array_add(names, g_strndup(file, strlen(file) - strlen(".sl")));
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return (char **)g_ptr_array_free(names, FALSE);
}

char *library_path(const char *name)
{
    g_autofree char *folder = library_folder();
    g_auto(GStrv) names = library_names();
    return g_strv_contains((const char *const *)names, name)
               ? g_strdup_printf("%s/%s.sl", folder, name)
               : NULL;
}
