/* Fields are separated by spaces and tabs. In a table with strings, a line that has a tab is
 * separated by tabs alone, so that a string can hold spaces. */
#include "vertex_rt/io/fields.h"

#include "vertex_rt/io/number.h"

#include <inttypes.h>
#include <string.h>

enum { SHOWN_BYTES = 40 };

typedef enum { LINE_ROW, LINE_EMPTY, LINE_BAD } LineKind;

FieldParser fields_for(const Table *table, bool undirected)
{
    FieldParser parser = {.table = table, .arity = table_arity(table)};
    parser.ranged_columns = table->space->kind == SPACE_RANGE ? 1 + undirected : 0;
    for (int i = 0; i < parser.arity; i++) {
        parser.types[i] = table_column(table, i)->type;
        parser.has_strings |= parser.types[i] == VRT_STRING;
    }
    return parser;
}

static inline bool is_blank(char c)
{
    return c == ' ' || c == '\t';
}

static inline const char *skip_blanks(const char *at)
{
    while (is_blank(*at))
        at++;
    return at;
}

static inline const char *field_end(const char *at)
{
    while (!is_blank(*at) && !is_line_end(*at))
        at++;
    return at;
}

static inline bool has_more_columns(const char *rest)
{
    return !is_line_end(*rest) && *rest != '#';
}

static bool reject_missing(FieldParser *parser, int column)
{
    parser->error = g_strdup_printf(
        "the line ends before column %d: %s needs %s for '%s'", column + 1, parser->table->name,
        a_type_name(parser->types[column]), table_column(parser->table, column)->name);
    return false;
}

static bool convert(FieldParser *parser, int column, const char *start, const char *end,
                    VrtValue *value)
{
    size_t length = (size_t)(end - start);
    const char *problem = parse_value(start, length, parser->types[column], value);
    if (!problem)
        return true;
    g_autofree char *shown = g_strndup(start, MIN(length, SHOWN_BYTES));
    g_autofree char *escaped = g_strescape(shown, NULL);
    parser->error = g_strdup_printf(
        "column %d: %s needs %s for '%s', but '%s%s' %s%s", column + 1, parser->table->name,
        a_type_name(parser->types[column]), table_column(parser->table, column)->name, escaped,
        length > strlen(shown) ? "..." : "", problem,
        strpbrk(shown, ",;|") ? " (only spaces and tabs separate columns)" : "");
    return false;
}

static bool parse_field(FieldParser *parser, int column, const char **cursor, VrtValue *value)
{
    const char *start = *cursor, *end = *cursor = field_end(start);
    return end > start ? convert(parser, column, start, end, value)
                       : reject_missing(parser, column);
}

static LineKind parse_tabbed(FieldParser *parser, const char *at, const char *end, VrtValue *row)
{
    for (int column = 0; column < parser->arity; column++) {
        if (at > end)
            return reject_missing(parser, column), LINE_BAD;
        const char *tab = memchr(at, '\t', (size_t)(end - at)), *stop = tab ? tab : end;
        const char *next = stop + 1;
        while (at < stop && *at == ' ')
            at++;
        while (at < stop && stop[-1] == ' ')
            stop--;
        if (!convert(parser, column, at, stop, &row[column]))
            return LINE_BAD;
        at = next;
    }
    parser->saw_extra_columns |= at < end && skip_blanks(at) < end;
    return LINE_ROW;
}

/* Leaves `*cursor` somewhere within the line. */
static LineKind parse_line(FieldParser *parser, const char **cursor, VrtValue *row)
{
    const char *line = *cursor, *at = skip_blanks(line);
    if (is_line_end(*at) || *at == '#' || *at == '%')
        return LINE_EMPTY;
    if (parser->has_strings && memchr(line, '\t', (size_t)(line_end(at) - line)))
        return parse_tabbed(parser, line, line_end(at), row);
    for (int column = 0; column < parser->arity; column++) {
        if (!parse_field(parser, column, &at, &row[column]))
            return LINE_BAD;
        at = skip_blanks(at);
    }
    parser->saw_extra_columns |= has_more_columns(at);
    *cursor = at;
    return LINE_ROW;
}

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

/* The commonest line: numbers with one blank between them. Returns where the last one ends, or NULL
 * to leave the line to parse_line(). */
static inline __attribute__((always_inline)) const char *
parse_plain_line(const FieldParser *parser, const char *at, VrtValue *row, int arity)
{
#pragma GCC unroll 3
    for (int column = 0; column < arity; column++) {
        int64_t number;
        unsigned digits = read_short_number(at, &number);
        VrtType type = parser->types[column];
        const char *end = at + digits;
        row[column] = is_floating(type) ? VRT_F((double)number) : VRT_I(number);
        if (!digits || (!is_blank(*end) && !is_line_end(*end))) {
            end = field_end(end);
            if (parse_value(at, (size_t)(end - at), type, &row[column]))
                return NULL;
        }
        if (column + 1 == arity)
            return end;
        if (!is_blank(*end))
            return NULL;
        at = end + 1;
    }
    return NULL;
}

static bool check_range(FieldParser *parser, const VrtValue *row)
{
    const Space *space = parser->table->space;
    for (int column = 0; column < parser->ranged_columns && !parser->error; column++)
        if (row[column].i < space->low || row[column].i > space->high)
            parser->error = g_strdup_printf("column %d: the key %" PRId64
                                            " is outside the range %" PRId64 "..%" PRId64 " of %s",
                                            column + 1, row[column].i, space->low, space->high,
                                            parser->table->name);
    return !parser->error;
}

static inline __attribute__((always_inline)) size_t
parse_lines(FieldParser *parser, Block *block, VrtValue *row, size_t most, int arity)
{
    const char *at = block->at, *end = block->end;
    size_t count = 0;
    int64_t lines = 0;
    for (; count < most && at < end; lines++) {
        const char *stop = parser->has_strings ? NULL : parse_plain_line(parser, at, row, arity);
        LineKind kind = LINE_ROW;
        if (!stop) {
            const char *cursor = at;
            kind = parse_line(parser, &cursor, row);
            stop = cursor;
        } else if (*stop != '\n' && !parser->saw_extra_columns) {
            parser->saw_extra_columns = has_more_columns(skip_blanks(stop));
        }
        if (kind == LINE_BAD ||
            (kind == LINE_ROW && parser->ranged_columns && !check_range(parser, row)))
            break;
        if (kind == LINE_ROW)
            count++, row += arity;
        at = *stop == '\n' ? stop + 1 : next_line(stop, end);
    }
    block->at = at;
    parser->lines += lines;
    return count;
}

size_t fields_parse(FieldParser *parser, Block *block, VrtValue *rows, size_t most)
{
    if (parser->arity == 2)
        return parse_lines(parser, block, rows, most, 2);
    if (parser->arity == 3)
        return parse_lines(parser, block, rows, most, 3);
    return parse_lines(parser, block, rows, most, parser->arity);
}
