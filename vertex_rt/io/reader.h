/* Reads a rank's part of a text file, in blocks of whole lines. */
#ifndef VRT_IO_READER_H
#define VRT_IO_READER_H

#include "vertex_rt/io/source.h"
#include "vertex_rt/io/text.h"

enum { LONGEST_LINE = 64 << 20 };

typedef struct {
    Source *source; /* NULL if this part has nothing to read */
    int64_t size;   /* 0 unless the file can be divided */
    char *buffer;
    size_t capacity, filled;
    size_t start, seen; /* of the next block, and how far it must at least reach */
    int64_t offset;     /* in the text, of buffer[0] */
    int64_t stop;       /* lines that begin here or later are another part's */
    bool at_end, in_foreign_line, line_too_long;
    char *failure;
} Reader;

bool is_stdin(const char *path);

/* For messages. */
const char *input_name(const char *path);

/* Whether this host has such a file or folder, and whether it is a folder. */
bool input_exists(const char *path);
bool input_is_folder(const char *path);

/* The size of a regular file; 0 for a pipe or a device. Stops the run if there is no such file. */
int64_t input_size(const char *path);

/* A pipe, and a packed or converted file, cannot be divided: only its first part has a source. */
void reader_open(Reader *reader, const char *path, bool first_part);
void reader_close(Reader *reader);

/* The first lines, without using them up. `whole` tells whether they are all. */
Block reader_head(Reader *reader, bool *whole);

/* All that has been read and not used up, which need not be whole lines. A NUL follows it. */
Block reader_held(const Reader *reader);

/* The rest of the text, which ends in a line end and may be changed; or NULL if it has more than
 * `most` bytes. It lasts until the reader is closed. */
char *reader_take_all(Reader *reader, int64_t most, size_t *size);

/* Divides what follows the first `skipped` bytes of the head, and goes to one part of it. */
void reader_select(Reader *reader, size_t skipped, int part, int parts);

/* Returns false at the end of the part, or on an error. */
bool reader_next(Reader *reader, Block *block);

/* Has the next block begin with `rest`, the end of the last. Fails if that ended the part. */
bool reader_unread(Reader *reader, Block rest);

/* What has stopped the reading, apart from a line that is too long; or NULL. */
const char *reader_error(const Reader *reader);

#endif
