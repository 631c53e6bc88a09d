#include "translator/emit/writer.h"

#include <string.h>

enum { INDENT = 4, LINE_WIDTH = 100 };

Writer *writer_new(int depth)
{
    return NEW(Writer, list_new(), depth, NULL);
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
}

void open_block(Writer *writer, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    add_line(writer, " {", format, values);
    va_end(values);
    writer->depth++;
}

void close_block(Writer *writer)
{
    writer->depth--;
    line(writer, "}");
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

static bool is_word_char(char c)
{
    return g_ascii_isalnum(c) || c == '_';
}

bool mentions(const Writer *writer, const char *name)
{
    FOR_EACH (char, text, writer->lines)
        for (const char *at = text; (at = strstr(at, name)); at++)
            if (at > text && !is_word_char(at[-1]) && !strchr(".>\"", at[-1]) &&
                !is_word_char(at[strlen(name)]))
                return true;
    return false;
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
    line(writer, "%s(%s)", head, list);
    line(writer, "{");
    FOR_EACH (char, parameter, parameters) {
        const char *name = parameter + strlen(parameter);
        while (is_word_char(name[-1]))
            name--;
        if (!mentions(body, name))
            line(writer, "    (void)%s;", name);
    }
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
