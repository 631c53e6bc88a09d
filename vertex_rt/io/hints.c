#include "vertex_rt/io/hints.h"

#include <glib.h>
#include <string.h>

static const char *set_format(Format *format, const char *value)
{
    static const char *const names[] = {
        "auto",        "table",    NULL,      "jsonl",  "adjacency",     "giraph-json",
        "giraph-text", "networkx", "konect",  "dimacs", "matrix-market", "metis",
        "matrix",      "json",     "graphml", "gml",    "pajek"};
    static const char *const tables[] = {"csv", "tsv", "snap", "edges", "parquet", NULL};
    for (*format = FORMAT_AUTO; *format <= FORMAT_PAJEK; ++*format)
        if (names[*format] && !g_ascii_strcasecmp(value, names[*format]))
            return NULL;
    *format = FORMAT_TABLE;
    return g_strv_contains(tables, value)
               ? NULL
               : "table, jsonl, json, adjacency, matrix, giraph-json, giraph-text, networkx, "
                 "konect, dimacs, metis, matrix-market, graphml, gml or pajek";
}

static const char *set_separator(char *separator, const char *value)
{
    static const char *const names[][2] = {{"auto", ""},   {"tab", "\t"},  {"\\t", "\t"},
                                           {"space", " "}, {"comma", ","}, {"semicolon", ";"},
                                           {"pipe", "|"}};
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        if (!g_ascii_strcasecmp(value, names[i][0])) {
            *separator = *names[i][1];
            return NULL;
        }
    *separator = *value;
    return strlen(value) == 1 && !g_ascii_isalnum(*value) && !strchr("\"\r\n.+-", *value)
               ? NULL
               : "tab, space, or one character that is no part of a number";
}

static const char *set_choice(Choice *choice, const char *value)
{
    static const char *const names[][2] = {{"auto", "auto"}, {"yes", "true"}, {"no", "false"}};
    for (*choice = CHOICE_AUTO; *choice <= CHOICE_NO; ++*choice)
        if (!g_ascii_strcasecmp(value, names[*choice][0]) ||
            !g_ascii_strcasecmp(value, names[*choice][1]))
            return NULL;
    return "yes or no";
}

static const char *set_quoting(Quoting *quoting, const char *value)
{
    Choice choice;
    if (!set_choice(&choice, value))
        *quoting = choice == CHOICE_NO ? QUOTES_NONE : QUOTES_EITHER;
    else if (!g_ascii_strcasecmp(value, "doubled"))
        *quoting = QUOTES_DOUBLED;
    else if (!g_ascii_strcasecmp(value, "backslash"))
        *quoting = QUOTES_BACKSLASHED;
    else
        return "yes, no, doubled or backslash";
    return NULL;
}

const char *hints_set(Hints *hints, const char *name, const char *value)
{
    if (g_str_equal(name, "format")) {
        if (!hints->separator && g_str_equal(value, "tsv"))
            hints->separator = '\t';
        return set_format(&hints->format, value);
    }
    if (g_str_equal(name, "separator"))
        return set_separator(&hints->separator, value);
    if (g_str_equal(name, "quotes"))
        return set_quoting(&hints->quotes, value);
    return set_choice(g_str_equal(name, "header")     ? &hints->header
                      : g_str_equal(name, "comments") ? &hints->comments
                      : g_str_equal(name, "labels")   ? &hints->labels
                                                      : &hints->undirected,
                      value);
}

bool has_extension(const char *path, const char *extension)
{
    g_autofree char *lower = g_ascii_strdown(path, -1);
    if (g_str_has_suffix(lower, ".gz") || g_str_has_suffix(lower, ".zst"))
        *strrchr(lower, '.') = '\0';
    return g_str_has_suffix(lower, extension);
}

bool has_extension_among(const char *path, const char *extensions)
{
    g_auto(GStrv) all = g_strsplit(extensions, " ", -1);
    for (char **extension = all; *extension; extension++)
        if (has_extension(path, *extension))
            return true;
    return false;
}
