/* The functions that read a string as UTF-8 text. A string may hold any bytes, so none of them
 * relies on that: a character is a byte with the continuation bytes that follow it, and what is not
 * UTF-8 has no letter case and is no space. */
#include "vertex_rt/base/strings.h"

#include <glib.h>
#include <string.h>

static bool starts_character(VrtString text, size_t at)
{
    return at == 0 || ((unsigned char)text->bytes[at] & 0xc0) != 0x80;
}

static int64_t characters_before(VrtString text, size_t end)
{
    int64_t count = 0;
    for (size_t at = 0; at < end; at++)
        count += starts_character(text, at);
    return count;
}

/* The offset that is `count` characters after `at`, or else the end. */
static size_t skip_characters(VrtString text, size_t at, int64_t count)
{
    while (count > 0 && at < text->length)
        count -= starts_character(text, ++at);
    return at;
}

int64_t vrt_char_count(VrtString text)
{
    return characters_before(text, text->length);
}

VrtString vrt_substring(VrtString text, int64_t from, int64_t to, const char *where)
{
    if (from < 0 || to < 0)
        vrt_fail(where,
                 "$substring of \"%.60s\" is given the place %" G_GINT64_FORMAT
                 ", but places count from 0",
                 text->bytes, MIN(from, to));
    size_t start = skip_characters(text, 0, from);
    return vrt_string(text->bytes + start, skip_characters(text, start, to - from) - start);
}

/* ---- Searching ---- */

static const char *find(VrtString text, size_t from, VrtString part)
{
    return memmem(text->bytes + from, text->length - from, part->bytes, part->length);
}

int64_t vrt_index_of(VrtString text, VrtString part)
{
    const char *found = find(text, 0, part);
    return found ? characters_before(text, (size_t)(found - text->bytes)) : -1;
}

int64_t vrt_contains(VrtString text, VrtString part)
{
    return find(text, 0, part) != NULL;
}

int64_t vrt_starts_with(VrtString text, VrtString part)
{
    return part->length <= text->length && memcmp(text->bytes, part->bytes, part->length) == 0;
}

int64_t vrt_ends_with(VrtString text, VrtString part)
{
    return part->length <= text->length &&
           memcmp(text->bytes + text->length - part->length, part->bytes, part->length) == 0;
}

int64_t vrt_is_number(VrtString text)
{
    size_t sign = text->bytes[0] == '-', digits = strspn(text->bytes + sign, "0123456789");
    return digits > 0 && sign + digits == text->length;
}

VrtString vrt_replace(VrtString text, VrtString part, VrtString replacement, const char *where)
{
    if (!part->length)
        vrt_fail(where, "$replace cannot replace the empty string");
    if (!find(text, 0, part))
        return text;
    g_autoptr(GString) result = g_string_new(NULL);
    size_t at = 0;
    for (const char *found; (found = find(text, at, part));) {
        g_string_append_len(result, text->bytes + at, found - text->bytes - (gssize)at);
        g_string_append_len(result, replacement->bytes, (gssize)replacement->length);
        at = (size_t)(found - text->bytes) + part->length;
        if (result->len > LONGEST_STRING)
            vrt_fail(where, "the result of $replace is longer than the limit of 1 GB");
    }
    g_string_append_len(result, text->bytes + at, (gssize)(text->length - at));
    return vrt_string(result->str, result->len);
}

/* ---- Letter case and spaces ---- */

/* Converts each stretch of valid UTF-8, and keeps the bytes between them. */
static VrtString with_case(VrtString text, char *(*convert)(const char *, gssize))
{
    g_autoptr(GString) result = g_string_sized_new(text->length);
    const char *at = text->bytes, *end = at + text->length;
    while (at < end) {
        const char *stop;
        g_utf8_validate(at, end - at, &stop);
        g_autofree char *converted = convert(at, stop - at);
        g_string_append(result, converted);
        at = stop;
        if (at < end)
            g_string_append_c(result, *at++);
    }
    return vrt_string(result->str, result->len);
}

static bool is_ascii(VrtString text)
{
    return g_str_is_ascii(text->bytes) && strlen(text->bytes) == text->length;
}

VrtString vrt_upper(VrtString text)
{
    return with_case(text, is_ascii(text) ? g_ascii_strup : g_utf8_strup);
}

VrtString vrt_lower(VrtString text)
{
    return with_case(text, is_ascii(text) ? g_ascii_strdown : g_utf8_strdown);
}

static bool is_space_at(VrtString text, size_t at)
{
    gunichar character = g_utf8_get_char_validated(text->bytes + at, (gssize)(text->length - at));
    return g_unichar_validate(character) && g_unichar_isspace(character);
}

VrtString vrt_trim(VrtString text)
{
    size_t start = 0, end = text->length;
    while (start < end && is_space_at(text, start))
        start = skip_characters(text, start, 1);
    for (size_t at = end; at > start; end = at) {
        while (!starts_character(text, --at))
            continue;
        if (!is_space_at(text, at))
            break;
    }
    return vrt_string(text->bytes + start, end - start);
}
