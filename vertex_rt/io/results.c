/* Rows are gathered on rank 0 and sorted there. Under a limit, each rank sends only its best. */
#include "vertex_rt/io/results.h"

#include "bsp/exchange.h"
#include "vertex_rt/engine/wire.h"

#include "vertex_rt/store/ordinals.h"
#include "vertex_rt/store/shortage.h"
#include "vertex_rt/store/sort.h"

#include <inttypes.h>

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
} Rows;

static _Thread_local GPtrArray *queries;

VrtQuery *vrt_query(const char *title, VrtTable *table)
{
    if (!queries)
        queries = g_ptr_array_new();
    VrtQuery *query = g_new(VrtQuery, 1);
    *query = (VrtQuery){.title = title, .table = table_of(table), .limit = INT64_MAX};
    g_ptr_array_add(queries, query);
    query->table->is_printed = true;
    return query;
}

unsigned results_query_count(void)
{
    return queries ? queries->len : 0;
}

void vrt_name_columns(VrtQuery *query, const char *names)
{
    query->names = g_strsplit(names, " ", 0);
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

static void add_row(void *context, const VrtValue *row)
{
    Rows *rows = context;
    array_ensure(&rows->records, (rows->count + 1) * rows->width + 1);
    memcpy(row_at(rows, rows->count++), row, (size_t)rows->shape.count * sizeof *row);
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

static void print_text(Sink *sink, const char *text)
{
    sink_write(sink, text, strlen(text));
}

static void print_query(const VrtQuery *query, const RowWriter *writer, bool gathered)
{
    Sink *sink = writer->sink;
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
    if (sink) {
        sort_and_limit(&rows);
        if (rows.shape.count)
            write_rows(writer, table, query->names, rows.count ? row_at(&rows, 0) : NULL,
                       rows.count, rows.width);
        else if (bsp_rank() == 0)
            print_text(sink, rows.count ? "true\n" : "false\n");
        sink_flush(sink);
    }
    array_release(&rows.records);
}

void results_print_queries(const RowWriter *writer)
{
    for (guint i = 0; queries && i < queries->len; i++) {
        const VrtQuery *query = queries->pdata[i];
        g_autofree char *heading = g_strdup_printf("# %s\n", query->title);
        if (writer->sink && queries->len > 1)
            print_text(writer->sink, heading);
        print_query(query, writer, true);
    }
}

void results_write_table(Table *table, const RowWriter *writer, bool gathered)
{
    print_query(&(VrtQuery){.table = table, .limit = INT64_MAX}, writer, gathered);
}
