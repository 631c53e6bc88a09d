/* Fields are separated by spaces and tabs. In a table with strings, a line that has a tab is
 * separated by tabs alone, so that a string can hold spaces. */
#include "vertex_rt/io/fields.h"

#include "vertex_rt/io/number.h"
#include "vertex_rt/io/reader.h"

#include <string.h>

enum { SHOWN_BYTES = 40 };

/* Up to this many digits, an integer needs no check of its range or rounding. */
static const int safe_digits[] = {
    [VRT_INT] = 9, [VRT_LONG] = 18, [VRT_FLOAT] = 7, [VRT_DOUBLE] = 15, [VRT_STRING] = 0};

FieldParser fields_for(const Table *table)
{
    FieldParser parser = {.table = table, .arity = table_arity(table)};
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

/* Most fields are short runs of digits, which this reads in one pass. */
static inline bool parse_field(FieldParser *parser, int column, const char **cursor,
                               VrtValue *value)
{
    const char *start = *cursor, *at = start;
    VrtType type = parser->types[column];
    uint64_t number = 0;
    for (unsigned digit; (digit = (unsigned)(*at - '0')) < 10; at++)
        number = number * 10 + digit;
    if (at > start && at - start <= safe_digits[type] && (is_blank(*at) || is_line_end(*at))) {
        *value = is_floating(type) ? VRT_F((double)(int64_t)number) : VRT_I((int64_t)number);
        *cursor = at;
        return true;
    }
    while (!is_blank(*at) && !is_line_end(*at))
        at++;
    *cursor = at;
    return at > start ? convert(parser, column, start, at, value) : reject_missing(parser, column);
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

LineKind fields_parse(FieldParser *parser, const char **cursor, VrtValue *row)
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
    parser->saw_extra_columns |= !is_line_end(*at) && *at != '#';
    *cursor = at;
    return LINE_ROW;
}
