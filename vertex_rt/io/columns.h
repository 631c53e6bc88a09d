/* Decides which of a file's columns each of a table's is read from. The answer, `cell_of`, has for
 * each of the table's columns a place from 0, or FROM_FOLDER. */
#ifndef VRT_IO_COLUMNS_H
#define VRT_IO_COLUMNS_H

#include "vertex_rt/io/parser.h"

typedef struct {
    const Cell *cells;
    size_t count;
} Titles;

/* By the titles that `names` or else the table's columns name. A name may be a number from 1.
 * Returns the first column that has none, or -1. */
int columns_by_name(const Parser *parser, char *const *names, Titles titles, size_t *cell_of);

/* By what the titles mean, if they show both ends of an edge. Returns the least certainty of those
 * two, or 0. A further column that no title is left for gets a place past the last. */
int columns_by_meaning(const Parser *parser, Titles titles, size_t *cell_of);

/* In order, from the place `first` on. */
void columns_by_position(const Parser *parser, size_t first, size_t *cell_of);

/* For columns that are taken by position: the place of a title which shows that to swap the ends of
 * an edge, or to hide that one is missing; or -1. */
int columns_find_misplaced(const Parser *parser, Titles titles, const size_t *cell_of);

/* Likewise, or of a title that names one of the table's columns but would go to another. */
int columns_find_conflict(const Parser *parser, Titles titles, const size_t *cell_of);

/* For a graph whose edges have attributes with these keys: sets the dialect's `key_of` for the
 * columns after the two ends, or rejects the file. A weight that has no attribute gets no key. */
bool columns_choose_attributes(Parser *parser, char *const *names, const GPtrArray *keys);

/* Gives columns the values of folders such as year=2020, which are a key, a value, and so on. */
void columns_take_folders(Parser *parser, char *const *names, char *const *folders);

/* Such as "s from 'Source', t from 'Target'". Free it. */
char *columns_describe(const Parser *parser, Titles titles, const size_t *cell_of);

/* Whether a sorted file that began with these cells, as a row of strings, would have a header. */
bool would_be_header(const Table *table, const Cell *cells, size_t count);

#endif
