/* Events are kept as JSON text: arrays that start with a letter for their kind.
 * replay.js reads them. */
#include "vertex_rt/trace/recorder.h"

#include "bsp/world.h"
#include "vertex_rt/run/series.h"
#include "vertex_rt/trace/gather.h"

#include <math.h>
#include <string.h>

/* A long event counts as several, so that the limit on events bounds memory too. */
enum { BYTES_PER_EVENT = 256 };

typedef enum { WITHIN_LIMITS, PAST_EVENTS, PAST_STEPS, PAST_VERTICES } Limit;

static _Thread_local struct {
    bool on;
    Limit passed;
    int64_t events, steps;
    GString *log, *event;
    GHashTable *vertices, *rules;   /* a rule's text is stored once, and then goes by number */
    GHashTable *rows, *rows_before; /* from a row's JSON to how often it is there */
} recorder;

static GHashTable *new_counts(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static int count_of(GHashTable *counts, const char *key)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(counts, key));
}

void trace_start(void)
{
    recorder.on = true;
    recorder.log = g_string_new("");
    recorder.event = g_string_new("");
    recorder.vertices = new_counts();
    recorder.rules = new_counts();
    recorder.rows = new_counts();
    recorder.rows_before = new_counts();
}

bool trace_is_on(void)
{
    return recorder.on;
}

static void check_limit(int64_t count, int64_t most, Limit limit)
{
    if (count <= most)
        return;
    recorder.on = false;
    recorder.passed = MAX(recorder.passed, limit);
}

/* With no < in it, the text cannot end the script element that holds it. A byte that is not UTF-8
 * is spelled out, so that different names stay different. */
static void append_text(GString *json, const char *text)
{
    if (!text) {
        g_string_append(json, "null");
        return;
    }
    g_string_append_c(json, '"');
    for (const char *valid_end = text; *text; text++) {
        unsigned char byte = (unsigned char)*text;
        if (text >= valid_end)
            g_utf8_validate(text, -1, &valid_end);
        if (text == valid_end)
            g_string_append_printf(json, "\\\\x%02x", byte);
        else if (byte < ' ' || strchr("\"\\<", byte))
            g_string_append_printf(json, "\\u%04x", byte);
        else
            g_string_append_c(json, *text);
    }
    g_string_append_c(json, '"');
}

static void add_text(const char *text)
{
    g_string_append_c(recorder.event, ',');
    append_text(recorder.event, text);
}

static void add_number(double number)
{
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_ascii_dtostr(text, sizeof text, isnan(number) ? 0 : CLAMP(number, -G_MAXDOUBLE, G_MAXDOUBLE));
    g_string_append_printf(recorder.event, ",%s", text);
}

static void add_vertex(TraceVertex vertex)
{
    add_text(vertex.name);
    add_number(vertex.rank);
    if (vertex.name)
        g_hash_table_add(recorder.vertices, g_strdup(vertex.name));
    check_limit(g_hash_table_size(recorder.vertices), TRACE_MOST_VERTICES, PAST_VERTICES);
}

static void add_row(TraceRow row)
{
    add_text(row.table);
    add_text(row.values);
}

static bool begin(char kind)
{
    if (recorder.on)
        g_string_printf(recorder.event, "[\"%c\"", kind);
    return recorder.on;
}

static void end(void)
{
    recorder.events += 1 + (int64_t)(recorder.event->len / BYTES_PER_EVENT);
    check_limit(recorder.events, TRACE_MOST_EVENTS, PAST_EVENTS);
    if (recorder.on)
        g_string_append_printf(recorder.log, "%s%s]", recorder.log->len ? "," : "",
                               recorder.event->str);
}

void trace_edge(TraceVertex from, TraceVertex to, const char *label)
{
    if (!begin('e'))
        return;
    add_vertex(from);
    add_vertex(to);
    add_text(label);
    end();
}

static int rule_number(const char *rule)
{
    if (!count_of(recorder.rules, rule) && begin('d')) {
        g_hash_table_insert(recorder.rules, g_strdup(rule),
                            GINT_TO_POINTER(g_hash_table_size(recorder.rules) + 1));
        add_text(rule);
        end();
    }
    return count_of(recorder.rules, rule) - 1;
}

