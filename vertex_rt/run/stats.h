/* The statistics file. */
#ifndef VRT_RUN_STATS_H
#define VRT_RUN_STATS_H

#include <glib.h>
#include <stdint.h>

typedef struct {
    double load, compute, write;
} PhaseSeconds;

/* Collective: the figures of all ranks as JSON. The program owns it. */
GString *stats_json(PhaseSeconds seconds);

#endif
