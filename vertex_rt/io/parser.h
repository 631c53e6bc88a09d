/* Turns the text of a file into rows of a table, once detect.h has found how it is written. */
#ifndef VRT_IO_PARSER_H
#define VRT_IO_PARSER_H

#include "vertex_rt/io/cells.h"
#include "vertex_rt/io/census.h"
#include "vertex_rt/store/table.h"

enum { BATCH_VALUES = 2048, LENT_WORDS = 4 * BATCH_VALUES };

/* Which mark a file is known to write fractions with. 1,234 and 1.234 mean nothing without that. */
typedef enum { DECIMAL_POINT, DECIMAL_COMMA, DECIMAL_EITHER } Decimal;

/* What a line that starts with # or % is. */
typedef enum { COMMENTS_ALWAYS, COMMENTS_UNLESS_ROWS, COMMENTS_NEVER } Comments;

/* As a column's cell: its value is in the name of a folder above the file. */
#define FROM_FOLDER SIZE_MAX

/* How an entry of a graph stands for arcs. */
typedef enum { ONE_WAY, BOTH_WAYS, BOTH_WAYS_NEGATED } Ways;

typedef struct {
    Format format;
    char separator;
    Quoting quotes;
    Decimal decimal;
    Comments comments;
    size_t usual_cells, header_cells; /* in a line of data, and in the header */
    bool tabs_only;                   /* a line without a tab is one cell */

    /* Where each of the table's columns is found: its cell, or in an object its key. */
    bool rearranged;
    size_t cell_of[MOST_COLUMNS];
    char *key_of[MOST_COLUMNS];
    char *title_of[MOST_COLUMNS]; /* in a header that does not name the column */

    /* From the first lines of graph formats. */
    int64_t vertices, entries; /* -1 if not stated */
    Ways ways;
    bool weighted;
    bool touches_by_rows; /* whether the census learns of vertices from the rows that are read */
    size_t skipped_cells; /* METIS: before the neighbours. DIMACS: before the weight. */
    char **labels;        /* of a matrix's columns, or NULL */
} Dialect;

/* Lines that start with # or % and could be either a comment or a row, by what they were taken for.
 */
typedef struct {
    int64_t skipped, read;
} DoubtfulLines;

typedef struct {
    const Table *table;
    int arity; /* the columns that are read; any after them get their defaults */
    VrtType types[MOST_COLUMNS];
    bool refuses_padding; /* of integers by zeros or a sign, which a name would keep */
    bool has_strings;
    int ranged_columns; /* how many of the first must lie in the key's range */
    bool undirected;
    Cell from_folder[MOST_COLUMNS]; /* `at` is NULL if no folder gives the column a value */
    Dialect dialect;
    Record record;

    RowSink *sink;
    void *context;
    Census *census; /* or NULL */
    VrtValue rows[BATCH_VALUES];
    size_t row_count;
    /* Whether the sink only passes strings on. They then need not be interned, and last for its
     * call. */
    bool may_lend_strings;
    uint64_t lent[LENT_WORDS];
    size_t lent_words;

    VrtValue *piece_rows; /* see parse_pieces.c */
    size_t piece_room;

    int64_t lines;      /* that have been read */
    int64_t entries;    /* arcs, to be compared with the number stated */
    int64_t vertex;     /* METIS and matrices: how many lines have been read */
    uint64_t asymmetry; /* METIS: 0 if each arc so far has its reverse */
    DoubtfulLines doubtful;
    char *error;      /* about the line after those read */
    GPtrArray *notes; /* each follows the file's name */
    bool noted_extra, noted_backslash, noted_weights, noted_empty, noted_bytes, noted_default;
} Parser;

void parser_init(Parser *parser, const Table *table, bool undirected, RowSink *sink, void *context);
void parser_free(Parser *parser);

/* Takes records from the block up to a bad one, or one whose quote is still open at its end. */
void parser_take(Parser *parser, Block *block);

/* Adds the notes on a file's doubtful lines, once all of its parts have been counted. */
void doubtful_lines_note(DoubtfulLines lines, const Table *table, GPtrArray *notes);

/* Such as "has 3 vertices that no edge touches". Free it. */
char *untouched_vertices_note(int64_t count);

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

/* For a row that lacks the column. Returns false if that has no default. */
bool parser_fill_default(Parser *parser, int column);

/* Reads only the first `arity` columns from now on. */
void parser_set_arity(Parser *parser, int arity);

static inline VrtValue *parser_next_row(Parser *parser)
{
    return parser->rows + parser->row_count * (size_t)parser->arity;
}

/* How many more rows the batch can take, and still have room for one. */
static inline size_t parser_room(const Parser *parser)
{
    return BATCH_VALUES / (size_t)parser->arity - 1 - parser->row_count;
}

/* Whether loading a row twice would change the table. */
static inline bool parser_counts_rows(const Parser *parser)
{
    return parser->table->traits & VRT_MULTISET || parser->table->aggregate == VRT_SUM;
}

/* What the census knows a vertex by. */
static inline uint64_t parser_key_of(const Parser *parser, VrtValue id)
{
    return word_of_value(id, parser->types[0] == VRT_STRING);
}

/* Checks the next row's keys and counts it. */
bool parser_commit(Parser *parser);
void parser_flush(Parser *parser);

/* parse_plain.c: takes lines from the block while they are plain and the batch has room. */
void parse_plain_lines(Parser *parser, Block *block);

/* Likewise into other room, for `most` rows. Returns their number. Any thread may call it. */
size_t parse_plain_rows(const Parser *parser, Block *block, VrtValue *rows, size_t most);

/* Room for strings that are lent rather than interned. */
typedef struct {
    uint64_t *at, *end;
} Loan;

static inline bool parser_lends(const Parser *parser)
{
    return parser->may_lend_strings && parser->dialect.ways == ONE_WAY;
}

/* parse_names.c: as those two, for a table with strings. A loan whose `at` is NULL has them
 * interned, which only the shard's owner may do. */
void parse_plain_names(Parser *parser, Block *block);
size_t parse_name_rows(const Parser *parser, Block *block, VrtValue *rows, size_t most, Loan *loan);

/* parse_table.c */
SplitResult split_table_record(Parser *parser, Block text);
bool parser_skips_as_comment(Parser *parser, Block text);
void parse_table(Parser *parser, Block *block);

/* Takes the records that start before `until`. Returns false where parser_take() stops. */
bool parse_table_until(Parser *parser, Block *block, const char *until);

/* parse_pieces.c: as parse_table(), with the help of the crew. Any strings must be lent. */
void parse_in_pieces(Parser *parser, Block *block);

/* The cell of the record for a column, or NULL if the record is too short. */
static inline const Cell *parser_cell(const Parser *parser, int column)
{
    size_t place = parser->dialect.cell_of[column];
    if (place == FROM_FOLDER)
        return &parser->from_folder[column];
    return place < parser->record.count ? &parser->record.cells[place] : NULL;
}

/* parse_json.c. The second takes the record, which is an object's keys and values or an array. */
bool parse_json_line(Parser *parser, Block text);
bool parse_json_record(Parser *parser, bool is_object);

/* parse_graph.c: a line of any graph format, and what only the end of the file shows. */
bool parse_graph_line(Parser *parser, Block text);
void parse_graph_end(Parser *parser);

#endif
