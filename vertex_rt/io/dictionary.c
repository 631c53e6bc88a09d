#include "vertex_rt/io/dictionary.h"

static bool is_quote(char c)
{
    return c == '\'' || c == '"';
}

/* What follows the string that starts at `at`, or the end of the line. */
static const char *skip_string(const char *at)
{
    char quote = *at++;
    while (*at != quote && !is_line_end(*at))
        at += *at == '\\' && !is_line_end(at[1]) ? 2 : 1;
    return at + (*at == quote);
}

/* The comma, colon or closing bracket that ends the value at `at`, or the end of the line. */
static const char *skip_value(const char *at)
{
    for (size_t depth = 0; !is_line_end(*at) && (depth || !strchr(",:}", *at));) {
        depth += *at == '(' || *at == '[' || *at == '{';
        depth -= depth && (*at == ')' || *at == ']' || *at == '}');
        at = is_quote(*at) ? skip_string(at) : at + 1;
    }
    return at;
}

static Cell unquoted(Record *record, const char *at, const char *end)
{
    char *start = record->scratch + record->scratch_used, *to = start;
    for (at++; at < end - 1; at++) {
        bool is_escape = *at == '\\' && at + 2 < end && strchr("'\"\\nt", at[1]);
        at += is_escape;
        *to++ = !is_escape ? *at : *at == 'n' ? '\n' : *at == 't' ? '\t' : *at;
    }
    record->scratch_used += (size_t)(to - start);
    return (Cell){start, (size_t)(to - start), true};
}

/* numpy 2 writes its numbers as np.float64(3.5). */
static const char *take_value(Record *record, const char *at)
{
    const char *start = skip_blanks(at), *after = skip_value(start), *end = after;
    const char *open = memchr(start, '(', (size_t)(end - start));
    if (open && !strncmp(start, "np.", 3) && end[-1] == ')')
        start = open + 1, end--;
    record_add(record, is_quote(*start) && end - start >= 2
                           ? unquoted(record, start, end)
                           : (Cell){start, (size_t)(end - start), false});
    return after;
}

bool dictionary_split_edge(Record *record, Block text, char separator)
{
    record_split(record, text, separator, QUOTES_NONE, SIZE_MAX);
    const char *at = record->count > 2 ? record->cells[2].at : "";
    if (*at != '{' || (at[1] != '}' && at[1] != '\''))
        return false;
    record->count = 2;
    for (at += at[1] == '}'; *at == '{' || *at == ',';) {
        at = take_value(record, at + 1);
        if (*at != ':')
            return false;
        at = take_value(record, at + 1);
    }
    return *at == '}' && is_line_end(*skip_blanks(at + 1));
}
