/* The statistics file. */
#ifndef VRT_RUN_STATS_H
#define VRT_RUN_STATS_H

#include <glib.h>

typedef struct {
    double load, compute, write;
} PhaseSeconds;

/* Collective: the figures of all ranks as JSON. */
GString *stats_json(PhaseSeconds seconds);

void stats_append_string(GString *json, const char *text);

#endif
