/* Cuts a record of a table into cells. A record is a line, unless a quoted cell holds line ends. */
#ifndef VRT_IO_CELLS_H
#define VRT_IO_CELLS_H

#include "vertex_rt/io/hints.h"
#include "vertex_rt/io/text.h"

/* As a separator: any run of spaces and tabs. */
#define BLANKS ' '

/* For messages: "commas", and the "comma" that --separator takes. */
typedef struct {
    const char *plural, *flag;
} SeparatorWords;

SeparatorWords separator_words(char separator);

typedef struct {
    const char *at;
    size_t length;
    bool quoted;
} Cell;

/* Zeroed, it is empty. The cells last until it is next filled. */
typedef struct {
    Cell *cells;
    size_t count, capacity;
    size_t filled;       /* the count without empty cells at the end */
    const char *next;    /* where the next record begins */
    const char *reached; /* JSON: where its last member begins, also if that is wrong */
    int lines;
    bool saw_backslash, is_backslashed; /* whether it has a \", and that was read as a quote */
    char *scratch;                      /* for text that had escapes */
    size_t scratch_used, scratch_size;
} Record;

typedef enum { SPLIT_DONE, SPLIT_OPEN_QUOTE, SPLIT_BAD_QUOTE } SplitResult;

/* Splits the record that starts `text`. Between blanks, # starts a comment after `needed` cells. */
SplitResult record_split(Record *record, Block text, char separator, Quoting quotes, size_t needed);

/* For other splitters. The scratch has room for `longest` bytes. */
void record_begin(Record *record, size_t longest);
void record_add(Record *record, Cell cell);
void record_free(Record *record);

static inline Cell cell_of_text(const char *text)
{
    return (Cell){text, strlen(text), false};
}

static inline bool cells_equal(Cell a, Cell b)
{
    return a.length == b.length && !memcmp(a.at, b.at, a.length);
}

/* With a point or a comma as its decimal mark. */
bool cell_is_number(Cell cell);

/* -1 unless it is a whole number from 0 up. */
int64_t cell_as_count(Cell cell);

/* Ignores letter case. */
bool cell_is(Cell cell, const char *name);

/* For a message: cut short, and with control characters escaped. Free it. */
char *cell_shown(Cell cell);

#endif
