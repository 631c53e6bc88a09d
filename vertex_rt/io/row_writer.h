/* Writes a table's rows as text that loads again as the same rows. */
#ifndef VRT_IO_ROW_WRITER_H
#define VRT_IO_ROW_WRITER_H

#include "vertex_rt/io/sink.h"
#include "vertex_rt/store/table.h"

typedef enum {
    STYLE_QUERY, /* tab-separated; a string is quoted only if it would break the line apart */
    STYLE_TSV,
    STYLE_LOOSE_TSV, /* in a file whose name does not say that tabs separate it */
    STYLE_CSV,
    STYLE_JSON_LINES,
} Style;

typedef struct {
    Sink *sink; /* NULL on ranks that write nothing */
    Style style;
    bool spreadsheet_safe;
} RowWriter;

Style style_for(const char *path);

/* `first_row` is NULL if there is none. */
void write_header(const RowWriter *writer, const Table *table, const VrtValue *first_row);
void write_row(const RowWriter *writer, const Table *table, const VrtValue *row);

#endif
