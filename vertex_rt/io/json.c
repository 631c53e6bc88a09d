#include "vertex_rt/io/json.h"

/* `at` is NULL once the text has turned out to be wrong. */
typedef struct {
    Record *record;
    const char *at;
} Cursor;

static bool accept(Cursor *cursor, char c)
{
    if (!cursor->at || *(cursor->at = skip_blanks(cursor->at)) != c)
        return false;
    cursor->at++;
    return true;
}

static void expect(Cursor *cursor, char c)
{
    if (!accept(cursor, c))
        cursor->at = NULL;
}

/* The code in \uXXXX, or -1. */
static int32_t read_code(const char *at)
{
    int32_t code = at[0] == '\\' && at[1] == 'u' ? 0 : -1;
    for (int i = 2; i < 6 && code >= 0; i++)
        code = g_ascii_isxdigit(at[i]) ? code * 16 + g_ascii_xdigit_value(at[i]) : -1;
    return code;
}

/* Returns what follows the escape, or NULL. */
static const char *unescape(const char *at, char **to)
{
    static const char letters[] = "\"\\/bfnrt", meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = at[1] ? strchr(letters, at[1]) : NULL;
    int32_t code = read_code(at), low = (code & 0xfc00) == 0xd800 ? read_code(at + 6) : -1;
    if (letter) {
        *(*to)++ = meanings[letter - letters];
        return at + 2;
    }
    if (low >= 0 && (low & 0xfc00) == 0xdc00) {
        code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
        at += 6;
    } else if (code < 0 || (code & 0xf800) == 0xd800) {
        return NULL;
    }
    *to += g_unichar_to_utf8((gunichar)code, *to);
    return at + 6;
}

static Cell read_string(Cursor *cursor)
{
    char *start = cursor->record->scratch + cursor->record->scratch_used, *to = start;
    expect(cursor, '"');
    while (cursor->at && *cursor->at != '"' && !is_line_end(*cursor->at))
        if (*cursor->at == '\\')
            cursor->at = unescape(cursor->at, &to);
        else
            *to++ = *cursor->at++;
    expect(cursor, '"');
    cursor->record->scratch_used += (size_t)(to - start);
    return (Cell){start, (size_t)(to - start), true};
}

/* Counts brackets rather than recursing, so that any depth is harmless. */
static void skip_nested(Cursor *cursor)
{
    for (size_t depth = 0; cursor->at;) {
        char c = *cursor->at;
        if (c == '"')
            read_string(cursor);
        else
            cursor->at = is_line_end(c) ? NULL : cursor->at + 1;
        depth += c == '[' || c == '{';
        if ((c == ']' || c == '}') && --depth == 0)
            return;
    }
}

static Cell read_value(Cursor *cursor)
{
    const char *start = cursor->at = cursor->at ? skip_blanks(cursor->at) : NULL;
    if (!start || *start == '"')
        return read_string(cursor);
    if (*start == '[' || *start == '{')
        skip_nested(cursor);
    else
        cursor->at += strcspn(start, ",]} \t\r\n");
    if (!cursor->at || cursor->at == start) {
        cursor->at = NULL;
        return (Cell){"", 0, false};
    }
    Cell cell = {start, (size_t)(cursor->at - start), false};
    return cell_is(cell, "null") ? (Cell){"", 0, false} : cell;
}

static Cursor begin(Record *record, Block text)
{
    record_begin(record, (size_t)(text.end - text.at));
    record->next = next_line(text.at, text.end);
    return (Cursor){record, text.at};
}

static bool ends_line(const Cursor *cursor)
{
    return cursor->at && is_line_end(*skip_blanks(cursor->at));
}

static void split_members(Cursor *cursor, bool may_be_empty)
{
    Record *record = cursor->record;
    bool is_object = accept(cursor, '{');
    if (!is_object)
        expect(cursor, '[');
    if (may_be_empty && accept(cursor, is_object ? '}' : ']'))
        return;
    do {
        record->reached = cursor->at ? skip_blanks(cursor->at) : record->reached;
        if (is_object) {
            record_add(record, read_string(cursor));
            expect(cursor, ':');
        }
        record_add(record, read_value(cursor));
    } while (accept(cursor, ','));
    expect(cursor, is_object ? '}' : ']');
}

bool json_split(Record *record, Block text)
{
    Cursor cursor = begin(record, text);
    split_members(&cursor, false);
    return ends_line(&cursor);
}

bool json_split_value(Record *record, Block text)
{
    Cursor cursor = {record, record->reached = text.at};
    record_begin(record, (size_t)(text.end - text.at));
    split_members(&cursor, true);
    record->next = cursor.at;
    return cursor.at != NULL;
}

bool json_split_vertex(Record *record, Block text)
{
    Cursor cursor = begin(record, text);
    expect(&cursor, '[');
    record_add(record, read_value(&cursor));
    expect(&cursor, ',');
    read_value(&cursor);
    expect(&cursor, ',');
    expect(&cursor, '[');
    for (bool more = !accept(&cursor, ']'); more && cursor.at;) {
        expect(&cursor, '[');
        record_add(record, read_value(&cursor));
        expect(&cursor, ',');
        record_add(record, read_value(&cursor));
        expect(&cursor, ']');
        if (!(more = accept(&cursor, ',')))
            expect(&cursor, ']');
    }
    expect(&cursor, ']');
    return ends_line(&cursor);
}
