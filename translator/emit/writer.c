#include "translator/emit/writer.h"

#include <string.h>

enum { INDENT = 4, LINE_WIDTH = 120 };

typedef struct {
    const char *name;
    int line; /* from 0 */
} Declared;

Writer *writer_new(int depth)
{
    return NEW(Writer, list_new(), depth, .named = list_new(), .values = list_new());
}

char *writer_text(const Writer *writer)
{
    return arena_printf("%s\n", list_join(writer->lines, "\n"));
}

G_GNUC_PRINTF(3, 0)
static void add_line(Writer *writer, const char *suffix, const char *format, va_list values)
{
    g_autofree char *text = g_strdup_vprintf(format, values);
    list_add(writer->lines, arena_printf("%*s%s%s", INDENT * writer->depth, "", text, suffix));
    writer->open_test = 0;
}

void line(Writer *writer, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add_line(writer, "", format, values);
    va_end(values);
}

void blank_line(Writer *writer)
{
    if (list_size(writer->lines))
        list_add(writer->lines, "");
}

void append_writer(Writer *writer, const Writer *other)
{
    FOR_EACH (char, text, other->lines)
        list_add(writer->lines, text);
    writer->open_test = 0;
}

void open_block(Writer *writer, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add_line(writer, " {", format, values);
    va_end(values);
    writer->depth++;
}

/* Whether the line opens a block at the writer's depth. */
static bool opens_here(const Writer *writer, const char *text)
{
    return (int)strspn(text, " ") == INDENT * writer->depth && g_str_has_suffix(text, ") {");
}

void close_block(Writer *writer)
{
    int opening = list_size(writer->lines) - 2;
    writer->depth--;
    writer->open_test = 0;
    char *text = opening >= 0 ? list_at(writer->lines, opening) : NULL;
    if (text && opens_here(writer, text) && !strchr(text, '\n'))
        writer->lines->pdata[opening] = arena_text(text, strlen(text) - strlen(" {"));
    else
        line(writer, "}");
}

static bool is_word_char(char c)
{
    return g_ascii_isalnum(c) || c == '_';
}

/* Whether the identifier occurs in the code, other than as a member. */
static bool mentions_name(const char *code, const char *name)
{
    for (const char *at = code; (at = strstr(at, name)); at++)
        if ((at == code || (!is_word_char(at[-1]) && !strchr(".>", at[-1]))) &&
            !is_word_char(at[strlen(name)]))
            return true;
    return false;
}

static bool mentions(const char *code, const List *names)
{
    FOR_EACH (char, name, names)
        if (mentions_name(code, name))
            return true;
    return false;
}

void open_if(Writer *writer, const char *condition)
{
    const char *last = writer->open_test ? list_at(writer->lines, writer->open_test - 1) : NULL;
    bool binds_loosely = strstr(condition, "||") != NULL;
    if (last && !binds_loosely && !mentions(condition, writer->named)) {
        const char *wrap = strrchr(last, '\n'), *tail = wrap ? wrap + 1 : last;
        bool fits = strlen(tail) + strlen(" && ") + strlen(condition) <= LINE_WIDTH;
        writer->lines->pdata[writer->open_test - 1] =
            arena_printf("%.*s &&%s%s) {", (int)(strlen(last) - strlen(") {")), last,
                         fits ? " " : arena_printf("\n%*s", INDENT * writer->depth, ""), condition);
        return;
    }
    open_block(writer, "if (%s)", condition);
    writer->open_test = binds_loosely ? 0 : list_size(writer->lines);
    writer->named = list_new();
}

void declare_value(Writer *writer, const char *type, const char *name, const char *value)
{
    int open_test = writer->open_test;
    line(writer, "%s %s = %s;", type, name, value);
    writer->open_test = open_test;
    list_add(writer->named, name);
    list_add(writer->values, NEW(Declared, name, list_size(writer->lines) - 1));
}

