#include "vertex_rt/io/parquet_reader.h"

#include "bsp/launch.h"
#include "vertex_rt/base/number.h"
#include "vertex_rt/io/duckdb.h"
#include "vertex_rt/io/foreign.h"
#include "vertex_rt/io/reader.h"
#include "vertex_rt/io/typed_columns.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <math.h>
#include <unistd.h>

#define SOURCE "read_parquet(" DUCK_FILE ", hive_partitioning = false%s)"

/* How a column's values come from DuckDB. DIGITS is a text for a number that a long may not hold.
 */
typedef enum { AS_NOTHING, AS_LONG, AS_DOUBLE, AS_DIGITS, AS_TEXT, AS_BYTES } Carrier;

struct ParquetReader {
    Parser *parser;
    int fd;
    DuckCursor cursor;
    GPtrArray *titles, *types;
    Carrier carriers[MOST_COLUMNS]; /* per column of the table */
    int64_t first, end, stride;     /* of the part's rows */
    bool is_whole, has_begun, blames_row;
};

static int open_file(const char *path)
{
    g_autofree char *reachable = bsp_path_for_rank(path);
    return open(reachable, O_RDONLY | O_CLOEXEC);
}

bool is_parquet_file(const char *path)
{
    char start[256];
    g_autofree char *reachable = bsp_path_for_rank(path);
    int fd =
        !is_stdin(path) && g_file_test(reachable, G_FILE_TEST_IS_REGULAR) ? open_file(path) : -1;
    ssize_t size = fd < 0 ? 0 : read(fd, start, sizeof start);
    if (fd >= 0)
        close(fd);
    return size > 0 && foreign_is_parquet(start, (size_t)size);
}

static bool reject_file(ParquetReader *reader)
{
    return parser_reject(reader->parser, "cannot read it as Parquet: %s",
                         reader->cursor.error ? reader->cursor.error : "it has no columns");
}

/* ---- Columns ---- */

static char *text_at(const DuckCursor *cursor, int column, uint64_t row)
{
    const DuckText *text = (const DuckText *)duck_column(cursor, column) + row;
    return g_strndup(duck_bytes(text), text->length);
}

static bool describe(ParquetReader *reader)
{
    DuckCursor *cursor = &reader->cursor;
    bool is_asked = duck_ask(cursor, "DESCRIBE SELECT * FROM " SOURCE, reader->fd, "");
    while (is_asked && duck_next_chunk(cursor))
        for (uint64_t row = 0; row < duck.data_chunk_get_size(cursor->chunk); row++) {
            g_ptr_array_add(reader->titles, text_at(cursor, 0, row));
            g_ptr_array_add(reader->types, text_at(cursor, 1, row));
        }
    return (reader->titles->len && !cursor->error) || reject_file(reader);
}

static Carrier carrier_of(const char *type)
{
    static const char *const patterns[] = {
        [AS_LONG] = "^(BOOLEAN|BIGINT|U?(TINYINT|SMALLINT|INTEGER))$",
        [AS_DOUBLE] = "^(FLOAT|DOUBLE)$",
        [AS_DIGITS] = "^(UBIGINT|U?HUGEINT|DECIMAL\\([0-9,]*\\))$",
        [AS_TEXT] = "^(VARCHAR|UUID|JSON|ENUM\\(.*\\))$",
        [AS_BYTES] = "^BLOB$"};
    for (Carrier carrier = AS_LONG; carrier <= AS_BYTES; carrier++)
        if (g_regex_match_simple(patterns[carrier], type, G_REGEX_RAW, 0))
            return carrier;
    return AS_NOTHING;
}

static bool is_number(Carrier carrier)
{
    return carrier >= AS_LONG && carrier <= AS_DIGITS;
}

