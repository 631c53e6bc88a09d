/* Whether two runs printed the same answer. Floating values depend on the order of additions. */
#include "tools/compare/compare.h"
#include "vertex_rt/base/report.h"

#include <errno.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A recursive sum stops at a share of the total of all rows, so one row can be further off. */
static const double row_slack = 1000, loosest = 0.1;

typedef struct {
    FILE *file;
    char *text;
    size_t room;
    ssize_t length; /* -1 at the end */
} Lines;

static double tolerance_of(const Comparison *comparison, char kind)
{
    double rounding = kind == 'x' ? 0 : g_ascii_tolower(kind) == 'f' ? 1e-4 : 1e-9;
    return g_ascii_isupper(kind) ? CLAMP(row_slack * comparison->sum_tolerance, rounding, loosest)
                                 : rounding;
}

static double loosest_of_query(const Comparison *comparison, const char *kinds)
{
    double most = 0;
    for (; *kinds && *kinds != ' '; kinds++)
        most = fmax(most, tolerance_of(comparison, *kinds));
    return most;
}

double loosest_tolerance(const Comparison *comparison)
{
    double most = 0;
    for (char **query = comparison->form; *query; query++)
        most = fmax(most, loosest_of_query(comparison, *query));
    return most;
}

static bool are_close(const char *first, const char *second, double tolerance)
{
    char *end_a, *end_b;
    double a = g_ascii_strtod(first, &end_a), b = g_ascii_strtod(second, &end_b);
    return tolerance > 0 && *first && *second && !*end_a && !*end_b && isfinite(a) && isfinite(b) &&
           fabs(a - b) <= tolerance * fmax(fabs(a), fabs(b));
}

/* A string with a tab or a line break hides which cell is of which column. Then only numbers with
 * a fraction may differ. */
static bool rows_agree(const Comparison *comparison, const char *kinds, const char *a,
                       const char *b)
{
    g_auto(GStrv) first = g_strsplit(a, "\t", -1);
    g_auto(GStrv) second = g_strsplit(b, "\t", -1);
    guint count = g_strv_length(first);
    if (count != g_strv_length(second))
        return false;
    for (guint i = 0; i < count; i++) {
        double tolerance = count == strcspn(kinds, " ") ? tolerance_of(comparison, kinds[i])
                           : strchr(first[i], '.') || strchr(second[i], '.')
                               ? loosest_of_query(comparison, kinds)
                               : 0;
        if (!g_str_equal(first[i], second[i]) && !are_close(first[i], second[i], tolerance))
            return false;
    }
    return true;
}

static bool lines_agree(const Comparison *comparison, const char *kinds, Lines a, Lines b)
{
    if (a.length < 0 || b.length < 0)
        return false;
    if (a.length == b.length && !memcmp(a.text, b.text, (size_t)a.length))
        return true;
    return strlen(a.text) == (size_t)a.length && strlen(b.text) == (size_t)b.length &&
           rows_agree(comparison, kinds, a.text, b.text);
}

static Lines open_lines(const char *path)
{
    Lines lines = {.file = fopen(path, "r")};
    if (!lines.file)
        vrt_fail(path, "cannot read it: %s", g_strerror(errno));
    return lines;
}

static bool next_line(Lines *lines)
{
    lines->length = getline(&lines->text, &lines->room, lines->file);
    if (lines->length > 0 && lines->text[lines->length - 1] == '\n')
        lines->text[--lines->length] = '\0';
    return lines->length >= 0;
}

static const char *shown(Lines lines)
{
    return lines.length < 0 ? "(no more lines)" : lines.text;
}

size_t expect_same_answers(const Comparison *comparison, Answer first, Answer second)
{
    Lines a = open_lines(first.path), b = open_lines(second.path);
    char **next = comparison->form;
    const char *kinds = *next ? *next : "";
    size_t number = 0;
    for (;; number++) {
        bool more = next_line(&a);
        if (!next_line(&b) && !more)
            break;
        if (!lines_agree(comparison, kinds, a, b))
            vrt_fail(NULL, "the answers differ at line %zu:\n  %-8s  %.1000s\n  %-8s  %.1000s",
                     number + 1, first.name, shown(a), second.name, shown(b));
        const char *heading = *next ? strchr(*next, '#') : NULL;
        if (heading && g_str_equal(heading, a.text))
            kinds = *next++;
    }
    fclose(a.file);
    fclose(b.file);
    free(a.text);
    free(b.text);
    return number;
}
