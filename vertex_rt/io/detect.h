/* Finds from a file's first lines how it is written. It runs once, in front of the parser. */
#ifndef VRT_IO_DETECT_H
#define VRT_IO_DETECT_H

#include "vertex_rt/io/parser.h"

enum { EXAMINED_LINES = 256 };

typedef struct {
    Parser *parser;
    const Hints *hints;
    const char *path;
    Block rest; /* of the first lines; the data begins here once detection is done */
    bool whole; /* whether they are all of the file */
} Head;

/* Sets the parser's dialect, or its error. Moves past the lines above the data, and counts them. */
void detect(Head *head);

/* Whether a file that began with these cells, as a row of strings, would have a header. */
bool would_be_header(const Table *table, const Cell *cells, size_t count);

/* ---- Between the files that detect ---- */

void head_skip_to(Head *head, const char *line);

/* detect_graph.c */
bool looks_like_metis(const Head *head, bool by_name);
bool looks_like_dimacs(const Head *head);
bool looks_like_adjacency(const Head *head);
void read_graph_header(Head *head);

/* detect_table.c */
void detect_table(Head *head);

/* columns.c: finds the cells, `step` apart, that `names` or else the table's columns name. A name
 * may be a number from 1. Returns the first column that has none, or -1. */
int match_columns(const Table *table, char *const *names, const Cell *cells, size_t count,
                  size_t step, size_t *cell_of);
bool are_usual_titles(const Cell *cells, size_t count);

#endif
