#include "vertex_rt/io/guard.h"

#include "bsp/launch.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/io/reader.h"

#include <inttypes.h>
#include <pthread.h>
#include <sys/stat.h>
#include <unistd.h>

/* Each is from a file's device and inode to the words that describe it. */
static GHashTable *sources, *outputs;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

/* Returns the words for the file among `others`, or NULL. */
static const char *enter(GHashTable **own, GHashTable *const *others, const struct stat *info,
                         const char *words)
{
    char *identity = g_strdup_printf("%ju %ju", (uintmax_t)info->st_dev, (uintmax_t)info->st_ino);
    pthread_mutex_lock(&lock);
    const char *other = *others ? g_hash_table_lookup(*others, identity) : NULL;
    if (!*own)
        *own = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    if (!g_hash_table_contains(*own, identity))
        g_hash_table_insert(*own, g_steal_pointer(&identity), g_strdup(words));
    pthread_mutex_unlock(&lock);
    g_free(identity);
    return other;
}

static _Noreturn void refuse(const char *output, const char *source)
{
    report_usage("%s would overwrite %s", output, source);
}

void guard_source(const char *path, const char *what)
{
    struct stat info;
    g_autofree char *reachable = path ? bsp_path_for_rank(path) : NULL;
    if (!path || (is_stdin(path) ? fstat(STDIN_FILENO, &info) : stat(reachable, &info)) != 0 ||
        !S_ISREG(info.st_mode))
        return;
    g_autofree char *words = g_strdup_printf("%s (%s)", what, input_name(path));
    const char *output = enter(&sources, &outputs, &info, words);
    if (output)
        refuse(output, words);
}

void guard_source_or_parts(const char *path, const char *what)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    guard_source(path, what);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *part = g_build_filename(path, name, NULL);
        if (!g_file_test(part, G_FILE_TEST_IS_SYMLINK) || !g_file_test(part, G_FILE_TEST_IS_DIR))
            guard_source_or_parts(part, what);
    }
}

void guard_forget(void)
{
    pthread_mutex_lock(&lock);
    g_clear_pointer(&sources, g_hash_table_unref);
    g_clear_pointer(&outputs, g_hash_table_unref);
    pthread_mutex_unlock(&lock);
}

static void guard_file(const char *path, const char *words)
{
    struct stat info;
    const char *source = stat(path, &info) == 0 && S_ISREG(info.st_mode)
                             ? enter(&outputs, &sources, &info, words)
                             : NULL;
    if (source)
        refuse(words, source);
}

void guard_output(const char *path, const char *flag)
{
    if (!path || g_str_equal(path, "-"))
        return;
    g_autofree char *words = g_strconcat(flag, g_str_has_suffix(flag, "=") ? "" : " ", path, NULL),
                    *reachable = bsp_path_for_rank(path);
    g_autoptr(GDir) folder = g_dir_open(reachable, 0, NULL);
    guard_file(reachable, words);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *part = g_build_filename(reachable, name, NULL);
        guard_file(part, words);
    }
}
