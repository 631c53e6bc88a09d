#include "vertex_rt/run/stats.h"

#include "bsp/world.h"
#include "vertex_rt/checkpoint/checkpoint.h"
#include "vertex_rt/engine/epoch.h"
#include "vertex_rt/run/approximation.h"
#include "vertex_rt/run/series.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* getrusage() would include the peak of the process that this one was forked from. */
static int64_t peak_rss_bytes(void)
{
    g_autofree char *status = NULL;
    g_file_get_contents("/proc/self/status", &status, NULL, NULL);
    const char *line = status ? strstr(status, "VmHWM:") : NULL;
    return line ? strtoll(line + strlen("VmHWM:"), NULL, 10) * 1024 : 0;
}

/* `s2bsp run` passes on the time that it took before this program started. */
static double inherited_seconds(const char *variable)
{
    const char *text = getenv(variable);
    return text ? g_ascii_strtod(text, NULL) : 0;
}

static void append_counts(GString *json, const EpochFigures *figures)
{
    g_string_append_printf(
        json, "\"supersteps\": %" PRIu64 ", \"messages\": %" PRIu64 ", \"remote_bytes\": %" PRIu64,
        figures->supersteps, figures->messages, figures->remote_bytes);
}

void stats_append_string(GString *json, const char *text)
{
    g_string_append_c(json, '"');
    for (; *text; text++)
        if (*text == '"' || *text == '\\' || (unsigned char)*text < ' ')
            g_string_append_printf(json, "\\u%04x", *text);
        else
            g_string_append_c(json, *text);
    g_string_append_c(json, '"');
}

static _Thread_local double layout_seconds;

void stats_add_layout(double seconds)
{
    layout_seconds += seconds;
}

static double longest_layout(void)
{
    static const double ticks = 1e6;
    return (double)bsp_reduce_one((int64_t)(layout_seconds * ticks), BSP_MAX) / ticks;
}

static GString *further_fields(void)
{
    static _Thread_local GString *fields;
    return fields = fields ? fields : g_string_new(NULL);
}

void stats_add_count(const char *name, int64_t count)
{
    g_string_append_printf(further_fields(), ",\n \"%s\": %" PRId64, name, count);
}

void stats_add_text(const char *name, const char *text)
{
    g_string_append_printf(further_fields(), ",\n \"%s\": ", name);
    stats_append_string(further_fields(), text);
}

static void append_epoch(GString *json, EpochFigures epoch, EpochFigures *total)
{
    epoch.messages = (uint64_t)bsp_reduce_one((int64_t)epoch.messages, BSP_SUM);
    epoch.remote_bytes = (uint64_t)bsp_reduce_one((int64_t)epoch.remote_bytes, BSP_SUM);
    total->supersteps += epoch.supersteps;
    total->messages += epoch.messages;
    total->remote_bytes += epoch.remote_bytes;
    g_string_append(json, json->len ? ",\n  {\"name\": " : "\n  {\"name\": ");
    stats_append_string(json, epoch.name);
    g_string_append_printf(json, ", \"recursive\": %s, \"mode\": \"%s\", \"seconds\": %.6f, ",
                           epoch.recursive ? "true" : "false", mode_names[epoch.mode],
                           epoch.seconds);
    append_counts(json, &epoch);
    g_string_append_c(json, '}');
}

/* The most messages that one thread has sent, over the mean. */
static double imbalance(const EpochFigures *total)
{
    double most = (double)bsp_reduce_one((int64_t)vrt_messages, BSP_MAX);
    return total->messages ? most * bsp_size() / (double)total->messages : 1;
}

GString *stats_json(PhaseSeconds seconds)
{
    g_autoptr(GString) epochs = g_string_new(NULL);
    EpochFigures total = {0};
    for (guint i = 0; i < engine_figures()->len; i++)
        append_epoch(epochs, g_array_index(engine_figures(), EpochFigures, i), &total);
    GString *json = g_string_new(NULL);
    g_string_append_printf(json,
                           "{\"complete\": %s, \"ranks\": %d, \"threads\": %d,\n"
                           " \"seconds\": {\"translate\": %.6f, \"compile\": %.6f, \"load\": %.6f, "
                           "\"layout\": %.6f, \"compute\": %.6f, \"write\": %.6f},\n ",
                           approximation_is_exact() ? "true" : "false", bsp_processes(),
                           bsp_threads(), inherited_seconds("S2BSP_TRANSLATE_SECONDS"),
                           inherited_seconds("S2BSP_COMPILE_SECONDS"), seconds.load,
                           longest_layout(), seconds.compute, seconds.write);
    append_counts(json, &total);
    g_string_append_printf(json, ", \"imbalance\": %.3f", imbalance(&total));
    g_string_append_printf(
        json, ", \"peak_rss_bytes\": %" PRId64 ",\n \"epochs\": [%s],\n \"series\": ",
        bsp_reduce_one(bsp_thread() == 0 ? peak_rss_bytes() : 0, BSP_SUM), epochs->str);
    series_append_json(json);
    CheckpointFigures saved = checkpoint_figures();
    g_string_append_printf(json,
                           ",\n \"checkpoints\": {\"taken\": %" PRId64 ", \"bytes\": %" PRId64
                           ", \"seconds\": %.6f, \"resumed_from\": %" PRId64 "}",
                           saved.taken, saved.bytes, saved.seconds, saved.resumed_from);
    approximation_append_json(json);
    g_string_append(json, further_fields()->str);
    g_string_append(json, "}\n");
    return json;
}
