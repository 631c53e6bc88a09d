/* A line belongs to the part in which its first byte lies. */
#include "vertex_rt/io/reader.h"

#include "bsp/launch.h"
#include "bsp/tasks.h"
#include "vertex_rt/s2bsp.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

/* The padding takes a missing last line end, and words loaded from the last bytes. */
enum { READ_SIZE = 1 << 17, PADDING = 16, HEAD_LINES = 256, LONGEST_HEAD = 4 << 20 };

bool is_stdin(const char *path)
{
    return g_str_equal(path, "-") || g_str_equal(path, "/dev/stdin");
}

const char *input_name(const char *path)
{
    return is_stdin(path) ? "standard input" : path;
}

bool input_exists(const char *path)
{
    g_autofree char *reachable = bsp_path_for_rank(path);
    return is_stdin(path) || access(reachable, F_OK) == 0;
}

bool input_is_folder(const char *path)
{
    g_autofree char *reachable = bsp_path_for_rank(path);
    return !is_stdin(path) && g_file_test(reachable, G_FILE_TEST_IS_DIR);
}

int64_t input_size(const char *path)
{
    g_autofree char *reachable = bsp_path_for_rank(path);
    struct stat info;
    if (is_stdin(path))
        return 0;
    if (stat(reachable, &info) != 0)
        vrt_fail(path, "cannot read it: %s", strerror(errno));
    return S_ISREG(info.st_mode) ? info.st_size : 0;
}

/* Reads at least as much as is held, so that a long line is not searched over and over. */
static void read_more(Reader *reader)
{
    reader->offset += (int64_t)reader->start;
    reader->filled -= reader->start;
    reader->seen -= MIN(reader->seen, reader->start);
    size_t wanted = MAX(READ_SIZE * (size_t)bsp_crew_size(), MIN(reader->filled, LONGEST_LINE / 4));
    if (reader->filled + wanted + PADDING > reader->capacity) {
        reader->capacity = reader->filled + wanted + READ_SIZE;
        reader->buffer = g_realloc(reader->buffer, reader->capacity);
    }
    if (reader->start)
        memmove(reader->buffer, reader->buffer + reader->start, reader->filled);
    reader->start = 0;
    size_t size = source_read(reader->source, reader->buffer + reader->filled, wanted);
    reader->filled += size;
    reader->at_end = size == 0;
    memset(reader->buffer + reader->filled, 0, PADDING);
    if (reader->at_end && reader->filled && !is_line_end(reader->buffer[reader->filled - 1]))
        reader->buffer[reader->filled++] = '\n';
}

void reader_open(Reader *reader, const char *path, bool first_part)
{
    g_autofree char *reachable = bsp_path_for_rank(path);
    *reader = (Reader){.size = input_size(path), .stop = INT64_MAX};
    if (!reader->size && !first_part)
        return;
    int fd = is_stdin(path) ? dup(STDIN_FILENO) : open(reachable, O_RDONLY | O_CLOEXEC);
    if (fd < 0) {
        reader->failure = g_strdup_printf("cannot read it: %s", strerror(errno));
        return;
    }
    reader->source = source_open(fd);
    if (!source_is_plain(reader->source))
        reader->size = 0;
    if (!reader->size && !first_part) {
        g_clear_pointer(&reader->source, source_close);
        return;
    }
    read_more(reader);
    while (g_str_has_prefix(reader->buffer + reader->start, "\xef\xbb\xbf"))
        reader->start += 3;
}

void reader_close(Reader *reader)
{
    g_clear_pointer(&reader->source, source_close);
    g_free(reader->buffer);
    g_free(reader->failure);
}

const char *reader_error(const Reader *reader)
{
    return reader->source ? source_error(reader->source) : reader->failure;
}

/* The whole lines in the buffer. A final CR may be half of a CRLF. */
static Block whole_lines(const Reader *reader)
{
    Block block = {reader->buffer + reader->start, reader->buffer + reader->filled};
    if (!reader->at_end && block.end > block.at && block.end[-1] == '\r')
        block.end--;
    while (block.end > block.at && !is_line_end(block.end[-1]))
        block.end--;
    return block;
}

static bool is_enough_of_a_head(Block block)
{
    int lines = 0;
    for (const char *at = block.at; at < block.end && lines < HEAD_LINES;
         at = next_line(at, block.end))
        lines += !is_comment(at) && !is_line_end(*skip_blanks(at));
    return lines == HEAD_LINES || (lines > 1 && block.end - block.at > LONGEST_HEAD);
}

Block reader_head(Reader *reader, bool *whole)
{
    while (!reader->at_end && reader->filled <= LONGEST_LINE &&
           (reader->filled < READ_SIZE / 2 || !is_enough_of_a_head(whole_lines(reader))))
        read_more(reader);
    *whole = reader->at_end;
    return whole_lines(reader);
}

Block reader_held(const Reader *reader)
{
    return (Block){reader->buffer + reader->start, reader->buffer + reader->filled};
}

char *reader_take_all(Reader *reader, int64_t most, size_t *size)
{
    while (!reader->at_end && MAX(reader->size, (int64_t)reader->filled) <= most)
        read_more(reader);
    *size = reader->filled - reader->start;
    return reader->at_end ? reader->buffer + reader->start : NULL;
}

void reader_select(Reader *reader, size_t skipped, int part, int parts)
{
    reader->start += skipped;
    if (!reader->size || parts == 1)
        return;
    int64_t first = reader->offset + (int64_t)reader->start;
    int64_t share = MAX(reader->size - first, 0) / parts + 1;
    if (part + 1 < parts)
        reader->stop = first + (part + 1) * share;
    if (part == 0)
        return;
    reader->offset = first + part * share - 1;
    reader->start = reader->filled = 0;
    reader->at_end = false;
    reader->in_foreign_line = true;
    source_seek(reader->source, reader->offset);
}

static bool next_block(Reader *reader, Block *block)
{
    for (;; read_more(reader)) {
        *block = whole_lines(reader);
        bool any = block->end > reader->buffer + MAX(reader->start, reader->seen);
        size_t shortest =
            any ? (size_t)(line_end(block->at) - block->at) : reader->filled - reader->start;
        reader->line_too_long = shortest > LONGEST_LINE;
        if (reader->line_too_long || reader_error(reader) || (reader->at_end && !any))
            return false;
        if (any)
            return true;
    }
}

bool reader_next(Reader *reader, Block *block)
{
    if (!reader->source || reader->offset + (int64_t)reader->start >= reader->stop ||
        !next_block(reader, block))
        return false;
    int64_t stop = reader->stop - reader->offset;
    if (stop < block->end - reader->buffer)
        block->end = next_line(reader->buffer + stop - 1, block->end);
    reader->start = (size_t)(block->end - reader->buffer);
    if (reader->in_foreign_line)
        block->at = next_line(block->at, block->end);
    reader->in_foreign_line = false;
    return true;
}

bool reader_unread(Reader *reader, Block rest)
{
    if (reader->offset + (int64_t)reader->start >= reader->stop)
        return false;
    reader->seen = reader->start;
    reader->start = (size_t)(rest.at - reader->buffer);
    return true;
}
