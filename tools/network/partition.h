/* Cuts a graph into parts with METIS, and plans how they are merged again, pair by pair. */
#ifndef TOOLS_NETWORK_PARTITION_H
#define TOOLS_NETWORK_PARTITION_H

#include <stddef.h>
#include <stdint.h>

enum { MOST_PARTS = 256 };

typedef struct {
    int parts, levels;
    uint8_t *part_of;                         /* per node */
    uint8_t level_of[MOST_PARTS][MOST_PARTS]; /* at which two parts come together; 0 for one part */
    int place_of[MOST_PARTS];                 /* parts that are merged early have close places */
} Partition;

/* An arc is its source above its target. There may be fewer parts than wanted. */
Partition *partition_graph(const uint64_t *arcs, size_t arc_count, size_t nodes, int wanted);
void partition_free(Partition *partition);

#endif
