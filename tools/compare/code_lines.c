/* Counts the lines of a program, in C or SociaLite, that are not blank or only comments. */
#include "tools/compare/compare.h"
#include "vertex_rt/base/report.h"

#include <string.h>

/* The last character of the literal that starts at `at`, or of its line. */
static const char *end_of_literal(const char *at)
{
    char quote = *at;
    while (at[1] && at[1] != '\n' && *++at != quote)
        at += *at == '\\' && at[1] && at[1] != '\n';
    return at;
}

int count_code_lines(const char *path)
{
    g_autofree char *text = NULL;
    g_autoptr(GError) error = NULL;
    if (!g_file_get_contents(path, &text, NULL, &error))
        vrt_fail(NULL, "%s", error->message);
    bool is_c = g_str_has_suffix(path, ".c"), in_comment = false, has_code = false;
    int count = 0;
    for (const char *at = text + (g_str_has_prefix(text, "\xef\xbb\xbf") ? 3 : 0); *at; at++)
        if (*at == '\n') {
            count += has_code;
            has_code = false;
        } else if (!strncmp(at, in_comment ? "*/" : "/*", 2)) {
            in_comment = !in_comment;
            at++;
        } else if (in_comment || g_ascii_isspace(*at)) {
            continue;
        } else if (!strncmp(at, "//", 2) || (*at == '#' && !is_c)) {
            at += strcspn(at, "\n") - 1;
        } else {
            has_code = true;
            at = *at == '"' || (*at == '\'' && is_c) ? end_of_literal(at) : at;
        }
    return count + has_code;
}
