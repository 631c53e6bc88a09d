/* Reads a rank's part of a text file, in blocks of whole lines. */
#ifndef VRT_IO_READER_H
#define VRT_IO_READER_H

#include <glib.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <zlib.h>

enum { LONGEST_LINE = 1 << 20 };

typedef struct {
    const char *name; /* for messages */
    int fd;
    gzFile stream; /* for a pipe or a compressed file; it owns `fd` */
    char *buffer;
    size_t start, filled;
    int64_t offset; /* in the file, of buffer[0] */
    int64_t stop;   /* lines that begin here or later are another rank's */
    bool at_end, in_foreign_line;
    bool line_too_long; /* why reader_next() returned false */
} Reader;

/* Whole lines. The last ends in LF or CR too, so a scan for a line's end needs no bound.
 * A word can be loaded from any place in it. */
typedef struct {
    const char *at, *end;
} Block;

bool is_stdin(const char *path);

/* The size of a regular file; 0 for a pipe or a device. Stops the run if there is no such file. */
int64_t input_size(const char *path);

/* Opens part `part` of `parts`. A pipe or a gzip file cannot be divided: part 0 gets all of it. */
void reader_open(Reader *reader, const char *path, int part, int parts);
bool reader_next(Reader *reader, Block *block);
void reader_close(Reader *reader);

static inline bool is_line_end(char c)
{
    return c == '\n' || c == '\r';
}

#define EACH_BYTE(byte) (UINT64_C(0x0101010101010101) * (byte))

/* Eight characters, the first in the lowest byte. */
static inline uint64_t load_text_word(const char *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return GUINT64_FROM_LE(word);
}

/* Looks at eight characters at a time for one from backspace to CR. */
static inline const char *line_end(const char *at)
{
    for (;;) {
        uint64_t word = load_text_word(at) ^ EACH_BYTE(8);
        uint64_t near = (word - EACH_BYTE(6)) & ~word & EACH_BYTE(0x80);
        at += near ? __builtin_ctzll(near) / 8 : 8;
        if (near && is_line_end(*at))
            return at;
        at += near != 0;
    }
}

/* Where the line after the one at `at` begins. */
static inline const char *next_line(const char *at, const char *end)
{
    at = line_end(at);
    return at + 1 + (at[0] == '\r' && at + 1 < end && at[1] == '\n');
}

#endif
