/* One rank's rows of a query, in the query's order. */
#ifndef VRT_IO_SORTED_ROWS_H
#define VRT_IO_SORTED_ROWS_H

#include "vertex_rt/base/sort.h"
#include "vertex_rt/store/table.h"

enum { MOST_ORDER_KEYS = WIDEST_RECORD - MOST_COLUMNS };

struct VrtQuery {
    const char *title;
    char **names; /* of its columns, or NULL for the table's */
    Table *table;
    int order_count;
    struct {
        int column;
        bool descending;
    } order[MOST_ORDER_KEYS];
    int64_t limit;
};

/* Records of the query's sort keys followed by the row's values. */
typedef struct {
    const VrtQuery *query;
    Shape shape;
    size_t width, count;
    Array records;
    bool is_cut; /* so that the first rows, up to the limit, are in order */
} SortedRows;

/* At most as many as the query's limit. The caller releases `records`. */
SortedRows sorted_rows_of(const VrtQuery *query);

static inline VrtValue *sorted_row(const SortedRows *rows, size_t index)
{
    return (VrtValue *)rows->records.data + index * rows->width + rows->query->order_count;
}

bool row_comes_before(const SortedRows *rows, const VrtValue *a, const VrtValue *b);

#endif