/* An integer may stand for a name, as it does in a text file. */
static bool check_type(ParquetReader *reader, int column)
{
    Parser *parser = reader->parser;
    size_t place = parser->dialect.cell_of[column];
    const char *type = reader->types->pdata[place];
    Carrier carrier = carrier_of(type);
    bool is_string = parser->types[column] == VRT_STRING;
    reader->carriers[column] = is_string && is_number(carrier) ? AS_TEXT : carrier;
    if (is_string ? carrier && carrier != AS_DOUBLE : is_number(carrier))
        return true;
    g_autofree char *title = cell_shown(cell_of_text(reader->titles->pdata[place])),
                    *shown = cell_shown(cell_of_text(type));
    return parser_reject(parser, "column '%s' has the type %s, but %s needs %s for '%s'", title,
                         shown, parser->table->name, a_type_name(parser->types[column]),
                         table_column(parser->table, column)->name);
}

static bool choose_columns(ParquetReader *reader, char *const *names)
{
    Parser *parser = reader->parser;
    g_autofree TypedColumn *columns = g_new(TypedColumn, reader->titles->len);
    for (guint i = 0; i < reader->titles->len; i++)
        columns[i] =
            (TypedColumn){reader->titles->pdata[i], is_number(carrier_of(reader->types->pdata[i]))};
    bool suits = typed_columns_choose(parser, names, columns, reader->titles->len);
    for (int column = 0; suits && column < parser->arity; column++)
        suits = parser->dialect.cell_of[column] == FROM_FOLDER || check_type(reader, column);
    return suits;
}

/* ---- The part ---- */

static bool hides_row_numbers(const ParquetReader *reader)
{
    for (guint i = 0; i < reader->titles->len; i++)
        if (!g_ascii_strcasecmp(reader->titles->pdata[i], "file_row_number"))
            return true;
    return false;
}

static void choose_rows(ParquetReader *reader, int part, int parts)
{
    DuckCursor *cursor = &reader->cursor;
    reader->is_whole = parts == 1 || hides_row_numbers(reader);
    reader->end = part == 0;
    if (reader->is_whole)
        return;
    if (!duck_ask(cursor, "SELECT count(*) FROM " SOURCE, reader->fd, "") ||
        !duck_next_chunk(cursor)) {
        reject_file(reader);
        return;
    }
    int64_t rows = *(const int64_t *)duck_column(cursor, 0);
    reader->first = rows / parts * part + MIN(rows % parts, part);
    reader->end = reader->first + rows / parts + (part < rows % parts);
}

ParquetReader *parquet_open(Parser *parser, const char *path, char *const *names, int part,
                            int parts)
{
    ParquetReader *reader = g_new(ParquetReader, 1);
    const char *problem = duck_problem();
    *reader =
        (ParquetReader){parser, open_file(path), .titles = g_ptr_array_new_with_free_func(g_free),
                        .types = g_ptr_array_new_with_free_func(g_free)};
    parser->dialect.format = FORMAT_PARQUET;
    if (reader->fd < 0)
        parser_reject(parser, "cannot read it: %s", g_strerror(errno));
    else if (problem)
        parser_reject(parser, "%s", problem);
    else if (describe(reader) && choose_columns(reader, names))
        choose_rows(reader, part, parts);
    if (part > 0)
        g_ptr_array_set_size(parser->notes, 0);
    return reader;
}

void parquet_thin_out(ParquetReader *reader, int64_t count)
{
    reader->stride = (reader->end - reader->first) / MAX(count, 1);
    reader->end = reader->is_whole ? reader->first : reader->end;
}

void parquet_close(ParquetReader *reader)
{
    duck_close(&reader->cursor);
    if (reader->fd >= 0)
        close(reader->fd);
    g_ptr_array_unref(reader->titles);
    g_ptr_array_unref(reader->types);
    g_free(reader);
}

/* ---- Rows ---- */

