/* The statistics file. */
#ifndef VRT_RUN_STATS_H
#define VRT_RUN_STATS_H

#include <glib.h>
#include <stdint.h>

typedef struct {
    double load, compute, write;
} PhaseSeconds;

/* Collective: the figures of all ranks as JSON. */
GString *stats_json(PhaseSeconds seconds);

/* A part of load: laying the inputs out for this one program. */
void stats_add_layout(double seconds);

/* Further fields, which the program gives on every rank. */
void stats_add_count(const char *name, int64_t count);
void stats_add_text(const char *name, const char *text);

void stats_append_string(GString *json, const char *text);

#endif
