/* Events are kept as JSON text: arrays that start with a letter for their kind.
 * replay.js reads them. */
#include "vertex_rt/trace/recorder.h"

#include "bsp/world.h"
#include "vertex_rt/base/json_writer.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/base/series.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/trace/gather.h"

#include <math.h>

/* A long event counts as several, so that the limit on events bounds memory too. */
enum { BYTES_PER_EVENT = 256 };

typedef enum { WITHIN_LIMITS, PAST_EVENTS, PAST_STEPS, PAST_VERTICES } Limit;

typedef struct Recorder {
    bool on;
    Limit passed;
    int64_t events, steps;
    GString *log, *event;
    GHashTable *vertices, *rules;   /* a rule's text is stored once, and then goes by number */
    GHashTable *rows, *rows_before; /* from a row's JSON to how often it is there */
} Recorder;

PROGRAM_PART(Recorder, recorder, 0)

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
    recorder()->on = true;
    recorder()->log = g_string_new("");
    recorder()->event = g_string_new("");
    recorder()->vertices = new_counts();
    recorder()->rules = new_counts();
    recorder()->rows = new_counts();
    recorder()->rows_before = new_counts();
}

bool trace_is_on(void)
{
    return recorder()->on;
}

static void check_limit(int64_t count, int64_t most, Limit limit)
{
    if (count <= most)
        return;
    recorder()->on = false;
    recorder()->passed = MAX(recorder()->passed, limit);
}

static void add_text(const char *text)
{
    json_text(recorder()->event, NULL, text);
}

static void add_number(double number)
{
    json_number(recorder()->event, NULL,
                isnan(number) ? 0 : CLAMP(number, -G_MAXDOUBLE, G_MAXDOUBLE));
}

static void add_vertex(TraceVertex vertex)
{
    add_text(vertex.name);
    add_number(vertex.rank);
    if (vertex.name)
        g_hash_table_add(recorder()->vertices, g_strdup(vertex.name));
    check_limit(g_hash_table_size(recorder()->vertices), TRACE_MOST_VERTICES, PAST_VERTICES);
}

static void add_row(TraceRow row)
{
    add_text(row.table);
    add_text(row.values);
}

static bool begin(char kind)
{
    if (!recorder()->on)
        return false;
    json_open(g_string_truncate(recorder()->event, 0), NULL, '[');
    add_text((char[]){kind, '\0'});
    return true;
}

static void end(void)
{
    recorder()->events += 1 + (int64_t)(recorder()->event->len / BYTES_PER_EVENT);
    check_limit(recorder()->events, TRACE_MOST_EVENTS, PAST_EVENTS);
    json_close(recorder()->event, ']');
    if (recorder()->on)
        json_raw(recorder()->log, NULL, recorder()->event->str);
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
    if (!count_of(recorder()->rules, rule) && begin('d')) {
        g_hash_table_insert(recorder()->rules, g_strdup(rule),
                            GINT_TO_POINTER(g_hash_table_size(recorder()->rules) + 1));
        add_text(rule);
        end();
    }
    return count_of(recorder()->rules, rule) - 1;
}

void trace_ran(TraceVertex vertex, const char *rule, TraceRow cause)
{
    int number = recorder()->on ? rule_number(rule) : 0;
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
    const char *key = recorder()->event->str;
    g_hash_table_insert(recorder()->rows, g_strdup(key),
                        GINT_TO_POINTER(repeats ? count_of(recorder()->rows, key) + 1 : 1));
    check_limit(g_hash_table_size(recorder()->rows), TRACE_MOST_EVENTS, PAST_EVENTS);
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
        int count = count_of(recorder()->rows, row);
        if (count == count_of(recorder()->rows_before, row) || (done && count_of(done, row)))
            continue;
        g_string_assign(recorder()->event, row);
        add_number(count);
        end();
    }
}

