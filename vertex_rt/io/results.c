/* Rows are gathered on rank 0 and sorted there. Under a limit, each rank sends only its best. */
#include "vertex_rt/io/results.h"

#include "bsp/exchange.h"
#include "vertex_rt/base/wire.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/shortage.h"
#include "vertex_rt/base/sort.h"
#include "vertex_rt/base/value.h"
#include "vertex_rt/store/ordinals.h"

#include <inttypes.h>

enum { MOST_ORDER_KEYS = WIDEST_RECORD - MOST_COLUMNS, FEWEST_ROWS_TO_CUT = 1024 };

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
} Rows;

typedef struct Queries {
    GPtrArray *all;
} Queries;

PROGRAM_PART(Queries, queries, program_list())

VrtQuery *vrt_query(const char *title, VrtTable *table)
{
    VrtQuery *query =
        PROGRAM_NEW(VrtQuery, .title = title, .table = table_of(table), .limit = INT64_MAX);
    g_ptr_array_add(queries()->all, query);
    query->table->is_printed = true;
    return query;
}

unsigned results_query_count(void)
{
    return queries()->all->len;
}

void vrt_name_columns(VrtQuery *query, const char *names)
{
    query->names = program_own(g_strsplit(names, " ", 0), (GDestroyNotify)g_strfreev);
    g_assert(g_strv_length(query->names) == (guint)table_arity(query->table));
}

void vrt_order_by(VrtQuery *query, int column, bool descending)
{
    g_assert(query->order_count < MOST_ORDER_KEYS);
    query->order[query->order_count].column = column;
    query->order[query->order_count++].descending = descending;
}

void vrt_limit(VrtQuery *query, int64_t rows, const char *where)
{
    if (rows < 0)
        vrt_fail(where, "the limit %" PRId64 " is negative", rows);
    query->limit = rows;
}

static VrtValue *row_at(const Rows *rows, size_t index)
{
    return (VrtValue *)rows->records.data + index * rows->width + rows->query->order_count;
}

static void fill_sort_keys(Rows *rows)
{
    const VrtQuery *query = rows->query;
    for (int k = 0; k < query->order_count; k++)
        for (size_t i = 0; i < rows->count; i++) {
            VrtValue *row = row_at(rows, i);
            int64_t word = row[query->order[k].column].i;
            row[k - query->order_count].i = query->order[k].descending ? ~word : word;
        }
}

static void sort_and_limit(Rows *rows)
{
    Ordinals fields[MOST_COLUMNS];
    int columns = rows->count ? rows->shape.count : 0;
    for (int c = 0; c < columns; c++) {
        fields[c] = (Ordinals){row_at(rows, 0) + c, rows->count, rows->width,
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

static bool comes_before(const Rows *rows, const VrtValue *a, const VrtValue *b)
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
    Rows *rows = context;
    size_t limit = (size_t)rows->query->limit;
    if (rows->is_cut && (!limit || !comes_before(rows, row, row_at(rows, limit - 1))))
        return;
    array_ensure(&rows->records, (rows->count + 1) * rows->width + 1);
    memcpy(row_at(rows, rows->count++), row, (size_t)rows->shape.count * sizeof *row);
    if (rows->count / 4 > limit && rows->count >= FEWEST_ROWS_TO_CUT) {
        sort_and_limit(rows);
        rows->is_cut = true;
    }
}

static void receive_rows(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    Rows *rows = context;
    VrtValue buffer[MOST_COLUMNS];
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;)
        add_row(rows, wire_take(&from, &rows->shape, buffer));
}

/* A table without columns is keyless, so its row is on rank 0 already. */
static void gather(Rows *rows)
{
    bsp_listen(1, receive_rows, rows);
    if (bsp_rank() != 0 && rows->query->limit < (int64_t)rows->count)
        sort_and_limit(rows);
    for (size_t i = 0; bsp_rank() != 0 && i < rows->count; i++) {
        size_t size = wire_words(&rows->shape, row_at(rows, i)) * sizeof(VrtValue);
        wire_put(bsp_reserve(0, 0, size), &rows->shape, row_at(rows, i));
    }
    bsp_end_superstep(NULL);
}

static void take_rows(const VrtQuery *query, bool gathered, ResultTaker *take, void *context)
{
    Table *table = query->table;
    Rows rows = {.query = query,
                 .shape = shape_of_row(table, 0),
                 .width = (size_t)(query->order_count + table_arity(table)),
                 .records = {.width = sizeof(VrtValue)}};
    shortage_note_work("sorting and writing", table->name);
    if (table->traits & VRT_SORTED)
        vrt_seal(&table->head); /* which removes duplicates */
    table_open(table);
    table_each_row(table, add_row, &rows);
    if (gathered)
        gather(&rows);
    if (!gathered || bsp_rank() == 0) {
        sort_and_limit(&rows);
        take(context, &(Result){query->title, query->names, table,
                                rows.count ? row_at(&rows, 0) : NULL, rows.count, rows.width});
    }
    array_release(&rows.records);
}

void results_take_queries(ResultTaker *take, void *context)
{
    for (guint i = 0; i < queries()->all->len; i++)
        take_rows(queries()->all->pdata[i], true, take, context);
}

static void print_text(Sink *sink, const char *text)
{
    sink_write(sink, text, strlen(text));
}

static void print_result(void *context, const Result *result)
{
    const RowWriter *writer = context;
    g_autofree char *heading = g_strconcat("# ", result->title, "\n", NULL);
    if (result->title && queries()->all->len > 1)
        print_text(writer->sink, heading);
    if (table_arity(result->table))
        write_rows(writer, result->table, result->names, result->rows, result->count,
                   result->stride);
    else if (writer->style == STYLE_PARQUET)
        vrt_fail(sink_name(writer->sink), "Parquet cannot hold an answer without columns");
    else if (bsp_rank() == 0)
        print_text(writer->sink, result->count ? "true\n" : "false\n");
    sink_flush(writer->sink);
}

void results_print_queries(const RowWriter *writer)
{
    results_take_queries(print_result, (RowWriter *)writer);
}

void results_write_table(Table *table, const RowWriter *writer, bool gathered)
{
    take_rows(&(VrtQuery){.table = table, .limit = INT64_MAX}, gathered, print_result,
              (RowWriter *)writer);
}
