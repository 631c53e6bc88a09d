#include "vertex_rt/base/series.h"

#include "vertex_rt/base/json_writer.h"
#include "vertex_rt/base/shard.h"

PROGRAM_PART(Series, series, .stride = 1)

static void halve(double *values)
{
    for (int i = 0; i < MOST_POINTS; i++)
        values[i] = 2 * i < MOST_POINTS ? values[2 * i] + values[2 * i + 1] : 0;
}

void series_add(double active, double messages)
{
    if (series()->supersteps == series()->stride * MOST_POINTS) {
        halve(series()->active);
        halve(series()->messages);
        series()->stride *= 2;
    }
    series()->count = (int)(series()->supersteps++ / series()->stride) + 1;
    series()->active[series()->count - 1] += active;
    series()->messages[series()->count - 1] += messages;
}

const Series *series_so_far(void)
{
    return series();
}

static void append_values(GString *json, const char *name, const double *values)
{
    json_break(json, 2);
    json_open(json, name, '[');
    for (int i = 0; i < series()->count; i++)
        json_integer(json, NULL, (int64_t)values[i]);
    json_close(json, ']');
}

void series_append_json(GString *json)
{
    json_open(json, "series", '{');
    json_integer(json, "stride", (int64_t)series()->stride);
    append_values(json, "active", series()->active);
    append_values(json, "messages", series()->messages);
    json_close(json, '}');
}
