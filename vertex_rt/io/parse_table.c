/* Files with a row per record: tables and JSON Lines. */
#include "vertex_rt/io/json.h"
#include "vertex_rt/io/number.h"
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

/* `cells` are `step` apart. */
static bool take_cells(Parser *parser, const Cell *cells, size_t count, size_t step,
                       const size_t *cell_of)
{
    for (int column = 0; column < parser->arity; column++)
        if (cell_of[column] >= count)
            return parser_reject_missing(parser, column, cell_of[column]);
        else if (!parser_fill(parser, column, cells[cell_of[column] * step], cell_of[column]))
            return false;
    return parser_commit(parser);
}

/* A first column of hashtags would otherwise vanish without a word. */
static void note_doubtful_comment(Parser *parser, const char *at)
{
    at = skip_blanks(at);
    if (parser->noted_comment || parser->types[0] != VRT_STRING ||
        (!g_ascii_isalnum(at[1]) && !(at[1] & 0x80)))
        return;
    parser->noted_comment = true;
    parser_note(parser,
                "has lines that start with '%c' and a word; they are comments unless quoted", *at);
}

static bool take_record(Parser *parser, Block *block)
{
    const Record *record = &parser->record;
    if (is_comment(block->at)) {
        note_doubtful_comment(parser, block->at);
        block->at = next_line(block->at, block->end);
        parser->lines++;
        return true;
    }
    SplitResult result = split_table_record(parser, *block);
    if (result == SPLIT_BAD_QUOTE)
        parser_reject(parser,
                      "column %zu: the quote that starts here is not closed at the end of a cell",
                      record->count + 1);
    if (result != SPLIT_DONE || (record->filled && !take_cells(parser, record->cells, record->count,
                                                               1, parser->dialect.cell_of)))
        return false;
    if (record->filled > (size_t)parser->arity)
        parser_note_extra(parser);
    block->at = record->next;
    parser->lines += record->lines;
    return true;
}

bool parse_json_line(Parser *parser, Block text)
{
    const Record *record = &parser->record;
    bool is_object = *skip_blanks(text.at) == '{';
    size_t cell_of[MOST_COLUMNS], step = is_object ? 2 : 1;
    if (!json_split(&parser->record, text) || is_object != (parser->dialect.key_of[0] != NULL))
        return parser_reject(parser, "expected one JSON %s on each line",
                             parser->dialect.key_of[0] ? "object" : "array");
    for (int column = 0; column < parser->arity; column++) {
        const char *key = parser->dialect.key_of[column];
        size_t at = parser->dialect.cell_of[column], count = record->count / step;
        if (is_object && (at >= count || !cell_is(record->cells[2 * at], key)))
            for (at = 0; at < count && !cell_is(record->cells[2 * at], key);)
                at++;
        const Cell *value = at < count ? &record->cells[at * step + is_object] : NULL;
        if (is_object && (!value || (!value->length && !value->quoted)))
            return parser_reject(parser, "the object has no \"%s\": %s needs %s for '%s'", key,
                                 parser->table->name, a_type_name(parser->types[column]),
                                 table_column(parser->table, column)->name);
        cell_of[column] = at;
    }
    if (record->count / step > (size_t)parser->arity)
        parser_note_extra(parser);
    return take_cells(parser, record->cells + is_object, record->count / step, step, cell_of);
}

void parse_table(Parser *parser, Block *block)
{
    bool may_be_plain = !parser->has_strings && !parser->dialect.rearranged;
    while (block->at < block->end) {
        if (may_be_plain)
            parse_plain_lines(parser, block);
        if (block->at == block->end || !take_record(parser, block))
            return;
    }
}