static void end_step(char kind, TraceStep step)
{
    if (!recorder()->on)
        return;
    log_changes(recorder()->rows, NULL);
    log_changes(recorder()->rows_before, recorder()->rows);
    g_hash_table_unref(recorder()->rows_before);
    recorder()->rows_before = recorder()->rows;
    recorder()->rows = new_counts();
    check_limit(recorder()->steps += !step.is_input, TRACE_MOST_STEPS, PAST_STEPS);
    if (!begin(kind))
        return;
    add_text(step.label);
    add_text(step.note);
    add_number(step.is_input);
    add_number(step.starts_afresh);
    add_number(kind == 'l' ? (double)g_get_real_time() : 0);
    add_text(step.round);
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
    recorder()->on = false;
    g_string_free(recorder()->log, TRUE);
    g_string_free(recorder()->event, TRUE);
    g_hash_table_unref(recorder()->vertices);
    g_hash_table_unref(recorder()->rules);
    g_hash_table_unref(recorder()->rows);
    g_hash_table_unref(recorder()->rows_before);
}

static void append_logs(GString *json, const GPtrArray *logs)
{
    json_open(json, "ranks", '[');
    for (guint i = 0; i < logs->len; i++) {
        json_open(json, NULL, '[');
        json_raw(json, NULL, ((GString *)logs->pdata[i])->str);
        json_close(json, ']');
    }
    json_close(json, ']');
}

/* With no < in it, the text cannot end the script element that holds it. Frees `json`. */
static char *on_one_line(GString *json)
{
    g_auto(GStrv) pieces = g_strsplit(g_strdelimit(json->str, "\n", ' '), "<", -1);
    g_string_free(json, TRUE);
    return g_strjoinv("\\u003c", pieces);
}

/* Collective. Each rank has counted only the vertices that it met. */
static bool has_too_many_vertices(void)
{
    g_autoptr(GString) own = g_string_new("");
    g_autoptr(GList) names = g_hash_table_get_keys(recorder()->vertices);
    for (const GList *name = names; name; name = name->next) {
        g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_MD5, name->data, -1);
        g_string_append_printf(own, "%s ", digest);
    }
    g_autoptr(GPtrArray) texts = trace_gather(own->str);
    g_autoptr(GHashTable) all = new_counts();
    for (guint i = 0; i < texts->len; i++) {
        g_auto(GStrv) digests = g_strsplit(((GString *)texts->pdata[i])->str, " ", -1);
        for (char **digest = digests; *digest && **digest; digest++)
            g_hash_table_add(all, g_strdup(*digest));
    }
    return g_hash_table_size(all) > TRACE_MOST_VERTICES;
}

char *trace_finish(const char *program, const char *mode)
{
    static const char *const limits[] = {NULL, "events", "steps", "vertices"};
    check_limit(bsp_reduce_one(recorder()->events, BSP_SUM), TRACE_MOST_EVENTS, PAST_EVENTS);
    static const int most[] = {0, TRACE_MOST_EVENTS, TRACE_MOST_STEPS, TRACE_MOST_VERTICES};
    if (has_too_many_vertices())
        recorder()->passed = PAST_VERTICES;
    Limit passed = (Limit)bsp_reduce_one(recorder()->passed, BSP_MAX);
    g_autoptr(GPtrArray) logs = trace_gather(passed ? "" : recorder()->log->str);
    release();
    if (bsp_rank() > 0)
        return NULL;
    if (passed)
        report_note("the trace of %s has more than %d %s, so its page has only charts; trace a "
                    "smaller input to step through it",
                    mode, most[passed], limits[passed]);
    GString *json = g_string_new(NULL);
    json_open(json, NULL, '{');
    json_text(json, "program", program);
    json_text(json, "mode", mode);
    json_text(json, "passed", limits[passed]);
    json_open(json, "limits", '{');
    json_integer(json, "vertices", TRACE_MOST_VERTICES);
    json_integer(json, "steps", TRACE_MOST_STEPS);
    json_integer(json, "events", TRACE_MOST_EVENTS);
    json_close(json, '}');
    series_append_json(json);
    append_logs(json, logs);
    json_close(json, '}');
    return on_one_line(json);
}