void trace_ran(TraceVertex vertex, const char *rule, TraceRow cause)
{
    int number = recorder.on ? rule_number(rule) : 0;
    if (!begin('a'))
        return;
    add_vertex(vertex);
    add_number(number);
    add_row(cause);
    end();
}

void trace_message(TraceVertex from, TraceVertex to, TraceRow message, TraceFate fate)
{
    static const char *const fates[] = {"delivered", "folded", "kept", "dropped", "competes"};
    if (!begin('m'))
        return;
    add_vertex(from);
    add_vertex(to);
    add_row(message);
    add_text(fates[fate]);
    end();
}

void trace_row(TraceVertex vertex, TraceRow row, bool repeats)
{
    if (!begin('r'))
        return;
    add_vertex(vertex);
    add_row(row);
    const char *key = recorder.event->str;
    g_hash_table_insert(recorder.rows, g_strdup(key),
                        GINT_TO_POINTER(repeats ? count_of(recorder.rows, key) + 1 : 1));
    check_limit(g_hash_table_size(recorder.rows), TRACE_MOST_EVENTS, PAST_EVENTS);
}

void trace_waiting(TraceVertex vertex, const char *bucket, double order)
{
    if (!begin('w'))
        return;
    add_vertex(vertex);
    add_text(bucket);
    add_number(order);
    end();
}

/* Logs each of `rows` whose count has changed. Those that `done` has are left out. */
static void log_changes(GHashTable *rows, GHashTable *done)
{
    GHashTableIter each;
    g_hash_table_iter_init(&each, rows);
    for (void *row; g_hash_table_iter_next(&each, &row, NULL);) {
        int count = count_of(recorder.rows, row);
        if (count == count_of(recorder.rows_before, row) || (done && count_of(done, row)))
            continue;
        g_string_assign(recorder.event, row);
        add_number(count);
        end();
    }
}

static void end_step(char kind, TraceStep step)
{
    if (!recorder.on)
        return;
    log_changes(recorder.rows, NULL);
    log_changes(recorder.rows_before, recorder.rows);
    g_hash_table_unref(recorder.rows_before);
    recorder.rows_before = recorder.rows;
    recorder.rows = new_counts();
    check_limit(recorder.steps += !step.is_input, TRACE_MOST_STEPS, PAST_STEPS);
    if (!begin(kind))
        return;
    add_text(step.label);
    add_text(step.note);
    add_number(step.is_input);
    add_number(step.starts_afresh);
    add_number(kind == 'l' ? (double)g_get_real_time() : 0);
    end();
}

void trace_end_step(TraceStep step)
{
    end_step('s', step);
}

void trace_end_slice(TraceStep step)
{
    end_step('l', step);
}

static void release(void)
{
    recorder.on = false;
    g_string_free(recorder.log, TRUE);
    g_string_free(recorder.event, TRUE);
    g_hash_table_unref(recorder.vertices);
    g_hash_table_unref(recorder.rules);
    g_hash_table_unref(recorder.rows);
    g_hash_table_unref(recorder.rows_before);
}

char *trace_finish(const char *program, const char *mode)
{
    static const char *const limits[] = {NULL, "events", "steps", "vertices"};
    check_limit(bsp_reduce_one(recorder.events, BSP_SUM), TRACE_MOST_EVENTS, PAST_EVENTS);
    Limit passed = (Limit)bsp_reduce_one(recorder.passed, BSP_MAX);
    g_autoptr(GPtrArray) logs = trace_gather(passed ? "" : recorder.log->str);
    release();
    if (bsp_rank() > 0)
        return NULL;
    GString *json = g_string_new("{\"program\":");
    append_text(json, program);
    g_string_append(json, ",\"mode\":");
    append_text(json, mode);
    g_string_append(json, ",\"passed\":");
    append_text(json, limits[passed]);
    g_string_append_printf(json, ",\"limits\":{\"vertices\":%d,\"steps\":%d,\"events\":%d}",
                           TRACE_MOST_VERTICES, TRACE_MOST_STEPS, TRACE_MOST_EVENTS);
    g_string_append(json, ",\"series\":");
    series_append_json(json);
    g_string_append(json, ",\"ranks\":[");
    for (guint i = 0; i < logs->len; i++)
        g_string_append_printf(json, "%s[%s]", i ? "," : "", ((GString *)logs->pdata[i])->str);
    g_string_append(json, "]}");
    return g_strdelimit(g_string_free(json, FALSE), "\n", ' ');
}
