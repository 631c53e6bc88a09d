/* A fan-out sends one value along all of a vertex's edges. This is its life within an epoch. */
#ifndef VRT_ENGINE_FAN_OUT_H
#define VRT_ENGINE_FAN_OUT_H

#include "vertex_rt/store/table.h"

/* Reverses the loaded edges that will be pulled along. */
void fan_out_lay_out_inputs(void);

/* Whether the table has a fan-out along these edges. */
bool fan_out_exists(const Table *table, const Table *edges);

/* Called when an epoch starts. The first is collective, and may give the epoch another hop. */
void fan_out_split(void);
void fan_out_begin(void);

/* Posts the values that wait to go to mirrors. */
void fan_out_flush(void);

/* Delivers the sends that wait in fan-outs. */
void fan_out_deliver(void);

/* By their numbers. */
const GPtrArray *fan_out_all(void);

/* Takes over, and clears, a thread's `outbox_edges`; see crew.h. */
void fan_out_count_outbox(uint64_t *edges);

#endif
