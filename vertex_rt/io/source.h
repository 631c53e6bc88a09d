/* The text of a file or a pipe, unpacked from gzip or zstd and converted from UTF-16 or UTF-32.
 * Any other bytes pass as they are. */
#ifndef VRT_IO_SOURCE_H
#define VRT_IO_SOURCE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Source Source;

/* Takes over `fd`. */
Source *source_open(int fd);
void source_close(Source *source);

/* Reads `size` bytes, which is at least 4, or a few less. Returns 0 at the end or after an error.
 */
size_t source_read(Source *source, char *to, size_t size);

/* What has gone wrong, or NULL. */
const char *source_error(const Source *source);

/* Whether the text is the file's own bytes, so that a regular file can be read from any offset. */
bool source_is_plain(const Source *source);
void source_seek(Source *source, int64_t offset);

#endif
