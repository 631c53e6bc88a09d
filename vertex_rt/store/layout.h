/* A layout is the rows of a table as one program has stored them, kept for later programs.
 *
 * A program that would store the table in just that way borrows the arrays as they are. Any other
 * reads the rows out, and lays them out for itself. */
#ifndef VRT_STORE_LAYOUT_H
#define VRT_STORE_LAYOUT_H

#include "vertex_rt/base/strings.h"
#include "vertex_rt/store/kept_space.h"
#include "vertex_rt/store/table.h"

/* What a layout knows of one of its columns, or in place 0 of its rows' own vertices. */
typedef struct {
    KeptSpace *space; /* NULL for a column of plain values */
    VrtVertex bound;  /* the rows mention only vertices below this */
} Tie;

typedef struct {
    Table table;             /* its names and spaces are not used */
    int order[MOST_COLUMNS]; /* for each of its columns, which of the declared ones that is */
    Tie ties[MOST_COLUMNS + 1];
    Table *borrower; /* NULL between programs */
} Layout;

/* The space of the table that ties[place] is about, or NULL. */
Space *table_space_at(const Table *table, int place);

/* One whose rows are those of `borrower`, as if they had been lent to it. `order` may be NULL for
 * the declared one. The caller names the ties' spaces. */
Layout *layout_new(Table *borrower, const int *order);

/* Once it has been taken back, or without that, which leaves the rows to the program. */
void layout_free(Layout *layout);

/* Whether `wanted` stores rows in the same way, if it is given the layout's spaces. */
bool layout_suits(const Layout *layout, const Table *wanted, const int *order);

/* The borrower has been lent the spaces. */
void layout_lend(Layout *layout, Table *borrower);
void layout_take_back(Layout *layout);

/* Gives every `stride`th of this rank's rows to `sink`, with the columns in declared order. */
/* `wanted` may have further columns, which get their defaults, or lack those that have them. */
void layout_read(const Layout *layout, const Table *wanted, size_t stride, RowSink *sink,
                 void *context);

void layout_mark_strings(const Layout *layout, StringMarks *marks);

#endif
