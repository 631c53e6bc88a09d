/* A line belongs to the part in which its first byte lies. */
#include "vertex_rt/io/reader.h"

#include "bsp/launch.h"
#include "bsp/world.h"
#include "vertex_rt/s2bsp.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_SIZE = 1 << 17, LONGEST_SIGNATURE = 4 };

static const struct {
    const char *bytes, *meaning;
} signatures[] = {

    {"\x28\xb5\x2f\xfd", "compressed with zstd"},
    {"\xff\xfe", "in UTF-16"},
    {"\xfe\xff", "in UTF-16"},
    {"%%Ma", "in MatrixMarket format"},
};

bool is_stdin(const char *path)
{
    return g_str_equal(path, "-") || g_str_equal(path, "/dev/stdin");
}

static _Noreturn void fail_to_read(const char *name)
{
    vrt_fail(name, "cannot read it: %s", g_strerror(errno));
}

int64_t input_size(const char *path)
{
    g_autofree char *reachable = bsp_path_for_rank(path);
    struct stat info;
    if (is_stdin(path))
        return 0;
    if (stat(reachable, &info) != 0)
        fail_to_read(path);
    return S_ISREG(info.st_mode) ? info.st_size : 0;
}

/* zlib passes plain text through, and reports a truncated file only in the stream's state. */
static ssize_t read_stream(const Reader *reader, char *to)
{
    int size = gzread(reader->stream, to, READ_SIZE), status;
    gzerror(reader->stream, &status);
    if (status == Z_ERRNO)
        fail_to_read(reader->name);
    if (status != Z_OK)
        vrt_fail(reader->name, "the gzip data is %s",
                 status == Z_BUF_ERROR ? "cut short" : "damaged");
    return size;
}

static bool is_gzip(int fd)
{
    char magic[2];
    return pread(fd, magic, 2, 0) == 2 && !memcmp(magic, "\x1f\x8b", 2);
}

static void read_more(Reader *reader)
{
    reader->offset += (int64_t)reader->start;
    reader->filled -= reader->start;
    memmove(reader->buffer, reader->buffer + reader->start, reader->filled);
    reader->start = 0;
    char *to = reader->buffer + reader->filled;
    ssize_t size = reader->stream ? read_stream(reader, to) : read(reader->fd, to, READ_SIZE);
    if (size < 0 && errno != EINTR)
        fail_to_read(reader->name);
    reader->filled += (size_t)MAX(size, 0);
    reader->at_end = size == 0;
}

static bool begins_with(const Reader *reader, const char *bytes)
{
    return reader->filled >= strlen(bytes) && !memcmp(reader->buffer, bytes, strlen(bytes));
}

static void check_signature(Reader *reader)
{
    while (reader->filled < LONGEST_SIGNATURE && !reader->at_end)
        read_more(reader);
    for (size_t i = 0; i < G_N_ELEMENTS(signatures); i++)
        if (begins_with(reader, signatures[i].bytes))
            vrt_fail(reader->name,
                     "the file is %s, which is not supported yet; convert it to "
                     "plain text with one row per line",
                     signatures[i].meaning);
    if (begins_with(reader, "\xef\xbb\xbf"))
        reader->start = 3;
}

void reader_open(Reader *reader, const char *path, int part, int parts)
{
    g_autofree char *reachable = bsp_path_for_rank(path);
    int64_t size = input_size(path), share = MAX(size / parts + 1, LONGEST_SIGNATURE);
    *reader = (Reader){.name = is_stdin(path) ? "standard input" : path, .fd = -1, .at_end = true};
    if (part > 0 && part * share >= size)
        return;
    reader->fd = is_stdin(path) ? dup(STDIN_FILENO) : open(reachable, O_RDONLY | O_CLOEXEC);
    if (reader->fd < 0)
        fail_to_read(reader->name);
    if (!size || is_gzip(reader->fd)) {
        if (part > 0)
            return;
        reader->stream = gzdopen(reader->fd, "r");
    }
    reader->buffer = g_malloc0(LONGEST_LINE + READ_SIZE + 2 + sizeof(uint64_t));
    reader->stop = reader->stream ? INT64_MAX : (part + 1) * share;
    reader->at_end = false;
    reader->in_foreign_line = part > 0;
    if (part == 0)
        check_signature(reader);
    else if ((reader->offset = lseek(reader->fd, part * share - 1, SEEK_SET)) < 0)
        fail_to_read(reader->name);
}

/* The end of the last whole line in the buffer. A final CR may be half of a CRLF. */
static size_t whole_lines_end(Reader *reader)
{
    size_t end = reader->filled;
    if (reader->at_end && end > reader->start && !is_line_end(reader->buffer[end - 1]))
        reader->buffer[end++] = '\n', reader->filled++;
    if (!reader->at_end && end > reader->start && reader->buffer[end - 1] == '\r')
        end--;
    while (end > reader->start && !is_line_end(reader->buffer[end - 1]))
        end--;
    return end;
}

static bool next_block(Reader *reader, Block *block)
{
    size_t end;
    while ((end = whole_lines_end(reader)) == reader->start) {
        reader->line_too_long = reader->filled - reader->start > LONGEST_LINE;
        if (reader->at_end || reader->line_too_long)
            return false;
        read_more(reader);
    }
    *block = (Block){reader->buffer + reader->start, reader->buffer + end};
    reader->start = end;
    return true;
}

bool reader_next(Reader *reader, Block *block)
{
    if (reader->offset + (int64_t)reader->start >= reader->stop || !next_block(reader, block))
        return false;
    int64_t stop = reader->stop - reader->offset;
    if (stop < block->end - reader->buffer)
        block->end = next_line(reader->buffer + stop - 1, block->end);
    if (reader->in_foreign_line)
        block->at = next_line(block->at, block->end);
    reader->in_foreign_line = false;
    return true;
}

void reader_close(Reader *reader)
{
    if (reader->stream)
        gzclose(reader->stream);
    else if (reader->fd >= 0)
        close(reader->fd);
    g_free(reader->buffer);
}

struct VrtLines {
    Reader reader;
    Block block;
    const char *where;
};

VrtLines *vrt_open_lines(VrtString path, bool shared, const char *where)
{
    VrtLines *lines = g_new0(VrtLines, 1);
    lines->where = where;
    if (is_stdin(path->bytes))
        vrt_fail(where, "$read takes a file; read standard input with -i TABLE=-");
    if (access(path->bytes, R_OK) != 0)
        vrt_fail(where, "cannot read '%s': %s", path->bytes, g_strerror(errno));
    reader_open(&lines->reader, path->bytes, shared ? bsp_rank() : 0, shared ? bsp_size() : 1);
    return lines;
}

bool vrt_next_line(VrtLines *lines, VrtString *line)
{
    Block *block = &lines->block;
    while (block->at == block->end)
        if (!reader_next(&lines->reader, block)) {
            if (lines->reader.line_too_long)
                vrt_fail(lines->where, "'%s' has a line longer than the limit of 1 MB",
                         lines->reader.name);
            reader_close(&lines->reader);
            g_free(lines);
            return false;
        }
    *line = vrt_string(block->at, (size_t)(line_end(block->at) - block->at));
    block->at = next_line(block->at, block->end);
    return true;
}
