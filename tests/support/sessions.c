#include "tests/support/sessions.h"

#include "vertex_rt/base/number.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { TIME_OUT_SECONDS = 600, POLL_MICROSECONDS = 10000, MOST_POLLS = 3000 };

const char endless_rules[] =
    "R[long v](int i:iter).\nR[v](0) :- v = $range(0, 5000).\nR[v](i + 1) :- R[v](i).\n"
    "Last[v] :- R[v](-1).\n";

static char **words_of(const char *line)
{
    char **words = NULL;
    g_shell_parse_argv(line, NULL, &words, NULL);
    for (char **word = words; word && *word; word++)
        keep(*word);
    return (char **)(void *)keep((char *)words);
}

S2bspSession *session_open(const char *options)
{
    S2bspSession *session;
    alarm(TIME_OUT_SECONDS);
    S2bspStatus status = s2bsp_open((const char *const *)words_of(options), &session);
    EXPECT(status == S2BSP_OK, "%s: %s", options, s2bsp_error(session));
    return session;
}

void session_close(S2bspSession *session)
{
    s2bsp_close(session);
    alarm(0);
}

static void append_value(GString *out, const S2bspColumn *column, int64_t row)
{
    char number[LONGEST_NUMBER];
    const void *values = column->values;
    if (column->type == S2BSP_STRING)
        g_string_append_len(out, (const char *)values + column->offsets[row],
                            column->offsets[row + 1] - column->offsets[row]);
    else if (column->type <= S2BSP_LONG)
        g_string_append_printf(out, "%" G_GINT64_FORMAT,
                               column->type == S2BSP_INT ? ((const int32_t *)values)[row]
                                                         : ((const int64_t *)values)[row]);
    else
        g_string_append_len(out, number,
                            (gssize)format_number(number,
                                                  VRT_F(column->type == S2BSP_FLOAT
                                                            ? ((const float *)values)[row]
                                                            : ((const double *)values)[row]),
                                                  (VrtType)column->type));
}

static Outcome outcome_of(S2bspSession *session, S2bspStatus status, S2bspResult *results,
                          const char *request)
{
    GString *out = g_string_new(NULL);
    for (const S2bspResult *result = results; result; result = result->next) {
        if (results->next)
            g_string_append_printf(out, "# %s\n", result->title);
        if (!result->column_count)
            g_string_append(out, result->row_count ? "true\n" : "false\n");
        for (int64_t row = 0; row < result->row_count; row++)
            for (int c = 0; c < result->column_count; c++) {
                append_value(out, &result->columns[c], row);
                g_string_append_c(out, c + 1 < result->column_count ? '\t' : '\n');
            }
    }
    s2bsp_free(results);
    return (Outcome){(int)status, keep(g_string_free(out, FALSE)), text("%s", s2bsp_error(session)),
                     request};
}

Outcome ask(S2bspSession *session, const char *format, ...)
{
    S2bspResult *results;
    va_list values;
    va_start(values, format);
    const char *rules = keep(g_strdup_vprintf(format, values));
    va_end(values);
    S2bspStatus status = s2bsp_run(session, rules, &results);
    return outcome_of(session, status, results, rules);
}

Outcome command(S2bspSession *session, const char *format, ...)
{
    S2bspResult *results;
    va_list values;
    va_start(values, format);
    const char *line = keep(g_strdup_vprintf(format, values));
    va_end(values);
    S2bspStatus status = s2bsp_command(session, (const char *const *)words_of(line), &results);
    return outcome_of(session, status, results, line);
}

void expect_failure_at(const char *file, int line, Outcome outcome, int status, const char *part)
{
    expect_at(file, line, outcome.status == status && strstr(outcome.err, part),
              "%s\nexpected status %d and: %s\nbut got %d and:\n%s%s", outcome.command, status,
              part, outcome.status, outcome.err, outcome.out);
}

/* ---- Processes ---- */

static void add_processes_below(GPid parent, const char *name, GArray *found)
{
    for (char **task = files_in(text("/proc/%d/task", parent), ""); *task; task++) {
        char *at = read_file(text("%s/children", *task));
        for (GPid child; at && (child = (GPid)strtol(at, &at, 10)) > 0;) {
            const char *executable = keep(g_file_read_link(text("/proc/%d/exe", child), NULL));
            if (executable && g_str_has_suffix(executable, name))
                g_array_append_val(found, child);
            add_processes_below(child, name, found);
        }
    }
}

GPid *processes_below(GPid parent, const char *name)
{
    GArray *found = g_array_new(TRUE, TRUE, sizeof(GPid));
    add_processes_below(parent, name, found);
    return (GPid *)(void *)keep(g_array_free(found, FALSE));
}

/* One that nobody has reaped has no executable any more. */
bool ends_soon(GPid process)
{
    const char *executable = text("/proc/%d/exe", process);
    for (int polls = 0; polls < MOST_POLLS && access(executable, F_OK) == 0; polls++)
        g_usleep(POLL_MICROSECONDS);
    return access(executable, F_OK) != 0;
}

void count_compiles(bool counts)
{
    const char *script = scratch_file(
        "counting-cc",
        "[ \"$1\" = --version ] || printf . >>\"$0.count\"\nexec " PROGRAM_CC " \"$@\"\n");
    if (counts)
        g_setenv("S2BSP_CC", text("sh %s", script), TRUE);
    else
        g_unsetenv("S2BSP_CC");
}

int compiles(void)
{
    const char *marks = read_file(scratch_path("counting-cc.count"));
    return marks ? (int)strlen(marks) : 0;
}
