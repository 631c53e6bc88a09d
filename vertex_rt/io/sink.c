/* A file is written without a name where the file system allows it, so that even a killed job
 * leaves nothing behind, and otherwise under a temporary name beside its destination. */
#include "vertex_rt/io/sink.h"

#include "bsp/launch.h"
#include "bsp/world.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/packer.h"
#include "vertex_rt/io/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

struct Sink {
    const char *name;
    FILE *file; /* NULL once it is complete */
    Packer *packer;
    char *destination, *temporary; /* both NULL when writing directly, the first for a new file */
    bool unnamed, is_unread;       /* the second if it is a pipe whose reader has gone */
    struct Sink *next;
};

typedef struct Sinks {
    Sink *newest;
    GPtrArray *claimed; /* real paths */
} Sinks;

PROGRAM_PART(Sinks, sinks, .claimed = program_list())

static _Noreturn void fail_to_write(const Sink *sink)
{
    const char *cause = strerror(errno);
    if (bsp_launched())
        vrt_fail(sink->name, "cannot write it: %s (%s)", cause, bsp_who());
    vrt_fail(sink->name, "cannot write it: %s", cause);
}

static void check_written(Sink *sink, bool succeeded)
{
    bool has_files = false;
    for (const Sink *other = sinks()->newest; !succeeded && other; other = other->next)
        has_files |= other->temporary != NULL;
    sink->is_unread |= !succeeded && errno == EPIPE && has_files;
    if (!succeeded && !sink->is_unread)
        fail_to_write(sink);
}

/* Following links keeps a link to a file a link, and shows two spellings of one path. */
char *sink_claim(const char *path)
{
    char real[PATH_MAX];
    char *resolved = program_own(
        realpath(path, real) ? g_strdup(real) : g_canonicalize_filename(path, NULL), g_free);
    if (g_ptr_array_find_with_equal_func(sinks()->claimed, resolved, g_str_equal, NULL))
        report_usage("two outputs would be written to '%s'", path);
    g_ptr_array_add(sinks()->claimed, resolved);
    return resolved;
}

/* Any rank may be the first to need it. A failure shows when the file is made. */
static void make_folder_of_new(const Sink *sink)
{
    g_autofree char *folder = g_path_get_dirname(sink->temporary);
    if (!sink->destination)
        mkdir(folder, 0777);
}

