/* Scans an input file in this process, as the ranks of a run would between them. */
#ifndef TESTS_SUPPORT_SCANNING_H
#define TESTS_SUPPORT_SCANNING_H

#include "vertex_rt/io/scan.h"

/* A table T with a column for each letter of `types`, out of "ilfds", named s, t, w and x. */
Table *table_of_types(const char *types);

/* Each row as its values between bars, on a line; then "error LINE: TEXT" if there is one. The
 * notes are appended to `notes`. Free the result. */
char *scan_to_text(const Input *input, int parts, GString *notes);

#endif
