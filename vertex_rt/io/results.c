#include "vertex_rt/io/results.h"

#include "vertex_rt/base/shard.h"

#include <inttypes.h>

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

static void take_rows(const VrtQuery *query, bool gathered, ResultTaker *take, void *context)
{
    RowStream *rows = row_stream_open(query, gathered);
    if (!gathered || bsp_rank() == 0)
        take(context, &(Result){query->title, query->names, query->table, rows});
    row_stream_close(rows);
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
        write_rows(writer, result->table, result->names, result->rows);
    else if (writer->style == STYLE_PARQUET)
        vrt_fail(sink_name(writer->sink), "Parquet cannot hold an answer without columns");
    else if (bsp_rank() == 0)
        print_text(writer->sink, row_stream_count(result->rows) ? "true\n" : "false\n");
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