/* `near` is an existing folder on the same file system. */
static int open_temporary(Sink *sink, char *path, const char *near)
{
    scratch_add(sink->temporary = path);
    signal(SIGPIPE, SIG_IGN);
    int fd = open(near, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    sink->unnamed = fd >= 0;
    if (sink->unnamed)
        return fd;
    make_folder_of_new(sink);
    return open(path, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
}

static int open_replacement(Sink *sink, const struct stat *older)
{
    sink->destination = sink_claim(sink->name);
    if (older && access(sink->destination, W_OK) != 0)
        return -1;
    g_autofree char *folder = g_path_get_dirname(sink->destination);
    int fd = open_temporary(
        sink, g_strdup_printf("%s/.s2bsp-%d-%08x", folder, getpid(), g_random_int()), folder);
    if (fd >= 0 && older)
        fchmod(fd, older->st_mode & 0777);
    return fd;
}

/* mpirun gives rank 0 a terminal, on which stdio would make a system call per line. */
static void buffer_stdout(void)
{
    static char buffer[1 << 16];
    static bool buffered;
    if (!buffered)
        setvbuf(stdout, buffer, _IOFBF, sizeof buffer);
    buffered = true;
}

/* A file that is not complete by now belongs to a program that has failed. */
static void destroy_sink(void *destroyed)
{
    Sink *sink = destroyed;
    if (sink->file && sink->file != stdout)
        fclose(sink->file);
    packer_free(sink->packer);
    g_free(sink);
}

static Sink *new_sink(const char *name, const char *path)
{
    Sink *sink = g_new(Sink, 1);
    *sink = (Sink){.name = name, .packer = packer_for(path), .next = sinks()->newest};
    return sinks()->newest = program_own(sink, destroy_sink);
}

static Sink *attach(Sink *sink, int fd)
{
    sink->file = fd < 0 ? NULL : fdopen(fd, "w");
    if (!sink->file)
        fail_to_write(sink);
    return sink;
}

Sink *sink_open_new(const char *name, char *path)
{
    Sink *sink = new_sink(name, path);
    g_autofree char *folder = g_path_get_dirname(path), *above = g_path_get_dirname(folder);
    return attach(sink, open_temporary(sink, path, above));
}

Sink *sink_open(const char *path)
{
    Sink *sink = new_sink(path, path);
    if (g_str_equal(path, "-") || g_str_equal(path, "/dev/stdout")) {
        sink->name = "standard output";
        sink->file = stdout;
        buffer_stdout();
        return sink;
    }
    g_autofree char *reachable = bsp_path_for_rank(path);
    struct stat older;
    bool exists = stat(reachable, &older) == 0;
    bool direct = exists && (!S_ISREG(older.st_mode) || g_str_has_prefix(path, "/dev/fd/") ||
                             g_str_equal(path, "/dev/stderr"));
    int fd = direct ? open(reachable, O_WRONLY | O_APPEND | O_CLOEXEC)
                    : open_replacement(sink, exists ? &older : NULL);
    return attach(sink, fd);
}

const char *sink_name(const Sink *sink)
{
    return sink->name;
}

bool sink_is_file(const Sink *sink)
{
    return sink->temporary != NULL;
}

void sink_write(Sink *sink, const char *bytes, size_t size)
{
    if (!sink->is_unread)
        check_written(sink, sink->packer ? packer_write(sink->packer, bytes, size, sink->file)
                                         : fwrite_unlocked(bytes, 1, size, sink->file) == size);
}

void sink_flush(Sink *sink)
{
    check_written(sink, fflush(sink->file) == 0);
}

void sink_make_executable(Sink *sink)
{
    mode_t mask = umask(0);
    umask(mask);
    if (sink->temporary && fchmod(fileno(sink->file), 0777 & ~mask) != 0)
        fail_to_write(sink);
}

/* Some file systems cannot sync, and say so with EINVAL. */
static bool is_synced(int fd)
{
    return fsync(fd) == 0 || errno == EINVAL || errno == ENOTSUP;
}

/* A folder that we may write to but not read cannot be synced either. */
bool sink_sync_folder_of(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    int fd = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    bool synced = fd < 0 || is_synced(fd);
    return (fd < 0 || close(fd) == 0) && synced;
}

static void complete(Sink *sink)
{
    g_autofree char *descriptor = g_strdup_printf("/proc/self/fd/%d", fileno(sink->file));
    check_written(sink, !sink->packer || packer_finish(sink->packer, sink->file));
    sink_flush(sink);
    check_written(sink, !sink->temporary || is_synced(fileno(sink->file)));
    if (sink->unnamed)
        make_folder_of_new(sink);
    if (sink->unnamed && sink->temporary &&
        linkat(AT_FDCWD, descriptor, AT_FDCWD, sink->temporary, AT_SYMLINK_FOLLOW) != 0)
        fail_to_write(sink);
    FILE *file = g_steal_pointer(&sink->file);
    check_written(sink, file == stdout || fclose(file) == 0);
}

void sink_complete_all(void)
{
    for (Sink *sink = sinks()->newest; sink; sink = sink->next)
        if (sink->file)
            complete(sink);
}

void sink_commit_all(void)
{
    sink_complete_all();
    for (Sink *sink = sinks()->newest; sink; sink = sink->next)
        if (sink->destination && (rename(sink->temporary, sink->destination) != 0 ||
                                  !sink_sync_folder_of(sink->destination)))
            fail_to_write(sink);
    for (const Sink *sink = sinks()->newest; sink; sink = sink->next)
        if (sink->is_unread && !bsp_launched()) {
            signal(SIGPIPE, SIG_DFL);
            raise(SIGPIPE);
        }
}
