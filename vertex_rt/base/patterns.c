/* Regular expressions. Each thread compiles a pattern when it first meets it. Patterns are interned
 * strings, so finding the compiled one again is a look-up of a pointer. */
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/strings.h"

#include <string.h>

/* Patterns may come from the data. Beyond so many, all are forgotten. */
enum { MOST_PATTERNS = 4096 };

typedef struct Patterns {
    GHashTable *compiled;
} Patterns;

PROGRAM_PART(Patterns, patterns,
             program_own(g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_regex_unref),
                         (GDestroyNotify)g_hash_table_unref))

/* GLib's messages repeat the text, and give the cause after a colon. */
static const char *cause_of(const GError *error)
{
    const char *colon = g_strrstr(error->message, ": ");
    return colon ? colon + 2 : error->message;
}

static void check_utf8(VrtString text, const char *where)
{
    if (g_utf8_validate_len(text->bytes, text->length, NULL))
        return;
    g_autofree char *shown = g_utf8_make_valid(text->bytes, (gssize)MIN(text->length, 60));
    vrt_fail(where, "a regular expression needs UTF-8 text, and \"%s\" is not", shown);
}

static GRegex *compiled(VrtString pattern, const char *where)
{
    GHashTable *known = patterns()->compiled;
    GRegex *regex = g_hash_table_lookup(known, pattern);
    if (regex)
        return regex;
    g_autoptr(GError) error = NULL;
    check_utf8(pattern, where);
    if (!(regex = g_regex_new(pattern->bytes, 0, 0, &error)))
        vrt_fail(where, "\"%.60s\" is not a regular expression: %s", pattern->bytes,
                 cause_of(error));
    if (g_hash_table_size(known) == MOST_PATTERNS)
        g_hash_table_remove_all(known);
    g_hash_table_insert(known, (void *)pattern, regex);
    return regex;
}

/* A search that gives up, as after too much backtracking, must not pass for one without a match. */
static void check_search(const GError *error, VrtString text, const char *where)
{
    if (error)
        vrt_fail(where, "the pattern cannot be applied to \"%.60s\": %s", text->bytes,
                 cause_of(error));
}

static bool search(const GRegex *regex, VrtString text, GMatchInfo **match, const char *where)
{
    g_autoptr(GError) error = NULL;
    check_utf8(text, where);
    bool found = g_regex_match_full(regex, text->bytes, (gssize)text->length, 0, 0, match, &error);
    check_search(error, text, where);
    return found;
}

int64_t vrt_matches(VrtString text, VrtString pattern, const char *where)
{
    return search(compiled(pattern, where), text, NULL, where);
}

VrtString vrt_extract(VrtString text, VrtString pattern, int64_t group, const char *where)
{
    const GRegex *regex = compiled(pattern, where);
    g_autoptr(GMatchInfo) match = NULL;
    int start = -1, end = -1, groups = g_regex_get_capture_count(regex);
    if (group < 0 || group > groups)
        vrt_fail(where,
                 "the pattern has no group %" G_GINT64_FORMAT
                 ": it has %d, and 0 is the whole match",
                 group, groups);
    if (search(regex, text, &match, where))
        g_match_info_fetch_pos(match, (int)group, &start, &end);
    return start < 0 || end < start ? vrt_string("", 0)
                                    : vrt_string(text->bytes + start, (size_t)(end - start));
}

VrtString vrt_replace_all(VrtString text, VrtString pattern, VrtString replacement,
                          const char *where)
{
    const GRegex *regex = compiled(pattern, where);
    g_autoptr(GError) error = NULL;
    check_utf8(text, where);
    check_utf8(replacement, where);
    g_autofree char *result =
        g_regex_replace(regex, text->bytes, (gssize)text->length, 0, replacement->bytes, 0, &error);
    if (g_error_matches(error, G_REGEX_ERROR, G_REGEX_ERROR_REPLACE))
        vrt_fail(where, "\"%.60s\" is not a valid replacement: %s", replacement->bytes,
                 cause_of(error));
    check_search(error, text, where);
    size_t length = strlen(result);
    if (length > LONGEST_STRING)
        vrt_fail(where, "the result of $replaceAll is longer than the limit of 1 GB");
    return vrt_string(result, length);
}
