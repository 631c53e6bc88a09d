#include "vertex_rt/run/series.h"

static _Thread_local Series series = {.stride = 1};

static void halve(double *values)
{
    for (int i = 0; i < MOST_POINTS; i++)
        values[i] = 2 * i < MOST_POINTS ? values[2 * i] + values[2 * i + 1] : 0;
}

void series_add(double active, double messages)
{
    if (series.supersteps == series.stride * MOST_POINTS) {
        halve(series.active);
        halve(series.messages);
        series.stride *= 2;
    }
    series.count = (int)(series.supersteps++ / series.stride) + 1;
    series.active[series.count - 1] += active;
    series.messages[series.count - 1] += messages;
}

const Series *series_so_far(void)
{
    return &series;
}

static void append_values(GString *json, const char *name, const double *values)
{
    g_string_append_printf(json, ",\n  \"%s\": [", name);
    for (int i = 0; i < series.count; i++)
        g_string_append_printf(json, "%s%.0f", i ? ", " : "", values[i]);
    g_string_append_c(json, ']');
}

void series_append_json(GString *json)
{
    g_string_append_printf(json, "{\"stride\": %" G_GUINT64_FORMAT, series.stride);
    append_values(json, "active", series.active);
    append_values(json, "messages", series.messages);
    g_string_append_c(json, '}');
}
