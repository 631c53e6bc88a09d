/* Blocks of lines, and finding one's way in them. */
#ifndef VRT_IO_TEXT_H
#define VRT_IO_TEXT_H

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

/* Whole lines. The last ends in LF or CR too, so a scan for a line's end needs no bound.
 * A word can be loaded from any place in it. */
typedef struct {
    const char *at, *end;
} Block;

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

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline const char *skip_blanks(const char *at)
{
    while (is_blank(*at))
        at++;
    return at;
}

static inline bool is_comment(const char *line)
{
    line = skip_blanks(line);
    return *line == '#' || *line == '%';
}

#endif
