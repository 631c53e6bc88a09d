#include "vertex_rt/run/stats.h"

#include "bsp/tasks.h"
#include "bsp/world.h"
#include "vertex_rt/base/json_writer.h"
#include "vertex_rt/base/series.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/checkpoint/checkpoint.h"
#include "vertex_rt/engine/figures.h"
#include "vertex_rt/extension.h"
#include "vertex_rt/run/approximation.h"

#include <stdlib.h>
#include <string.h>

enum { DECIMALS = 6 }; /* of seconds */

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
    json_integer(json, "supersteps", (int64_t)figures->supersteps);
    json_integer(json, "messages", (int64_t)figures->messages);
    json_integer(json, "remote_bytes", (int64_t)figures->remote_bytes);
}

static double longest_layout(void)
{
    static const double ticks = 1e6;
    return (double)bsp_reduce_one((int64_t)(shard->program.layout_seconds * ticks), BSP_MAX) /
           ticks;
}

typedef struct Statistics {
    GString *further_fields;
} Statistics;

PROGRAM_PART(Statistics, statistics, program_string())

void vrt_add_count(const char *name, int64_t count)
{
    json_integer(statistics()->further_fields, name, count);
}

void vrt_add_text(const char *name, const char *text)
{
    json_text(statistics()->further_fields, name, text);
}

static void append_epoch(GString *json, EpochFigures epoch, EpochFigures *total)
{
    epoch.messages = (uint64_t)bsp_reduce_one((int64_t)epoch.messages, BSP_SUM);
    epoch.remote_bytes = (uint64_t)bsp_reduce_one((int64_t)epoch.remote_bytes, BSP_SUM);
    total->supersteps += epoch.supersteps;
    total->messages += epoch.messages;
    total->remote_bytes += epoch.remote_bytes;
    json_break(json, 2);
    json_open(json, NULL, '{');
    json_text(json, "name", epoch.name);
    json_boolean(json, "recursive", epoch.recursive);
    json_text(json, "mode", mode_names[epoch.mode]);
    json_rounded(json, "seconds", epoch.seconds, DECIMALS);
    append_counts(json, &epoch);
    json_integer(json, "lanes", (int64_t)epoch.lanes);
    json_integer(json, "rows_in_order", bsp_reduce_one((int64_t)epoch.rows_in_order, BSP_SUM));
    json_integer(json, "adjusted_rounds", (int64_t)epoch.adjusted_rounds);
    json_close(json, '}');
}

/* The most messages that one shard has sent, over the mean. */
static double imbalance(const EpochFigures *total)
{
    double most = (double)bsp_reduce_one((int64_t)vrt_messages, BSP_MAX);
    return total->messages ? most * bsp_size() / (double)total->messages : 1;
}

static void append_seconds(GString *json, PhaseSeconds seconds)
{
    json_break(json, 1);
    json_open(json, "seconds", '{');
    json_rounded(json, "translate", inherited_seconds("S2BSP_TRANSLATE_SECONDS"), DECIMALS);
    json_rounded(json, "compile", inherited_seconds("S2BSP_COMPILE_SECONDS"), DECIMALS);
    json_rounded(json, "load", seconds.load, DECIMALS);
    json_rounded(json, "layout", longest_layout(), DECIMALS);
    json_rounded(json, "compute", seconds.compute, DECIMALS);
    json_rounded(json, "write", seconds.write, DECIMALS);
    json_close(json, '}');
}

static void append_work(GString *json)
{
    g_autoptr(GString) epochs = g_string_new(NULL);
    EpochFigures total = {0};
    json_open(epochs, NULL, '[');
    for (guint i = 0; i < figures_of_all()->len; i++)
        append_epoch(epochs, g_array_index(figures_of_all(), EpochFigures, i), &total);
    json_close(epochs, ']');
    json_break(json, 1);
    append_counts(json, &total);
    json_rounded(json, "imbalance", imbalance(&total), 3);
    json_integer(json, "peak_rss_bytes",
                 bsp_reduce_one(bsp_thread() == 0 ? peak_rss_bytes() : 0, BSP_SUM));
    json_break(json, 1);
    json_raw(json, "epochs", epochs->str);
    json_break(json, 1);
    series_append_json(json);
}

static void append_checkpoints(GString *json, CheckpointFigures saved)
{
    json_break(json, 1);
    json_open(json, "checkpoints", '{');
    json_integer(json, "taken", saved.taken);
    json_integer(json, "bytes", saved.bytes);
    json_rounded(json, "seconds", saved.seconds, DECIMALS);
    json_integer(json, "resumed_from", saved.resumed_from);
    json_close(json, '}');
}

GString *stats_json(PhaseSeconds seconds)
{
    GString *json = program_string();
    json_open(json, NULL, '{');
    json_boolean(json, "complete", approximation_is_exact());
    json_integer(json, "ranks", bsp_processes());
    json_integer(json, "threads", bsp_threads() + bsp_helpers());
    json_integer(json, "shards", bsp_threads());
    append_seconds(json, seconds);
    append_work(json);
    append_checkpoints(json, checkpoint_figures());
    approximation_append_json(json);
    json_raw(json, NULL, statistics()->further_fields->str);
    json_close(json, '}');
    return g_string_append_c(json, '\n');
}
