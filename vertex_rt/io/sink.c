/* A file is written without a name where the file system allows it, so that even a killed job
 * leaves nothing behind, and otherwise under a temporary name beside its destination. */
#include "vertex_rt/io/sink.h"

#include "bsp/launch.h"
#include "vertex_rt/run/report.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

struct Sink {
    const char *name;
    FILE *file;
    char *destination, *temporary; /* both NULL when writing directly */
    bool unnamed;
    struct Sink *next;
};

static Sink *sinks;

static _Noreturn void fail_to_write(const Sink *sink)
{
    vrt_fail(sink->name, "cannot write it: %s", g_strerror(errno));
}

static void remove_temporaries(void)
{
    for (const Sink *sink = sinks; sink; sink = sink->next)
        if (sink->temporary)
            unlink(sink->temporary);
}

/* Following links keeps a link to a file a link, and shows two spellings of one path. */
static char *resolve(const char *path)
{
    char real[PATH_MAX];
    return realpath(path, real) ? g_strdup(real) : g_canonicalize_filename(path, NULL);
}

static int open_replacement(Sink *sink, const struct stat *older)
{
    sink->destination = resolve(sink->name);
    for (const Sink *other = sink->next; other; other = other->next)
        if (!g_strcmp0(other->destination, sink->destination))
            report_usage("two outputs would be written to '%s'", sink->name);
    if (older && access(sink->destination, W_OK) != 0)
        return -1;
    g_autofree char *folder = g_path_get_dirname(sink->destination);
    sink->temporary = g_strdup_printf("%s/.s2bsp-%d-%08x", folder, getpid(), g_random_int());
    int fd = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
    sink->unnamed = fd >= 0;
    if (fd < 0)
        fd = open(sink->temporary, O_CREAT | O_EXCL | O_WRONLY | O_CLOEXEC, 0666);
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

Sink *sink_open(const char *path)
{
    if (!sinks)
        atexit(remove_temporaries);
    Sink *sink = g_new(Sink, 1);
    *sink = (Sink){.name = path, .next = sinks};
    sinks = sink;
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
    sink->file = fd < 0 ? NULL : fdopen(fd, "w");
    if (!sink->file)
        fail_to_write(sink);
    return sink;
}

void sink_write(Sink *sink, const char *bytes, size_t size)
{
    if (fwrite_unlocked(bytes, 1, size, sink->file) < size)
        fail_to_write(sink);
}

void sink_flush(Sink *sink)
{
    if (fflush(sink->file) != 0)
        fail_to_write(sink);
}

void sink_make_executable(Sink *sink)
{
    mode_t mask = umask(0);
    umask(mask);
    if (sink->temporary && fchmod(fileno(sink->file), 0777 & ~mask) != 0)
        fail_to_write(sink);
}

static void complete(Sink *sink)
{
    g_autofree char *descriptor = g_strdup_printf("/proc/self/fd/%d", fileno(sink->file));
    sink_flush(sink);
    if (sink->unnamed &&
        linkat(AT_FDCWD, descriptor, AT_FDCWD, sink->temporary, AT_SYMLINK_FOLLOW) != 0)
        fail_to_write(sink);
    if (sink->file != stdout && fclose(sink->file) != 0)
        fail_to_write(sink);
}

void sink_commit_all(void)
{
    for (Sink *sink = sinks; sink; sink = sink->next)
        complete(sink);
    for (Sink *sink = sinks; sink; sink = sink->next)
        if (sink->temporary && rename(sink->temporary, sink->destination) != 0)
            fail_to_write(sink);
}
