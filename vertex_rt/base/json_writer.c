#include "vertex_rt/base/json_writer.h"

#include "vertex_rt/base/number.h"

#include <math.h>
#include <string.h>

/* Whether a value has ended here, rather than an opening bracket, a key or a break. */
static bool needs_comma(const GString *json)
{
    return json->len && !strchr("{[ \n", json->str[json->len - 1]);
}

static void append_quoted(GString *json, const char *at, size_t length)
{
    g_string_append_c(json, '"');
    for (const char *end = at + length, *next; at < end; at = next) {
        gunichar code = *at ? g_utf8_get_char_validated(at, end - at) : 0;
        next = code > 0x10ffff ? at + 1 : g_utf8_next_char(at);
        if (code > 0x10ffff)
            g_string_append_printf(json, "\\\\x%02x", (unsigned char)*at);
        else if (code == '"' || code == '\\' || code == '\n' || code == '\t')
            g_string_append_c(g_string_append_c(json, '\\'), code == '\n'   ? 'n'
                                                             : code == '\t' ? 't'
                                                                            : *at);
        else if (code < ' ')
            g_string_append_printf(json, "\\u%04x", code);
        else
            g_string_append_len(json, at, next - at);
    }
    g_string_append_c(json, '"');
}

static void begin_value(GString *json, const char *key)
{
    if (needs_comma(json))
        g_string_append(json, ", ");
    if (!key)
        return;
    append_quoted(json, key, strlen(key));
    g_string_append(json, ": ");
}

void json_raw(GString *json, const char *key, const char *value)
{
    if (key || *value)
        begin_value(json, key);
    g_string_append(json, value);
}

void json_open(GString *json, const char *key, char bracket)
{
    json_raw(json, key, (char[]){bracket, '\0'});
}

void json_close(GString *json, char bracket)
{
    g_string_append_c(json, bracket);
}

void json_break(GString *json, int depth)
{
    g_string_append_printf(json, "%s\n%*s", needs_comma(json) ? "," : "", depth, "");
}

void json_bytes(GString *json, const char *key, const char *bytes, size_t length)
{
    begin_value(json, key);
    append_quoted(json, bytes, length);
}

void json_text(GString *json, const char *key, const char *text)
{
    if (text)
        json_bytes(json, key, text, strlen(text));
    else
        json_raw(json, key, "null");
}

static void add_number(GString *json, const char *key, VrtValue value, VrtType type)
{
    char text[LONGEST_NUMBER + 1];
    text[format_number(text, value, type)] = '\0';
    json_raw(json, key, text);
}

void json_integer(GString *json, const char *key, int64_t number)
{
    add_number(json, key, VRT_I(number), VRT_LONG);
}

void json_boolean(GString *json, const char *key, bool value)
{
    json_raw(json, key, value ? "true" : "false");
}

void json_number(GString *json, const char *key, double number)
{
    if (isfinite(number))
        add_number(json, key, VRT_F(number), VRT_DOUBLE);
    else
        json_raw(json, key, "null");
}

void json_rounded(GString *json, const char *key, double number, int decimals)
{
    g_autofree char *text = g_strdup_printf("%.*f", decimals, number);
    json_raw(json, key, isfinite(number) ? text : "null");
}
