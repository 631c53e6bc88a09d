/* Writes a table's rows in a form that loads again as the same rows. */
#ifndef VRT_IO_ROW_WRITER_H
#define VRT_IO_ROW_WRITER_H

#include "vertex_rt/io/row_stream.h"
#include "vertex_rt/io/sink.h"

typedef enum {
    STYLE_QUERY, /* tab-separated; a string is quoted only if it would break the line apart */
    STYLE_TSV,
    STYLE_LOOSE_TSV, /* in a file whose name does not say that tabs separate it */
    STYLE_CSV,
    STYLE_JSON_LINES,
    STYLE_JSON, /* an array of the same objects */
    STYLE_PARQUET,
} Style;

typedef struct {
    Sink *sink; /* NULL on ranks that write nothing */
    Style style;
    bool spreadsheet_safe;
} RowWriter;

Style style_for(const char *path);

/* The extension by which the name promises a format that we do not write, or NULL. */
const char *unwritten_extension(const char *name);

/* Writes a whole file. `names` is NULL, or has the titles to
 * use in place of the columns' own. */
void write_rows(const RowWriter *writer, const Table *table, char *const *names, RowStream *rows);

#endif
