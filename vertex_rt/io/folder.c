#include "vertex_rt/io/folder.h"

#include "bsp/launch.h"
#include "vertex_rt/base/shard.h"

enum { DEEPEST_PARTITION = 16 };

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(char *const *)a, *(char *const *)b);
}

/* Hadoop and Giraph leave files such as _SUCCESS and .part-0.crc beside the parts. Spark names the
 * columns of a file without a header _c0 and so on, and may partition by those. */
static GPtrArray *names_in(const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *reachable = bsp_path_for_rank(path);
    g_autoptr(GDir) folder = g_dir_open(reachable, 0, &error);
    if (!folder)
        vrt_fail(path, "%s", error->message);
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (const char *name; (name = g_dir_read_name(folder));)
        if (name[0] != '.' && (name[0] != '_' || strchr(name, '=')))
            g_ptr_array_add(names, g_strdup(name));
    g_ptr_array_sort(names, compare_names);
    return names;
}

static char *unescaped(const char *start, const char *end)
{
    char *text = g_uri_unescape_segment(start, end, NULL);
    return text ? text : g_strndup(start, (size_t)(end - start));
}

static char **with_partition(char **outer, const char *name)
{
    g_autoptr(GStrvBuilder) all = g_strv_builder_new();
    const char *equals = strchr(name, '=');
    g_autofree char *key = unescaped(name, equals),
                    *value = unescaped(equals + 1, name + strlen(name));
    if (outer)
        g_strv_builder_addv(all, (const char **)outer);
    g_strv_builder_add_many(all, key, g_str_equal(value, "__HIVE_DEFAULT_PARTITION__") ? "" : value,
                            NULL);
    return program_own(g_strv_builder_end(all), (GDestroyNotify)g_strfreev);
}

void folder_add_parts(GArray *inputs, Input folder)
{
    g_autoptr(GPtrArray) names = names_in(folder.path);
    if (folder.partitions && g_strv_length(folder.partitions) > 2 * DEEPEST_PARTITION)
        vrt_fail(folder.path, "the folders are nested deeper than the limit of %d",
                 DEEPEST_PARTITION);
    for (guint i = 0; i < names->len; i++) {
        Input part = folder;
        part.path = program_own(g_build_filename(folder.path, names->pdata[i], NULL), g_free);
        if (!input_is_folder(part.path)) {
            g_array_append_val(inputs, part);
            continue;
        }
        if (!strchr(names->pdata[i], '='))
            vrt_fail(part.path,
                     "a folder of parts can hold only folders named KEY=VALUE; to read this one, "
                     "give it with an -i of its own");
        part.partitions = with_partition(folder.partitions, names->pdata[i]);
        folder_add_parts(inputs, part);
    }
}
