/* What a user can say about an input file. Zeroed, it leaves everything to be detected. */
#ifndef VRT_IO_HINTS_H
#define VRT_IO_HINTS_H

#include <stdbool.h>

typedef enum {
    FORMAT_AUTO,
    FORMAT_TABLE,
    FORMAT_JSON_LINES,
    FORMAT_ADJACENCY,
    FORMAT_GIRAPH_JSON,
    FORMAT_DIMACS,
    FORMAT_METIS,
    FORMAT_MATRIX_MARKET,
} Format;

typedef enum { CHOICE_AUTO, CHOICE_YES, CHOICE_NO } Choice;

typedef struct {
    Format format;
    char separator;
    Choice header, quotes, undirected;
    char **columns; /* per column of the table, a header's name or a number from 1; ends in NULL */
} Hints;

/* Sets the hint `name`, which is any field above but `columns`. Returns NULL, or what it takes. */
const char *hints_set(Hints *hints, const char *name, const char *value);

/* Whether the path ends so, in any letter case, but for .gz or .zst. */
bool has_extension(const char *path, const char *extension);

#endif
