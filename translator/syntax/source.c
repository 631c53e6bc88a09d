#include "translator/syntax/source.h"

#include "vertex_rt/base/spelling.h"

#include <string.h>

enum { MOST_ERRORS = 20, MOST_WARNINGS = 20, SHOWN_BEFORE = 70, SHOWN_AFTER = 70 };

typedef struct {
    int offset;
    const char *text;
} Message;

static struct {
    const char *path, *text;
    int length, first_line, errors, warnings, gaps;
    int second_offset, second_line; /* where a second file begins, if `second_path` is not NULL */
    const char *second_path;
    List *messages;
    Message *last; /* NULL if the last message was dropped */
} source;

void source_set(const char *path, const char *text, size_t length)
{
    memset(&source, 0, sizeof source);
    source.path = path;
    source.text = text;
    source.length = (int)length;
    source.first_line = 1;
    source.messages = list_new();
}

void source_start_at_line(int line)
{
    source.first_line = line;
}

int source_first_line(void)
{
    return source.first_line;
}

void source_join(const char *path, int offset, int line)
{
    source.second_path = path;
    source.second_offset = offset;
    source.second_line = line;
}

const char *source_locate(Span *span)
{
    if (!source.second_path || span->offset < source.second_offset)
        return source.path;
    span->line -= source.second_line - 1;
    return source.second_path;
}

const char *source_path(void)
{
    return source.path;
}

const char *source_text(void)
{
    return source.text;
}

int source_length(void)
{
    return source.length;
}

static bool is_break(char c)
{
    return c == '\n' || c == '\r';
}

static bool is_continuation(char c)
{
    return ((unsigned char)c & 0xc0) == 0x80;
}

/* The line of `span`, cut to what is near it, above a caret. */
static char *excerpt(Span span)
{
    const char *text = source.text;
    int start = span.offset, end = span.offset;
    while (start > 0 && !is_break(text[start - 1]) && span.offset - start < SHOWN_BEFORE)
        start--;
    while (start < span.offset && is_continuation(text[start]))
        start++;
    while (end < source.length && !is_break(text[end]) &&
           end - span.offset < SHOWN_AFTER + (is_continuation(text[end]) ? 3 : 0))
        end++;
    g_autoptr(GString) line = g_string_new(NULL), marks = g_string_new(NULL);
    for (int at = start; at < end; at++) {
        g_string_append_c(line, g_ascii_iscntrl(text[at]) ? ' ' : text[at]);
        if (at < span.offset + span.length && !is_continuation(text[at]))
            g_string_append_c(marks, at < span.offset ? ' ' : at == span.offset ? '^' : '~');
    }
    if (!strchr(marks->str, '^'))
        g_string_append_c(marks, '^');
    return arena_printf("%5d | %s\n      | %s\n", span.line, line->str, marks->str);
}

G_GNUC_PRINTF(3, 0)
static char *compose(Span span, const char *kind, const char *format, va_list values)
{
    g_autofree char *text = g_strdup_vprintf(format, values);
    const char *path = source_locate(&span);
    return arena_printf("%s:%d:%d: %s: %s\n%s", path, span.line, span.column, kind, text,
                        excerpt(span));
}

static void add_message(Span span, const char *text, int *count, int most)
{
    source.last = NULL;
    FOR_EACH (Message, earlier, source.messages)
        if (g_str_has_prefix(earlier->text, text))
            return;
    if (++*count > most)
        return;
    source.last = NEW(Message, span.offset, text);
    list_add(source.messages, source.last);
}

void error_at(Span span, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add_message(span, compose(span, "error", format, values), &source.errors, MOST_ERRORS);
    va_end(values);
}

void warning_at(Span span, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add_message(span, compose(span, "warning", format, values), &source.warnings, MOST_WARNINGS);
    va_end(values);
}

void note_at(Span span, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    if (source.last)
        source.last->text =
            arena_printf("%s%s", source.last->text, compose(span, "note", format, values));
    va_end(values);
}

void error_is_gap(void)
{
    source.gaps += source.last != NULL;
}

bool errors_are_gaps(void)
{
    return source.errors && source.gaps == source.errors;
}

int error_count(void)
{
    return source.errors;
}

bool too_many_errors(void)
{
    return source.errors > MOST_ERRORS;
}

static int compare_messages(const void *a, const void *b)
{
    return (*(Message *const *)a)->offset - (*(Message *const *)b)->offset;
}

char *render_messages(void)
{
    List *texts = list_new();
    g_ptr_array_sort(source.messages, compare_messages);
    FOR_EACH (Message, message, source.messages)
        list_add(texts, message->text);
    if (too_many_errors())
        list_add(texts, arena_printf("%s: stopped after %d errors\n", source.path, MOST_ERRORS));
    return list_join(texts, "");
}

const char *suggestion(const char *name, const List *names)
{
    const char *nearest =
        too_many_errors() ? NULL
                          : spelling_nearest(name, (const char *const *)names->pdata, names->len);
    return nearest ? arena_printf("; did you mean '%s'?", nearest) : "";
}
