/* Seeded test graphs. Each edge is written in both directions with one weight from 1 to 255,
 * sorted, with no loops or repeats. Ids count from 0. */
#ifndef TOOLS_GEN_GRAPHS_H
#define TOOLS_GEN_GRAPHS_H

#include <stdint.h>

typedef struct {
    void (*write)(void *context, int64_t from, int64_t to, int weight);
    void *context;
    uint64_t seed;
} ArcWriter;

/* Draws `edge_factor` edges for each of 2^scale vertices. */
void generate_rmat(ArcWriter writer, int scale, int edge_factor);

/* Ids run along the rows. */
void generate_grid(ArcWriter writer, int64_t width, int64_t height, int missing_percent);

#endif
