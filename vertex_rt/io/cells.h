/* Cuts a record of a table into cells. A record is a line, unless a quoted cell holds line ends. */
#ifndef VRT_IO_CELLS_H
#define VRT_IO_CELLS_H

#include "vertex_rt/io/text.h"

/* As a separator: any run of spaces and tabs. */
#define BLANKS ' '

typedef struct {
    const char *at;
    size_t length;
    bool quoted;
} Cell;

/* Zeroed, it is empty. The cells last until it is next filled. */
typedef struct {
    Cell *cells;
    size_t count, capacity;
    size_t filled;    /* the count without empty cells at the end */
    const char *next; /* where the next record begins */
    int lines;
    char *scratch; /* for text that had escapes */
    size_t scratch_used, scratch_size;
} Record;

typedef enum { SPLIT_DONE, SPLIT_OPEN_QUOTE, SPLIT_BAD_QUOTE } SplitResult;

/* Splits the record that starts `text`. Between blanks, # starts a comment after `needed` cells. */
SplitResult record_split(Record *record, Block text, char separator, bool quotes, size_t needed);

/* For other splitters. The scratch has room for `longest` bytes. */
void record_begin(Record *record, size_t longest);
void record_add(Record *record, Cell cell);
void record_free(Record *record);

/* Ignores letter case. */
bool cell_is(Cell cell, const char *name);

/* For a message: cut short, and with control characters escaped. Free it. */
char *cell_shown(Cell cell);

#endif
