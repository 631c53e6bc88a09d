/* Files in other encodings and compressions. */
#ifndef TESTS_SUPPORT_FILES_H
#define TESTS_SUPPORT_FILES_H

#include "tests/support/test.h"

/* Like scratch_file(), but converted from UTF-8 to `encoding` unless that is NULL, and compressed
 * if the name ends in .gz or .zst. */
char *saved_file(const char *name, const char *contents, const char *encoding);

/* Reads a file of up to 1 MB, which must be compressed as its name says. */
char *unpacked_file(const char *path);

#endif
