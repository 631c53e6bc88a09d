/* What a user can say about an input file. Zeroed, it leaves everything to be detected. */
#ifndef VRT_IO_HINTS_H
#define VRT_IO_HINTS_H

#include <stdbool.h>

typedef enum {
    FORMAT_AUTO,
    FORMAT_TABLE,
    FORMAT_PARQUET, /* the one that is no text; it is known by its bytes, and has no name here */
    FORMAT_JSON_LINES,
    /* Graphs that are read line by line. */
    FORMAT_ADJACENCY,
    FORMAT_GIRAPH_JSON,
    FORMAT_GIRAPH_TEXT,
    FORMAT_NETWORKX,
    FORMAT_KONECT,
    FORMAT_DIMACS,
    FORMAT_MATRIX_MARKET,
    /* From here on, a line means nothing without the earlier ones, so one rank reads them all. */
    FORMAT_METIS,
    FORMAT_MATRIX,
    /* From here on, the whole text is held while it is read; see document.h. */
    FORMAT_JSON,
    FORMAT_GRAPHML,
    FORMAT_GML,
    FORMAT_PAJEK,
} Format;

static inline bool format_divides(Format format)
{
    return format < FORMAT_METIS;
}

static inline bool format_is_document(Format format)
{
    return format >= FORMAT_JSON;
}

typedef enum { CHOICE_AUTO, CHOICE_YES, CHOICE_NO } Choice;

/* How a quoted cell holds a quote: as "" or as \". */
typedef enum { QUOTES_EITHER, QUOTES_DOUBLED, QUOTES_BACKSLASHED, QUOTES_NONE } Quoting;

typedef struct {
    Format format;
    char separator;
    Choice header, comments, labels, undirected;
    Quoting quotes;
    char **columns; /* per column of the table, a header's name or a number from 1; ends in NULL */
} Hints;

/* Sets the hint `name`, which is any field above but `columns`. Returns NULL, or what it takes. */
const char *hints_set(Hints *hints, const char *name, const char *value);

/* Whether the path ends so, in any letter case, but for .gz or .zst. */
bool has_extension(const char *path, const char *extension);

/* Likewise for any of several, with a space between each two. */
bool has_extension_among(const char *path, const char *extensions);

#endif