void drop_unused_values(Writer *writer)
{
    while (list_size(writer->values)) {
        const Declared *value = g_ptr_array_remove_index(writer->values, writer->values->len - 1);
        int user = value->line + 1;
        while (user < list_size(writer->lines) &&
               !mentions_name(list_at(writer->lines, user), value->name))
            user++;
        if (user == list_size(writer->lines))
            g_ptr_array_remove_index(writer->lines, (guint)value->line);
    }
}

void wrapped_line(Writer *writer, const char *head, const List *items, const char *tail)
{
    g_autoptr(GString) text = g_string_new(head);
    size_t room = (size_t)MAX(LINE_WIDTH - INDENT * writer->depth, LINE_WIDTH / 2);
    FOR_EACH (char, item, items) {
        const char *end = item_index + 1 < list_size(items) ? "," : tail;
        if (item_index && text->len + 1 + strlen(item) + strlen(end) > room) {
            line(writer, "%s", text->str);
            g_string_printf(text, "%*s", INDENT, "");
        } else if (item_index) {
            g_string_append_c(text, ' ');
        }
        g_string_append_printf(text, "%s%s", item, end);
    }
    line(writer, "%s", text->str);
}

/* Parts the pairs that open or close a comment or begin a trigraph, and drops control characters.
 * Lines never end in a backslash, since a wrapped one is followed by a star anyway. */
static const char *comment_text(const char *text)
{
    g_autoptr(GString) safe = g_string_new(NULL);
    for (const char *at = text; *at; at++) {
        g_string_append_c(safe, g_ascii_iscntrl(*at) ? ' ' : *at);
        if (!strncmp(at, "*/", 2) || !strncmp(at, "/*", 2) || !strncmp(at, "??", 2))
            g_string_append_c(safe, ' ');
    }
    return arena_text(safe->str, safe->len);
}

void comment(Writer *writer, const char *text)
{
    int width = MAX(LINE_WIDTH - INDENT * writer->depth - (int)strlen("/*  */"), LINE_WIDTH / 2);
    const char *opening = "/*", *rest = comment_text(text);
    while ((int)strlen(rest) > width) {
        const char *space = memrchr(rest, ' ', (size_t)width + 1);
        space = space ? space : strchr(rest, ' ');
        if (!space)
            break;
        line(writer, "%s %.*s", opening, (int)(space - rest), rest);
        opening = " *";
        rest = space + 1;
    }
    line(writer, "%s %s */", opening, rest);
}

void remarked_line(Writer *writer, const char *code, const char *text)
{
    const char *both = arena_printf("%s /* %s */", code, comment_text(text));
    bool fits = INDENT * writer->depth + (int)strlen(both) <= LINE_WIDTH;
    if (!fits)
        comment(writer, text);
    line(writer, "%s", fits ? both : code);
}

void write_function(Writer *writer, const char *about, const char *head, const List *parameters,
                    const Writer *body)
{
    const char *linkage = strstr(head, "static "), *list = list_join(parameters, ", ");
    bool is_shared = writer->shared && !g_str_has_prefix(linkage, "static inline ");
    blank_line(writer);
    if (about)
        comment(writer, about);
    if (is_shared) {
        head = arena_printf("%.*s%s", (int)(linkage - head), head, linkage + strlen("static "));
        line(writer, "%s(%s) VRT_SHARED(%d);", head, list, ++*writer->shared);
        line(writer, "#if VRT_IN_PART(%d)", *writer->shared);
    }
    line(writer, "%s(%s) {", head, list);
    append_writer(writer, body);
    line(writer, "}");
    if (is_shared)
        line(writer, "#endif");
}

const char *string_literal(const char *text)
{
    g_autoptr(GString) literal = g_string_new("\"");
    for (const char *at = text; *at; at++)
        if (strchr("\"\\?", *at))
            g_string_append_printf(literal, "\\%c", *at);
        else if (*at == '\t')
            g_string_append(literal, "\\t");
        else if (g_ascii_isprint(*at))
            g_string_append_c(literal, *at);
        else
            g_string_append_printf(literal, "\\%03o", (unsigned char)*at);
    return arena_printf("%s\"", literal->str);
}
