/* Medians of repeated runs. */
#include "tools/bench/bench.h"

#include <math.h>
#include <stddef.h>
#include <stdlib.h>

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

double median(double *values, int count)
{
    qsort(values, (size_t)count, sizeof *values, compare_doubles);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

void add_run(Runs *runs, Figures figures)
{
    runs->each[runs->count++] = figures;
}

static double median_at(const Runs *runs, size_t offset)
{
    double values[MOST_REPEATS];
    for (int i = 0; i < runs->count; i++)
        values[i] = G_STRUCT_MEMBER(double, &runs->each[i], offset);
    return median(values, runs->count);
}

Figures median_figures(const Runs *runs)
{
    return (Figures){.load = median_at(runs, offsetof(Figures, load)),
                     .compute = median_at(runs, offsetof(Figures, compute)),
                     .wall = median_at(runs, offsetof(Figures, wall)),
                     .supersteps = median_at(runs, offsetof(Figures, supersteps)),
                     .messages = median_at(runs, offsetof(Figures, messages)),
                     .imbalance = median_at(runs, offsetof(Figures, imbalance)),
                     .peak_mb = median_at(runs, offsetof(Figures, peak_mb)),
                     .remote_bytes = median_at(runs, offsetof(Figures, remote_bytes)),
                     .layout = median_at(runs, offsetof(Figures, layout))};
}

bool needs_another_pair(const Runs *peer)
{
    bool is_long = peer->each->wall > LONG_RUN_SECONDS;
    return peer->count < MIN(settings.repeats, is_long ? FEW_REPEATS : MOST_REPEATS);
}

const char *cell(double value, int decimals)
{
    return isnan(value) ? "" : text("%.*f", decimals, value);
}
