#include "vertex_rt/io/row_writer.h"

#include "vertex_rt/base/json_writer.h"
#include "vertex_rt/base/number.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/io/columns.h"
#include "vertex_rt/io/parquet_writer.h"

#include <math.h>

Style style_for(const char *path)
{
    if (has_extension_among(path, ".parquet .pq"))
        return STYLE_PARQUET;
    if (has_extension(path, ".csv"))
        return STYLE_CSV;
    if (has_extension(path, ".jsonl") || has_extension(path, ".ndjson"))
        return STYLE_JSON_LINES;
    if (has_extension(path, ".json"))
        return STYLE_JSON;
    return has_extension(path, ".tsv") ? STYLE_TSV : STYLE_LOOSE_TSV;
}

const char *unwritten_extension(const char *name)
{
    static const char *const extensions[] = {
        ".orc",     ".avro",   ".arrow",  ".feather", ".xlsx", ".xls", ".ods",    ".sqlite",
        ".duckdb",  ".h5",     ".hdf5",   ".npy",     ".npz",  ".pkl", ".pickle", ".rds",
        ".mat",     ".xml",    ".html",   ".yaml",    ".yml",  ".pdf", ".png",    ".svg",
        ".graphml", ".gml",    ".gexf",   ".dot",     ".gv",   ".net", ".mtx",    ".metis",
        ".gr",      ".dimacs", ".zip",    ".tar",     ".tgz",  ".7z",  ".bz2",    ".xz",
        ".lzma",    ".lz4",    ".snappy", ".deflate", ".br"};
    for (size_t i = 0; i < G_N_ELEMENTS(extensions); i++)
        if (has_extension(name, extensions[i]))
            return extensions[i];
    return NULL;
}

static const char *title_of(const Table *table, char *const *names, int column)
{
    return names ? names[column] : table_column(table, column)->name;
}

static void write_text(const RowWriter *writer, const char *text)
{
    sink_write(writer->sink, text, strlen(text));
}

static bool is_one_of(char c, const char *set)
{
    return c && strchr(set, c);
}

/* All that a reader would trim, split at, or take for a comment, a mark or another format. */
static bool needs_quotes(const RowWriter *writer, VrtString text, int column, int arity)
{
    const char *breaking = writer->style == STYLE_CSV                       ? "\t\r\n\",;|"
                           : writer->style == STYLE_LOOSE_TSV && arity == 1 ? "\t\r\n ,;|"
                                                                            : "\t\r\n";
    for (size_t i = 0; i < text->length; i++)
        if (is_one_of(text->bytes[i], breaking))
            return true;
    if (writer->style == STYLE_QUERY)
        return false;
    return !text->length || is_one_of(text->bytes[0], column == 0 ? " \"#%[{" : " \"") ||
           text->bytes[text->length - 1] == ' ' || g_str_has_prefix(text->bytes, "\xef\xbb\xbf");
}

static void write_cell(const RowWriter *writer, VrtString text, int column, int arity)
{
    bool quoted = needs_quotes(writer, text, column, arity);
    const char *at = text->bytes, *end = at + text->length;
    if (quoted)
        write_text(writer, "\"");
    if (writer->spreadsheet_safe && is_one_of(at[strspn(at, quoted ? " " : " \"")], "=+-@\t\r\n"))
        write_text(writer, "'");
    for (const char *quote; quoted && (quote = memchr(at, '"', (size_t)(end - at)));
         at = quote + 1) {
        sink_write(writer->sink, at, (size_t)(quote + 1 - at));
        write_text(writer, "\"");
    }
    sink_write(writer->sink, at, (size_t)(end - at));
    if (quoted)
        write_text(writer, "\"");
}

static bool is_utf8(VrtString text)
{
    const char *at = text->bytes, *end = at + text->length;
    while (!g_utf8_validate_len(at, (size_t)(end - at), &at) && !*at)
        at++;
    return at == end;
}

static void require_utf8(const RowWriter *writer, VrtString text)
{
    if (!is_utf8(text))
        vrt_fail(sink_name(writer->sink),
                 "a string is not UTF-8, which %s needs: '%s'; write CSV or TSV instead",
                 writer->style == STYLE_PARQUET ? "Parquet" : "JSON",
                 (char *)program_own(cell_shown((Cell){text->bytes, text->length, false}), g_free));
}