/* Columns are named by their places. */
static bool ask_for_rows(ParquetReader *reader)
{
    static const char *const casts[] = {[AS_LONG] = "BIGINT",
                                        [AS_DOUBLE] = "DOUBLE",
                                        [AS_DIGITS] = "VARCHAR",
                                        [AS_TEXT] = "VARCHAR",
                                        [AS_BYTES] = "BLOB"};
    const Parser *parser = reader->parser;
    g_autoptr(GString) sql = g_string_new("SELECT ");
    for (int column = 0; column < parser->arity; column++)
        if (parser->dialect.cell_of[column] == FROM_FOLDER)
            g_string_append(sql, "0, ");
        else
            g_string_append_printf(sql, "#%zu::%s, ", parser->dialect.cell_of[column] + 1,
                                   casts[reader->carriers[column]]);
    g_string_truncate(sql, sql->len - strlen(", "));
    g_string_append_printf(sql, " FROM " SOURCE, reader->fd,
                           reader->is_whole ? "" : ", file_row_number = true");
    if (!reader->is_whole)
        g_string_append_printf(
            sql, " WHERE file_row_number >= %" PRId64 " AND file_row_number < %" PRId64,
            reader->first, reader->end);
    if (reader->stride > 1)
        g_string_append_printf(sql, " AND file_row_number %% %" PRId64 " = 0", reader->stride);
    return duck_ask(&reader->cursor, "%s", sql->str);
}

static bool reject_value(const ParquetReader *reader, int column, const char *found)
{
    Parser *parser = reader->parser;
    g_autofree char *title =
        cell_shown(cell_of_text(reader->titles->pdata[parser->dialect.cell_of[column]]));
    return parser_reject(parser, "column '%s': %s needs %s for '%s', but the value %s", title,
                         parser->table->name, a_type_name(parser->types[column]),
                         table_column(parser->table, column)->name, found);
}

/* A decimal's zeros after the point, as in 7.000, are no thousands. */
static const char *take_digits(const DuckText *text, VrtType type, VrtValue *value)
{
    const char *bytes = duck_bytes(text), *point = memchr(bytes, '.', text->length);
    size_t length = text->length;
    while (point && (bytes[length - 1] == '0' || bytes + length - 1 == point) &&
           bytes + length > point)
        length--;
    return parse_value(bytes, length, type, value);
}

/* Returns NULL, or what is wrong with the value. */
static inline const char *take_value(Carrier carrier, const void *values, uint64_t row,
                                     VrtType type, VrtValue *value)
{
    const DuckText *texts = values;
    if (carrier == AS_LONG)
        return number_from_integer(((const int64_t *)values)[row], type, value);
    if (carrier == AS_DOUBLE)
        return number_from_double(((const double *)values)[row], type, value);
    return carrier == AS_DIGITS
               ? take_digits(&texts[row], type, value)
               : parse_value(duck_bytes(&texts[row]), texts[row].length, type, value);
}

static bool take_chunk(ParquetReader *reader)
{
    Parser *parser = reader->parser;
    const void *values[MOST_COLUMNS];
    const uint64_t *valid[MOST_COLUMNS];
    int arity = parser->arity;
    for (int column = 0; column < arity; column++) {
        void *vector = duck.data_chunk_get_vector(reader->cursor.chunk, (uint64_t)column);
        values[column] = duck.vector_get_data(vector);
        valid[column] = duck.vector_get_validity(vector);
    }
    for (uint64_t row = 0, end = duck.data_chunk_get_size(reader->cursor.chunk); row < end; row++) {
        VrtValue *next = parser_next_row(parser);
        for (int column = 0; column < arity; column++) {
            const char *fault = NULL;
            if (!reader->carriers[column] &&
                !parser_fill(parser, column, parser->from_folder[column], FROM_FOLDER))
                return false;
            if (valid[column] && !(valid[column][row / 64] >> row % 64 & 1))
                fault = "is null";
            else if (reader->carriers[column])
                fault = take_value(reader->carriers[column], values[column], row,
                                   parser->types[column], &next[column]);
            if (fault)
                return reject_value(reader, column, fault);
        }
        if (!parser_commit(parser))
            return false;
        parser->lines++;
    }
    parser_flush(parser);
    return true;
}

bool parquet_step(ParquetReader *reader)
{
    if (reader->parser->error || reader->first == reader->end)
        return false;
    bool has_rows = (reader->has_begun || ask_for_rows(reader)) && duck_next_chunk(&reader->cursor);
    reader->has_begun = true;
    if (!has_rows)
        return reader->cursor.error && reject_file(reader);
    reader->blames_row = !take_chunk(reader);
    return !reader->blames_row;
}

bool parquet_blames_row(const ParquetReader *reader)
{
    return reader->blames_row;
}
