/* Tables: files with a row per record. */
#include "bsp/tasks.h"
#include "vertex_rt/io/parser.h"

static bool has_gap_or_space(const Record *record, size_t needed)
{
    for (size_t i = 0; i < MIN(record->filled, needed); i++)
        if (!record->cells[i].length || memchr(record->cells[i].at, ' ', record->cells[i].length))
            return true;
    return false;
}

/* Typed files mix tabs and spaces. A line that has a tab is separated by tabs alone, so that a
 * string can hold spaces and an empty cell shifts no others. Numbers may be separated by both, if
 * that gives the line as many cells as the others have. */
SplitResult split_table_record(Parser *parser, Block text)
{
    const Dialect *dialect = &parser->dialect;
    Record *record = &parser->record;
    size_t needed = dialect->rearranged ? SIZE_MAX : (size_t)parser->arity;
    bool may_mix = !dialect->tabs_only && (dialect->separator == '\t' ||
                                           (dialect->separator == BLANKS && parser->has_strings));
    SplitResult result =
        record_split(record, text, may_mix ? '\t' : dialect->separator, dialect->quotes, needed);
    if (!may_mix || result == SPLIT_OPEN_QUOTE)
        return result;
    if (result == SPLIT_BAD_QUOTE || record->count == 1)
        return record_split(record, text, BLANKS, dialect->quotes, needed);
    if (parser->has_strings || dialect->rearranged || !has_gap_or_space(record, needed))
        return SPLIT_DONE;
    result = record_split(record, text, BLANKS, dialect->quotes, needed);
    if (result == SPLIT_OPEN_QUOTE ||
        (result == SPLIT_DONE && record->count == dialect->usual_cells))
        return result;
    return record_split(record, text, '\t', dialect->quotes, needed);
}

static bool starts_with_word(const char *comment)
{
    return g_ascii_isalnum(comment[1]) || comment[1] & 0x80;
}

/* Only the line itself is looked at, so that the answer does not depend on where a block ends. */
static bool fits_as_row(Parser *parser, Block text, size_t cells)
{
    text.end = next_line(text.at, text.end);
    SplitResult result = split_table_record(parser, text);
    if (result == SPLIT_OPEN_QUOTE)
        return parser->has_strings && starts_with_word(skip_blanks(text.at));
    for (int column = 0; column < parser->arity; column++) {
        const Cell *cell = parser_cell(parser, column);
        VrtValue value;
        if (!cell || (parser->types[column] != VRT_STRING &&
                      parser_read_cell(parser, column, *cell, &value)))
            return false;
    }
    return parser->record.filled <= cells && parser->record.count >= cells;
}

/* A first column of hashtags would otherwise vanish without a word. */
static bool could_be_row(Parser *parser, Block text)
{
    const Dialect *dialect = &parser->dialect;
    if (dialect->format > FORMAT_TABLE)
        return parser->types[0] == VRT_STRING && starts_with_word(skip_blanks(text.at)) &&
               (dialect->format == FORMAT_ADJACENCY || dialect->format == FORMAT_GIRAPH_TEXT ||
                dialect->format == FORMAT_NETWORKX);
    return (parser->types[0] == VRT_STRING && starts_with_word(skip_blanks(text.at))) ||
           (dialect->separator != BLANKS && parser->has_strings && dialect->usual_cells > 1 &&
            fits_as_row(parser, text, dialect->usual_cells));
}

bool parser_skips_as_comment(Parser *parser, Block text)
{
    const Dialect *dialect = &parser->dialect;
    if (!is_comment(text.at) || dialect->comments == COMMENTS_NEVER)
        return false;
    if (dialect->comments == COMMENTS_UNLESS_ROWS &&
        fits_as_row(parser, text, dialect->header_cells))
        return false;
    parser->doubtful.skipped += could_be_row(parser, text);
    return true;
}

static bool take_cells(Parser *parser)
{
    for (int column = 0; column < parser->arity; column++) {
        const Cell *cell = parser_cell(parser, column);
        size_t place = parser->dialect.cell_of[column];
        if (!(cell ? parser_fill(parser, column, *cell, place)
                   : parser_reject_missing(parser, column, place)))
            return false;
    }
    return parser_commit(parser);
}

static void note_oddities(Parser *parser, const char *line)
{
    if (parser->record.filled > (size_t)parser->arity)
        parser_note_extra(parser);
    if (parser->record.is_backslashed && !parser->noted_backslash)
        parser_note(parser,
                    "has \\\" in quoted cells, which is read as a quote; --quotes %s=doubled "
                    "reads it as CSV's standard does",
                    parser->table->name);
    parser->noted_backslash |= parser->record.is_backslashed;
    parser->doubtful.read += parser->dialect.comments == COMMENTS_UNLESS_ROWS && is_comment(line);
}

static bool take_record(Parser *parser, Block *block)
{
    const Record *record = &parser->record;
    if (parser_skips_as_comment(parser, *block)) {
        block->at = next_line(block->at, block->end);
        parser->lines++;
        return true;
    }
    SplitResult result = split_table_record(parser, *block);
    if (result == SPLIT_BAD_QUOTE)
        parser_reject(parser,
                      "column %zu: the quote that starts here is not closed at the end of a cell",
                      record->count + 1);
    if (result != SPLIT_DONE || (record->filled && !take_cells(parser)))
        return false;
    note_oddities(parser, block->at);
    block->at = record->next;
    parser->lines += record->lines;
    return true;
}

static bool has_fast_path(const Parser *parser)
{
    return !parser->dialect.rearranged && !parser->refuses_padding;
}

bool parse_table_until(Parser *parser, Block *block, const char *until)
{
    while (block->at < until) {
        Block lines = {block->at, until};
        if (has_fast_path(parser))
            (parser->has_strings ? parse_plain_names : parse_plain_lines)(parser, &lines);
        block->at = lines.at;
        if (block->at < until && !take_record(parser, block))
            return false;
    }
    return true;
}

void parse_table(Parser *parser, Block *block)
{
    if (bsp_crew_size() > 1 && has_fast_path(parser) &&
        (!parser->has_strings || parser_lends(parser)))
        parse_in_pieces(parser, block);
    else
        parse_table_until(parser, block, block->end);
}