static void write_json_string(const RowWriter *writer, GString *json, const char *bytes,
                              size_t length)
{
    json_bytes(g_string_truncate(json, 0), NULL, bytes, length);
    sink_write(writer->sink, json->str, json->len);
}

/* Rows are written without spaces. JSON has no number for infinity. */
static void write_object(const RowWriter *writer, const Table *table, char *const *names,
                         const VrtValue *row, GString *scratch)
{
    char text[LONGEST_NUMBER];
    for (int c = 0; c < table_arity(table); c++) {
        VrtType type = table_column(table, c)->type;
        const char *title = title_of(table, names, c);
        if (type == VRT_STRING)
            require_utf8(writer, row[c].s);
        write_text(writer, c ? "," : "{");
        write_json_string(writer, scratch, title, strlen(title));
        write_text(writer, ":");
        if (type == VRT_STRING)
            write_json_string(writer, scratch, row[c].s->bytes, row[c].s->length);
        else if (is_floating(type) && isinf(row[c].f))
            write_json_string(writer, scratch, text, format_number(text, row[c], type));
        else
            sink_write(writer->sink, text, format_number(text, row[c], type));
    }
    write_text(writer, "}");
}

static bool would_pass_for_header(const Table *table, const VrtValue *row)
{
    Cell cells[MOST_COLUMNS];
    for (int c = 0; c < table_arity(table); c++) {
        if (table_column(table, c)->type != VRT_STRING)
            return false;
        cells[c] = (Cell){row[c].s->bytes, row[c].s->length, false};
    }
    return would_be_header(table, cells, (size_t)table_arity(table));
}

/* TSV has a header only where its first row would be taken for one. */
static void write_header(const RowWriter *writer, const Table *table, char *const *names,
                         const VrtValue *first_row)
{
    bool is_tsv = writer->style == STYLE_TSV || writer->style == STYLE_LOOSE_TSV;
    if (writer->style != STYLE_CSV &&
        !(is_tsv && first_row && would_pass_for_header(table, first_row)))
        return;
    for (int c = 0, arity = table_arity(table); c < arity; c++) {
        write_text(writer, is_tsv ? table_column(table, c)->name : title_of(table, names, c));
        write_text(writer, c + 1 == arity ? "\n" : is_tsv ? "\t" : ",");
    }
}

static void write_cells(const RowWriter *writer, const Table *table, const VrtValue *row)
{
    char text[LONGEST_NUMBER + 1];
    for (int c = 0, arity = table_arity(table); c < arity; c++) {
        VrtType type = table_column(table, c)->type;
        size_t length = type == VRT_STRING ? 0 : format_number(text, row[c], type);
        if (type == VRT_STRING)
            write_cell(writer, row[c].s, c, arity);
        text[length] = c + 1 == arity ? '\n' : writer->style == STYLE_CSV ? ',' : '\t';
        sink_write(writer->sink, text, length + 1);
    }
}

static void write_parquet(const RowWriter *writer, const Table *table, char *const *names,
                          RowStream *rows)
{
    const char *titles[MOST_COLUMNS];
    for (int c = 0; c < table_arity(table); c++)
        titles[c] = title_of(table, names, c);
    ParquetWriter *parquet = parquet_begin(writer->sink, table, titles);
    for (const VrtValue *row; (row = row_stream_next(rows));) {
        for (int c = 0; c < table_arity(table); c++)
            if (table_column(table, c)->type == VRT_STRING)
                require_utf8(writer, row[c].s);
        parquet_add_row(parquet, row);
    }
    parquet_end(parquet);
}

void write_rows(const RowWriter *writer, const Table *table, char *const *names, RowStream *rows)
{
    g_autoptr(GString) scratch = g_string_new(NULL);
    bool is_array = writer->style == STYLE_JSON;
    if (writer->style == STYLE_PARQUET) {
        write_parquet(writer, table, names, rows);
        return;
    }
    const VrtValue *row = row_stream_next(rows);
    write_header(writer, table, names, row);
    if (is_array)
        write_text(writer, "[\n");
    for (size_t left = row_stream_count(rows); row; row = row_stream_next(rows)) {
        if (writer->style < STYLE_JSON_LINES) {
            write_cells(writer, table, row);
            continue;
        }
        write_object(writer, table, names, row, scratch);
        write_text(writer, is_array && --left ? ",\n" : "\n");
    }
    if (is_array)
        write_text(writer, "]\n");
}
