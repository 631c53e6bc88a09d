/* The rows go into a table of DuckDB's, from there to a temporary file, and from that to the sink,
 * which replaces an older file only when the run has succeeded. */
#include "vertex_rt/io/parquet_writer.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/value.h"
#include "vertex_rt/io/duckdb.h"

#include <errno.h>
#include <unistd.h>

struct ParquetWriter {
    Sink *sink;
    const Table *table;
    DuckCursor cursor;
    void *appender;
    int fd;
};

static const char too_large[] = "DuckDB cannot hold its rows; write a folder of parts, or CSV";

static void end_writing(void *ended)
{
    ParquetWriter *writing = ended;
    if (writing->appender)
        duck.appender_destroy(&writing->appender);
    duck_close(&writing->cursor);
    if (writing->fd >= 0)
        close(writing->fd);
    g_free(writing);
}

static void require(const ParquetWriter *writing, bool succeeded, const char *cause)
{
    if (!succeeded)
        vrt_fail(sink_name(writing->sink), "cannot write it as Parquet: %s",
                 writing->cursor.error ? writing->cursor.error : cause);
}

static void create_table(ParquetWriter *writing, const Table *table, const char *const *titles)
{
    static const char *const types[] = {[VRT_INT] = "INTEGER",
                                        [VRT_LONG] = "BIGINT",
                                        [VRT_FLOAT] = "FLOAT",
                                        [VRT_DOUBLE] = "DOUBLE",
                                        [VRT_STRING] = "VARCHAR"};
    GString *sql = g_string_assign(program_string(), "CREATE TEMPORARY TABLE saved (");
    for (int c = 0; c < table_arity(table); c++) {
        g_autoptr(GString) title = g_string_new(titles[c]);
        g_string_replace(title, "\"", "\"\"", 0);
        g_string_append_printf(sql, "%s\"%s\" %s", c ? ", " : "", title->str,
                               types[table_column(table, c)->type]);
    }
    require(writing, duck_do(&writing->cursor, g_string_append_c(sql, ')')->str), "");
}

ParquetWriter *parquet_begin(Sink *sink, const Table *table, const char *const *titles)
{
    ParquetWriter *writing = program_own(g_new(ParquetWriter, 1), end_writing);
    *writing = (ParquetWriter){sink, table, .fd = -1};
    require(writing, !duck_problem(), duck_problem());
    create_table(writing, table, titles);
    require(writing,
            !duck.appender_create(writing->cursor.connection, NULL, "saved", &writing->appender),
            too_large);
    return writing;
}

void parquet_add_row(ParquetWriter *writing, const VrtValue *row)
{
    const Table *table = writing->table;
    void *appender = writing->appender;
    int failures = 0;
    for (int c = 0; c < table_arity(table); c++) {
        VrtType type = table_column(table, c)->type;
        failures += type == VRT_STRING
                        ? duck.append_varchar_length(appender, row[c].s->bytes, row[c].s->length)
                    : is_floating(type) ? duck.append_double(appender, row[c].f)
                                        : duck.append_int64(appender, row[c].i);
    }
    require(writing, !failures && !duck.appender_end_row(appender), too_large);
}

static void copy_to_sink(ParquetWriter *writing)
{
    char block[1 << 16];
    g_autofree char *path = NULL;
    writing->fd = g_file_open_tmp("s2bsp-parquet-XXXXXX", &path, NULL);
    require(writing, writing->fd >= 0, "there is no folder for temporary files; set TMPDIR");
    unlink(path);
    g_autofree char *sql = g_strdup_printf(
        "COPY saved TO " DUCK_FILE " (FORMAT parquet, USE_TMP_FILE false)", writing->fd);
    require(writing, duck_do(&writing->cursor, sql), "");
    for (ssize_t size; (size = read(writing->fd, block, sizeof block));) {
        require(writing, size > 0, g_strerror(errno));
        sink_write(writing->sink, block, (size_t)size);
    }
}

void parquet_end(ParquetWriter *writing)
{
    int failure = duck.appender_destroy(&writing->appender);
    writing->appender = NULL;
    require(writing, !failure, too_large);
    copy_to_sink(writing);
    program_release(writing);
}
