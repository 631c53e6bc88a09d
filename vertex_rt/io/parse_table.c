/* Files with a row per record. Plain lines of numbers are read in place; all else is cut into cells
 * first. */
#include "vertex_rt/io/json.h"
#include "vertex_rt/io/number.h"
#include "vertex_rt/io/parser.h"

#define SPECIALISED static inline __attribute__((always_inline))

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

/* ---- The fast path ---- */

/* Reads one to seven digits at once, with no branch that depends on how many there are. Returns
 * their number, or 0 if the field is anything else. */
static inline unsigned read_short_number(const char *at, int64_t *number)
{
    uint64_t word = load_text_word(at) ^ EACH_BYTE('0');
    uint64_t others = ((word + EACH_BYTE(0x76)) | word) & EACH_BYTE(0x80);
    unsigned digits = others ? (unsigned)__builtin_ctzll(others) / 8 : 0;
    word <<= (64 - 8 * digits) % 64;
    word = (word * (1 + (10 << 8)) >> 8) & UINT64_C(0x00ff00ff00ff00ff);
    word = (word * (1 + (100 << 16)) >> 16) & UINT64_C(0x0000ffff0000ffff);
    *number = (int64_t)(word * (1 + (UINT64_C(10000) << 32)) >> 32);
    return digits;
}

/* Between blanks, either of two characters separates. */
typedef struct {
    char one, other;
} Separators;

static inline bool separates(char c, Separators separators)
{
    return c == separators.one || c == separators.other;
}

/* The commonest line: numbers with one separator between them. Returns where the last one ends, or
 * NULL if the line is any other. */
SPECIALISED const char *read_plain_line(const Parser *parser, const char *at, VrtValue *row,
                                        int arity, Separators separators)
{
#pragma GCC unroll 3
    for (int column = 0; column < arity; column++) {
        int64_t number;
        unsigned digits = read_short_number(at, &number);
        VrtType type = parser->types[column];
        const char *end = at + digits;
        row[column] = is_floating(type) ? VRT_F((double)number) : VRT_I(number);
        if (!digits || (!separates(*end, separators) && !is_line_end(*end))) {
            while (!separates(*end, separators) && !is_line_end(*end))
                end++;
            VrtValue *value = &row[column];
            if (parser->dialect.decimal == DECIMAL_POINT
                    ? parse_value(at, (size_t)(end - at), type, value)
                    : parser_read_cell(parser, column, (Cell){at, (size_t)(end - at), false},
                                       value))
                return NULL;
        }
        if (column + 1 == arity)
            return end;
        if (is_line_end(*end))
            return NULL;
        at = end + 1;
    }
    return NULL;
}

/* Returns the line's end, or NULL if further cells have a quote or are yet to be noted. */
static inline const char *skip_plain_rest(const Parser *parser, const char *at)
{
    if (is_line_end(*at))
        return at;
    if (!parser->noted_extra)
        return is_line_end(at[1]) ? at + 1 : NULL;
    for (;; at++) {
        uint64_t word = load_text_word(at),
                 low = (word - EACH_BYTE('"' + 1)) & ~word & EACH_BYTE(0x80);
        at += low ? __builtin_ctzll(low) / 8 : 7;
        if (is_line_end(*at) || *at == '"')
            return *at == '"' ? NULL : at;
    }
}

SPECIALISED void take_plain_lines(Parser *parser, Block *block, int arity)
{
    char separator = parser->dialect.separator;
    Separators separators = {separator, separator == BLANKS ? '\t' : separator};
    const Space *space = parser->table->space;
    const char *at = block->at, *end = block->end;
    VrtValue *first = parser_next_row(parser), *row = first,
             *last = parser->rows + BATCH_VALUES - 2 * arity;
    for (; row <= last && at < end; row += arity) {
        const char *stop = read_plain_line(parser, at, row, arity, separators);
        if (!stop || (*stop != '\n' && !(stop = skip_plain_rest(parser, stop))))
            break;
        if (parser->ranged_columns &&
            (MIN(row[0].i, row[parser->ranged_columns - 1].i) < space->low ||
             MAX(row[0].i, row[parser->ranged_columns - 1].i) > space->high))
            break;
        at = *stop == '\n' ? stop + 1 : next_line(stop, end);
    }
    block->at = at;
    parser->row_count += (size_t)((row - first) / arity);
    parser->lines += (row - first) / arity;
}

void parse_table(Parser *parser, Block *block)
{
    bool may_be_plain = !parser->has_strings && !parser->dialect.rearranged;
    do {
        if (may_be_plain && parser->arity == 2)
            take_plain_lines(parser, block, 2);
        else if (may_be_plain && parser->arity == 3)
            take_plain_lines(parser, block, 3);
        else if (may_be_plain)
            take_plain_lines(parser, block, parser->arity);
    } while (block->at < block->end && take_record(parser, block) && block->at < block->end);
}
