/* The clustered query networks of Ronen and Shmueli's section 5.2. Nodes count from 0. */
#ifndef TOOLS_GEN_NETWORK_H
#define TOOLS_GEN_NETWORK_H

#include "vertex_rt/io/sink.h"

#include <stdint.h>

enum { MOST_SHAPES = 2000 };

typedef struct {
    int64_t clusters, size;
    double alpha; /* the chance of each edge within a cluster */
    int64_t beta; /* the most further nodes per hundred with an edge to each neighbouring cluster */
    int64_t shapes;
    uint64_t seed;
} NetworkRecipe;

void generate_network_edges(NetworkRecipe recipe, Sink *sink);

/* The first two shapes are the paper's. */
void generate_network_rules(NetworkRecipe recipe, Sink *sink);

#endif
