/* Where a run's results go. All calls are collective. */
#ifndef VRT_RUN_OUTPUTS_H
#define VRT_RUN_OUTPUTS_H

#include "vertex_rt/run/options.h"

typedef struct Outputs Outputs;

/* Stops the run if the options ask for what cannot be written. Not collective. */
void outputs_check(const Options *options);

/* `tables` has one for each of options->outputs. Call it before any work, so that a wrong path does
 * not cost the user a long run. */
Outputs *outputs_open(const Options *options, const GPtrArray *tables);

void outputs_write_queries(const Outputs *outputs);
void outputs_write_tables(const Outputs *outputs); /* that -o names */
void outputs_write_stats(const Outputs *outputs, const GString *json);

/* Collective: finishes the recording of --trace, and writes its page. */
void outputs_write_trace(const Outputs *outputs, const char *program);

/* Only now does anything replace an older file. */
void outputs_commit(const Outputs *outputs);

#endif
