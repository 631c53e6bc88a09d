/* A fan-out sends one value along all of a vertex's edges. This is its life within an epoch. */
#ifndef VRT_ENGINE_FAN_OUT_H
#define VRT_ENGINE_FAN_OUT_H

#include "vertex_rt/store/table.h"

/* Reverses the loaded edges that will be pulled along. */
void fan_out_lay_out_inputs(void);

/* Whether the table has a fan-out along these edges. */
bool fan_out_exists(const Table *table, const Table *edges);

/* Called when an epoch starts. */
void fan_out_begin(void);

/* Delivers the sends that wait in fan-outs. */
void fan_out_deliver(void);

#endif
