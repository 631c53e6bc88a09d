/* Turns the text of a file into rows of a table, once detect.h has found how it is written. */
#ifndef VRT_IO_PARSER_H
#define VRT_IO_PARSER_H

#include "vertex_rt/io/cells.h"
#include "vertex_rt/io/hints.h"
#include "vertex_rt/store/table.h"

enum { BATCH_VALUES = 2048 };

/* Which mark a file is known to write fractions with. 1,234 and 1.234 mean nothing without that. */
typedef enum { DECIMAL_POINT, DECIMAL_COMMA, DECIMAL_EITHER } Decimal;

typedef struct {
    Format format;
    char separator;
    bool quotes;
    Decimal decimal;
    size_t usual_cells; /* in a line of data */
    bool tabs_only;     /* a line without a tab is one cell */

    /* Where each of the table's columns is found: its cell, or in a JSON object its key. */
    bool rearranged;
    size_t cell_of[MOST_COLUMNS];
    char *key_of[MOST_COLUMNS];
    char *title_of[MOST_COLUMNS]; /* in a header whose columns are taken by position */

    /* From the first lines of graph formats. */
    int64_t vertices, entries; /* -1 if not stated */
    int mirror;                /* MatrixMarket: 1 if symmetric, -1 if skew-symmetric */
    bool weighted;
    size_t vertex_cells; /* METIS: sizes and weights before the neighbours */
} Dialect;

typedef void RowSink(void *context, VrtValue *rows, size_t count);

typedef struct {
    const Table *table;
    int arity;
    VrtType types[MOST_COLUMNS];
    bool has_strings;
    int ranged_columns; /* how many of the first must lie in the key's range */
    Dialect dialect;
    Record record;

    RowSink *sink;
    void *context;
    VrtValue rows[BATCH_VALUES];
    size_t row_count;

    int64_t lines;    /* that have been read */
    int64_t entries;  /* arcs, to be compared with the number stated */
    int64_t vertex;   /* METIS: of the last line */
    char *error;      /* about the line after those read */
    GPtrArray *notes; /* each follows the file's name */
    bool noted_extra, noted_comment, noted_weights, noted_empty, noted_bytes;
} Parser;

void parser_init(Parser *parser, const Table *table, bool undirected, RowSink *sink, void *context);
void parser_free(Parser *parser);

/* Takes records from the block up to a bad one, or one whose quote is still open at its end. */
void parser_take(Parser *parser, Block *block);

/* ---- For the formats ---- */

/* Always returns false. */
bool parser_reject(Parser *parser, const char *format, ...) G_GNUC_PRINTF(2, 3);
void parser_note(Parser *parser, const char *format, ...) G_GNUC_PRINTF(2, 3);
void parser_note_extra(Parser *parser);

/* Reads a cell for a column. Returns NULL, or what is wrong with it. */
const char *parser_read_cell(const Parser *parser, int column, Cell cell, VrtValue *value);

/* Reads the cell, which is at `place` in its line, into the next row, or rejects it. */
bool parser_fill(Parser *parser, int column, Cell cell, size_t place);
bool parser_reject_missing(Parser *parser, int column, size_t place);

static inline VrtValue *parser_next_row(Parser *parser)
{
    return parser->rows + parser->row_count * (size_t)parser->arity;
}

/* Checks the next row's keys and counts it. */
bool parser_commit(Parser *parser);
void parser_flush(Parser *parser);

/* parse_plain.c: takes lines from the block while they are plain and the batch has room. */
void parse_plain_lines(Parser *parser, Block *block);

/* parse_table.c */
SplitResult split_table_record(Parser *parser, Block text);
void parse_table(Parser *parser, Block *block);
bool parse_json_line(Parser *parser, Block text);

/* parse_graph.c: a line of any graph format. */
bool parse_graph_line(Parser *parser, Block text);

#endif
