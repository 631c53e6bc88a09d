#include "translator/syntax/source.h"

#include "translator/limits.h"
#include "vertex_rt/base/spelling.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_ERRORS = 20, MOST_WARNINGS = 20, SHOWN_BEFORE = 70, SHOWN_AFTER = 70 };

typedef struct {
    Span span;
    const char *text;
} Message;

/* One of the files after the first. */
typedef struct {
    const char *path;
    int offset;
    const Span *import;
} Part;

static struct {
    const char *path, *text;
    int length, first_line, errors, warnings, gaps;
    size_t room; /* for `text`, once it has been copied */
    List *parts, *messages;
    Message *last; /* NULL if the last message was dropped */
} source;

void source_set(const char *path, const char *text, size_t length)
{
    memset(&source, 0, sizeof source);
    source.path = path;
    source.text = text;
    source.length = (int)length;
    source.first_line = 1;
    source.parts = list_new();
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

int source_add(const char *path, const char *text, const Span *import)
{
    size_t offset = (size_t)source.length + 1, size = strlen(text) + 1;
    if (offset + size > source.room) {
        source.room = 2 * (offset + size);
        source.text = memcpy(arena_alloc(source.room), source.text, offset);
    }
    memcpy((char *)source.text + offset, text, size);
    source.length = (int)(offset + size - 1);
    list_add(source.parts,
             NEW(Part, path, (int)offset, import ? arena_copy(import, sizeof *import) : NULL));
    return (int)offset;
}

/* NULL for the first file. */
static const Part *part_of(Span span)
{
    const Part *found = NULL;
    FOR_EACH (Part, part, source.parts)
        found = part->offset <= span.offset ? part : found;
    return found;
}

const char *source_path_of(Span span)
{
    return part_of(span) ? part_of(span)->path : source.path;
}

List *source_paths(void)
{
    List *paths = list_new();
    FOR_EACH (Part, part, source.parts)
        if (part->path != source.path &&
            !g_ptr_array_find_with_equal_func(paths, part->path, g_str_equal, NULL))
            list_add(paths, part->path);
    return paths;
}

bool is_imported(Span span)
{
    return part_of(span) && part_of(span)->import;
}

const char *path_beside(Span span, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(source_path_of(span));
    return g_path_is_absolute(path) || g_str_equal(folder, ".")
               ? path
               : arena_printf("%s/%s", folder, path);
}

const char *read_named_file(const char *path, const char **text)
{
    g_autofree char *bytes = NULL;
    gsize size;
    struct stat info;
    if (stat(path, &info) == 0 && (!S_ISREG(info.st_mode) || info.st_size > MAX_SOURCE_BYTES))
        return arena_printf("'%s' is not a file of at most 4 MB", path);
    if (!g_file_get_contents(path, &bytes, &size, NULL))
        return arena_printf("cannot read '%s': %s", path, g_strerror(errno));
    if (strlen(bytes) < size)
        return arena_printf("'%s' is not UTF-8 text; if it is UTF-16, save it as UTF-8", path);
    *text = arena_text(bytes, size);
    return NULL;
}

const char *line_text(Span span)
{
    g_autofree char *file = g_path_get_basename(source_path_of(span));
    return part_of(span) ? arena_printf("line %d of %s", span.line, file)
                         : arena_printf("line %d", span.line);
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
    return c == '\n' || c == '\r' || !c;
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

static char *placed(Span span, const char *kind, const char *text)
{
    return arena_printf("%s:%d:%d: %s: %s\n%s", source_path_of(span), span.line, span.column, kind,
                        text, excerpt(span));
}

G_GNUC_PRINTF(3, 0)
static char *compose(Span span, const char *kind, const char *format, va_list values)
{
    g_autofree char *text = g_strdup_vprintf(format, values);
    return placed(span, kind, text);
}

/* The statement of the first file through which a place has come to be in the program. */
static Span first_import(Span span)
{
    return is_imported(span) ? first_import(*part_of(span)->import) : span;
}

static void add_message(Span span, const char *text, int *count, int most)
{
    source.last = NULL;
    FOR_EACH (Message, earlier, source.messages)
        if (g_str_has_prefix(earlier->text, text))
            return;
    if (++*count > most)
        return;
    source.last = NEW(Message, span, text);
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
    return (*(Message *const *)a)->span.offset - (*(Message *const *)b)->span.offset;
}

char *render_messages(void)
{
    List *texts = list_new();
    g_ptr_array_sort(source.messages, compare_messages);
    FOR_EACH (Message, message, source.messages) {
        list_add(texts, message->text);
        if (is_imported(message->span))
            list_add(texts, placed(first_import(message->span), "note", "it is imported here"));
    }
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
