/* A trial reads the first lines of a table under one separator, and says how well that went. */
#ifndef VRT_IO_TRIAL_H
#define VRT_IO_TRIAL_H

#include "vertex_rt/io/columns.h"
#include "vertex_rt/io/detect.h"

/* A line that is neither empty nor a comment. */
typedef struct {
    const char *start, *next;
    size_t cells, filled;
    uint64_t numbers; /* a bit for each of the first 64 cells that is a number */
    int64_t first;    /* its first cell as a count, or -1 */
    bool starts_quoted;
    bool fits;          /* as a row */
    bool is_nearly_row; /* at least half of the numbers that a row needs are there */
} Line;

typedef struct {
    Line lines[EXAMINED_LINES];
    int count;
    size_t usual_cells;
    uint64_t digest;             /* of the cells that the rows are read from */
    bool has_commas, has_points; /* that can only be decimal marks */
} Lines;

/* How the columns are found, from the weakest evidence to the strongest. */
typedef enum { BY_POSITION, BY_USUAL_TITLES, BY_MEANING, BY_NAME } Naming;

typedef struct {
    char separator;
    int titles;                 /* lines above the header, or above the rows if there is none */
    const char *header, *first; /* where the header, or NULL, and the rows begin */
    size_t header_cells;
    Naming naming;
    bool header_is_guessed; /* from the lines below it, although it fits as a row */
    bool has_row_numbers;   /* in a first column for which the header has no cell */
    size_t cell_of[MOST_COLUMNS];
    Lines rows;
} Trial;

/* ---- trial.c ---- */

void trial_run(const Head *head, Trial *trial, char separator);

/* Sets the parser's dialect to read as the trial did. */
void trial_apply(const Head *head, const Trial *trial);

/* The cells of a line, until the parser's record is next filled. */
Titles trial_split(const Head *head, const char *line);

/* Whether the first cells of the lines count them, from 0 or from 1. */
bool lines_are_numbered(const Lines *lines);

/* ---- trial_header.c ---- */

/* From the lines as they read by position, sets all of the trial but its rows. */
void trial_find_header(const Head *head, Trial *trial, const Lines *top);

/* Whether any of the cells of a line comes again in the lines below it. */
bool trial_cells_recur(const Head *head, const Lines *top, int line);

#endif
