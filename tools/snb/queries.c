#include "tools/snb/queries.h"

#include "tools/snb/answers.h"
#include "vertex_rt/io/reader.h"
#include "vertex_rt/s2bsp.h"

#include <stdlib.h>
#include <string.h>

/* A letter per parameter: a person, a count, the threshold x, a date, or a name. */
static const char *const parameters[QUERY_TYPES] = {"ppx", "kd", "kkn", "kn"};
static const char *const examples[QUERY_TYPES] = {"query1(576, 400, -1)", "query2(3, 1980-02-01)",
                                                  "query3(3, 2, Asia)", "query4(3, Bill_Clinton)"};

static bool is_date(const char *text)
{
    static const char form[] = "0000-00-00";
    for (size_t i = 0; i < sizeof form; i++)
        if (form[i] == '0' ? !g_ascii_isdigit(text[i]) : text[i] != form[i])
            return false;
    long month = strtol(text + strlen("0000-"), NULL, 10),
         day = strtol(text + strlen("0000-00-"), NULL, 10);
    return month >= 1 && month <= 12 && day >= 1 && day <= 31;
}

/* Returns NULL, or what the parameter must be instead. */
static const char *unmet_need(char kind, const char *text)
{
    switch (kind) {
    case 'p':
        return g_ascii_string_to_signed(text, 10, INT64_MIN, INT64_MAX, NULL, NULL)
                   ? NULL
                   : "a person's id";
    case 'x':
        return g_ascii_string_to_signed(text, 10, INT32_MIN, INT32_MAX, NULL, NULL)
                   ? NULL
                   : "a whole number of 32 bits";
    case 'k':
        return g_ascii_string_to_signed(text, 10, 0, INT32_MAX, NULL, NULL)
                   ? NULL
                   : "a number from 0 to 2147483647";
    case 'd':
        return is_date(text) ? NULL : "a date, as YYYY-MM-DD";
    default:
        return *text ? NULL : "a name";
    }
}

static void add_cell(GString *row, const char *text)
{
    g_string_append(row, ",\"");
    for (; *text; text++) {
        if (*text == '"')
            g_string_append_c(row, '"');
        g_string_append_c(row, *text);
    }
    g_string_append_c(row, '"');
}

/* The last parameter may hold commas and brackets. */
static void add_query(Queries *queries, char *line, const char *where)
{
    size_t start = strlen("query1"), length = strlen(line);
    int type = length > start && g_str_has_prefix(line, "query") ? line[start - 1] - '1' : -1;
    if (type < 0 || type >= QUERY_TYPES || line[start += strspn(line + start, " \t")] != '(')
        vrt_fail(where, "expected query1(...) to query4(...), not '%.60s'", line);
    if (line[length - 1] != ')')
        vrt_fail(where, "'%.60s' does not end with ')'", line);
    line[length - 1] = '\0';
    guint count = (guint)strlen(parameters[type]);
    g_auto(GStrv) values = g_strsplit(line + start + 1, ",", (int)count);
    if (g_strv_length(values) < count)
        vrt_fail(where, "query%d takes %u parameters, as in %s", type + 1, count, examples[type]);
    g_string_append_printf(queries->rows[type], "%u", queries->answers->len);
    for (guint i = 0; i < count; i++) {
        const char *need = unmet_need(parameters[type][i], g_strstrip(values[i]));
        if (need)
            vrt_fail(where, "parameter %u of query%d must be %s, not '%.60s'", i + 1, type + 1,
                     need, values[i]);
        add_cell(queries->rows[type], values[i]);
        queries->counts_replies |= parameters[type][i] == 'x' && strtol(values[i], NULL, 10) >= 0;
    }
    g_string_append_c(queries->rows[type], '\n');
    g_ptr_array_add(queries->answers, answer_empty());
}

Queries queries_read(const char *path)
{
    Queries queries = {g_ptr_array_new_with_free_func(answer_free), {0}, false};
    for (int type = 0; type < QUERY_TYPES; type++)
        queries.rows[type] = g_string_new(NULL);
    VrtLines *lines =
        vrt_open_lines(vrt_c_string(is_stdin(path) ? "/dev/stdin" : path, NULL), false, NULL);
    VrtString line;
    for (size_t number = 1; vrt_next_line(lines, &line); number++) {
        g_autofree char *where = g_strdup_printf("%s:%zu", input_name(path), number),
                        *text = g_strdup(line->bytes);
        if (strlen(text) != line->length)
            vrt_fail(where, "this is not text");
        if (*g_strstrip(text) && *text != '#')
            add_query(&queries, text, where);
    }
    return queries;
}

void queries_free(Queries *queries)
{
    for (int type = 0; type < QUERY_TYPES; type++)
        g_string_free(queries->rows[type], TRUE);
    g_ptr_array_unref(queries->answers);
}
