#include "vertex_rt/io/parts.h"

#include "bsp/world.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/hints.h"
#include "vertex_rt/io/scratch.h"
#include "vertex_rt/s2bsp.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SUCCESS_NAME "_SUCCESS"

struct Parts {
    const char *path;
    char *destination, *temporary, *name;
    Sink *sink;
};

bool is_parts_path(const char *path)
{
    return g_str_has_suffix(path, "/") || g_file_test(path, G_FILE_TEST_IS_DIR);
}

static bool is_part_name(const char *name)
{
    return g_str_equal(name, SUCCESS_NAME) ||
           g_regex_match_simple("^part-[0-9]{5,}\\.(tsv|csv|jsonl?|parquet)(\\.gz|\\.zst)?$", name,
                                G_REGEX_RAW, 0);
}

static void check_replaceable(const Parts *parts)
{
    g_autoptr(GDir) older = g_dir_open(parts->destination, 0, NULL);
    if (g_file_test(parts->destination, G_FILE_TEST_EXISTS) &&
        (!older || access(parts->destination, W_OK) != 0))
        vrt_fail(parts->path, "cannot write it: %s", strerror(errno));
    for (const char *name; older && (name = g_dir_read_name(older));)
        if (!is_part_name(name))
            vrt_fail(parts->path,
                     "the folder holds '%s', which is no part file, so it is not replaced; name a "
                     "new folder",
                     name);
}

static char *part_name(const char *folder)
{
    g_autofree char *lower = g_ascii_strdown(folder, -1);
    return g_strdup_printf("part-%05d%s%s", bsp_rank(),
                           has_extension(folder, ".csv")                 ? ".csv"
                           : has_extension(folder, ".json")              ? ".json"
                           : has_extension(folder, ".jsonl")             ? ".jsonl"
                           : has_extension_among(folder, ".parquet .pq") ? ".parquet"
                                                                         : ".tsv",
                           g_str_has_suffix(lower, ".gz")    ? ".gz"
                           : g_str_has_suffix(lower, ".zst") ? ".zst"
                                                             : "");
}

Parts *parts_open(const char *path)
{
    Parts *parts = program_allocate(sizeof *parts);
    parts->path = path;
    parts->destination = sink_claim(path);
    parts->name = program_own(part_name(parts->destination), g_free);
    g_autofree char *beside = g_path_get_dirname(parts->destination);
    parts->temporary =
        g_strdup_printf("%s/.s2bsp-%" PRIx64, beside,
                        (uint64_t)bsp_reduce_one(
                            bsp_rank() ? 0 : (int64_t)getpid() << 32 | g_random_int(), BSP_SUM));
    program_own(parts->temporary, g_free);
    if (bsp_thread() == 0)
        scratch_add(g_strdup(parts->temporary));
    if (bsp_rank() == 0)
        check_replaceable(parts);
    parts->sink = sink_open_new(path, g_build_filename(parts->temporary, parts->name, NULL));
    return parts;
}

Sink *parts_sink(const Parts *parts)
{
    return parts->sink;
}

const char *parts_name(const Parts *parts)
{
    return parts->name;
}

static void remove_parts(const char *folder)
{
    g_autoptr(GDir) older = g_dir_open(folder, 0, NULL);
    for (const char *name; older && (name = g_dir_read_name(older));) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        if (is_part_name(name))
            unlink(path);
    }
    rmdir(folder);
}

/* Where the file system cannot exchange two folders, the older one is moved aside first. */
static bool replace(const Parts *parts, const char *aside)
{
    if (rename(parts->temporary, parts->destination) == 0)
        return true;
    if (renameat2(AT_FDCWD, parts->temporary, AT_FDCWD, parts->destination, RENAME_EXCHANGE) == 0)
        return true;
    return rename(parts->destination, aside) == 0 &&
           rename(parts->temporary, parts->destination) == 0;
}

static void check_all_arrived(const Parts *parts)
{
    g_autoptr(GDir) folder = g_dir_open(parts->temporary, 0, NULL);
    int count = 0;
    for (const char *name; folder && (name = g_dir_read_name(folder));)
        count += is_part_name(name);
    if (count != bsp_size())
        vrt_fail(parts->path,
                 "only %d of %d parts are there; all hosts must share the folder's file system",
                 count, bsp_size());
}

void parts_commit(const Parts *parts)
{
    g_autofree char *aside = g_strconcat(parts->temporary, "-older", NULL);
    char *success = g_build_filename(parts->temporary, SUCCESS_NAME, NULL);
    scratch_add(success);
    check_all_arrived(parts);
    check_replaceable(parts);
    int fd = open(success, O_CREAT | O_WRONLY | O_CLOEXEC, 0666);
    if (fd < 0 || close(fd) != 0 || !sink_sync_folder_of(success) || !replace(parts, aside) ||
        !sink_sync_folder_of(parts->destination))
        vrt_fail(parts->path, "cannot write it: %s", strerror(errno));
    remove_parts(parts->temporary);
    remove_parts(aside);
}
