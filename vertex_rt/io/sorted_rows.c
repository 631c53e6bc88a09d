#include "vertex_rt/io/sorted_rows.h"

#include "vertex_rt/base/shortage.h"
#include "vertex_rt/base/value.h"
#include "vertex_rt/store/ordinals.h"

enum { FEWEST_ROWS_TO_CUT = 1024 };

static void fill_sort_keys(SortedRows *rows)
{
    const VrtQuery *query = rows->query;
    for (int k = 0; k < query->order_count; k++)
        for (size_t i = 0; i < rows->count; i++) {
            VrtValue *row = sorted_row(rows, i);
            int64_t word = row[query->order[k].column].i;
            row[k - query->order_count].i = query->order[k].descending ? ~word : word;
        }
}

static void sort_and_limit(SortedRows *rows)
{
    Ordinals fields[MOST_COLUMNS];
    int columns = rows->count ? rows->shape.count : 0;
    for (int c = 0; c < columns; c++) {
        fields[c] = (Ordinals){sorted_row(rows, 0) + c, rows->count, rows->width,
                               table_column(rows->query->table, c)->type, NULL};
        ordinals_encode(&fields[c]);
    }
    fill_sort_keys(rows);
    sort_records(rows->records.data, rows->count, rows->width);
    rows->count = MIN(rows->count, (size_t)rows->query->limit);
    for (int c = 0; c < columns; c++) {
        fields[c].count = rows->count;
        ordinals_decode(&fields[c]);
    }
}

bool row_comes_before(const SortedRows *rows, const VrtValue *a, const VrtValue *b)
{
    const VrtQuery *query = rows->query;
    for (int k = 0; k < query->order_count + rows->shape.count; k++) {
        bool is_key = k < query->order_count;
        int column = is_key ? query->order[k].column : k - query->order_count;
        int order = compare_values(a[column], b[column], table_column(query->table, column)->type);
        if (order)
            return (order < 0) != (is_key && query->order[k].descending);
    }
    return false;
}

/* Under a limit, the rows are cut back to it now and then. A later row must beat the last of those.
 */
static void add_row(void *context, const VrtValue *row)
{
    SortedRows *rows = context;
    size_t limit = (size_t)rows->query->limit;
    if (rows->is_cut && (!limit || !row_comes_before(rows, row, sorted_row(rows, limit - 1))))
        return;
    array_ensure(&rows->records, (rows->count + 1) * rows->width + 1);
    memcpy(sorted_row(rows, rows->count++), row, (size_t)rows->shape.count * sizeof *row);
    if (rows->count / 4 > limit && rows->count >= FEWEST_ROWS_TO_CUT) {
        sort_and_limit(rows);
        rows->is_cut = true;
    }
}

SortedRows sorted_rows_of(const VrtQuery *query)
{
    Table *table = query->table;
    SortedRows rows = {.query = query,
                       .shape = shape_of_row(table, 0),
                       .width = (size_t)(query->order_count + table_arity(table)),
                       .records = {.width = sizeof(VrtValue)}};
    shortage_note_work("sorting and writing", table->name);
    if (table->traits & VRT_SORTED)
        vrt_seal(&table->head); /* which removes duplicates */
    table_open(table);
    table_each_row(table, add_row, &rows);
    sort_and_limit(&rows);
    return rows;
}
