/* Runs a table's lanes apart from each other; see vrt_lanes(). */
#ifndef VRT_ENGINE_LANES_H
#define VRT_ENGINE_LANES_H

#include "bsp/exchange.h"
#include "vertex_rt/engine/state.h"

enum { BIT_LANES = 64, VECTOR_LANES = 8 };

/* A row that a lane starts from. */
typedef struct {
    VrtValue lane, value;
    VrtVertex vertex;
} Seed;

typedef struct Lanes {
    Table *table;
    Table *cells; /* of the one lane that is running */

    /* Only if several lanes may run at once: as vectors if there are weights, or else as bits. */
    const Table *edges;
    const Column *targets, *weights;
    VrtValue step;

    /* While they run. The seeds are in order of their lanes, and those before `next` are done. */
    Array seeds;
    size_t seed_count, next;
    VrtValue chosen[BIT_LANES]; /* the lanes that are running, which are the same on every rank */
    int chosen_count;
} Lanes;

/* Collective, after an epoch's first superstep. It finishes lanes for as long as they are large
 * enough to be worth it, and returns the vote with which the usual schedule takes up the rest. */
BspVote lanes_run(BspVote vote);

/* ---- For bit_lanes.c and vector_lanes.c ---- */

/* The chosen lane of the next seed, or -1 if it is of a later one. */
int lanes_of_next_seed(const Lanes *lanes, int at_least);

/* Makes room for finished rows at the end of the table, and returns the first. */
VrtRow lanes_add_rows(Table *table, size_t count);

/* Collective: runs the chosen lanes, whose seeds all have the value `start`. */
void bit_lanes_run(Lanes *lanes, VrtValue start);

/* Collective: runs `count` of the chosen lanes, from `first` on. If it returns false, it has
 * changed nothing, and must not be tried again in this epoch. */
bool vector_lanes_run(Lanes *lanes, int first, int count);

#endif
