/* Formats that we can recognise and do not read. Each function returns NULL, or words that follow
 * "the file is" and end in what the user can do. */
#ifndef VRT_IO_FOREIGN_H
#define VRT_IO_FOREIGN_H

#include "vertex_rt/io/text.h"

/* By the first bytes, which no text starts with. */
const char *foreign_binary_kind(const char *bytes, size_t size);

/* By the start of the text, which ends in a NUL, and for formats without a mark by the name. */
const char *foreign_text_kind(Block start, const char *path);

bool foreign_is_parquet(const char *bytes, size_t size);

#endif
