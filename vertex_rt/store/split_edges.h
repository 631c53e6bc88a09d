/* A second arrangement of a sealed table's edges, in which some lie with the owner of their target
 * (a hybrid cut: Chen, Shi, Chen and Chen, PowerLyra, 2015).
 *
 * Such an edge starts at a *mirror*, which stands for its source on that rank. So a hub with a
 * million edges sends its value once to each rank, and each passes it on to its own vertices. */
#ifndef VRT_STORE_SPLIT_EDGES_H
#define VRT_STORE_SPLIT_EDGES_H

#include "vertex_rt/store/mirror_choice.h"

typedef struct {
    Mirrors mirrors;         /* that this rank's vertices have elsewhere */
    VrtVertex *first_mirror; /* per rank: the number here of its slot 0 */

    /* The edges that this rank goes along. Their sources are its vertices, by their usual numbers,
     * and then other ranks' mirrors. Only the number of those is set in `sources`. */
    Table edges;
    Space sources;
    Column targets, weights;
} SplitEdges;

/* Collective, once the proxies are linked. `weights` may be NULL. Returns NULL if the edges are
 * best left where they are; see mirrors_choose(). The result lasts as long as the program. */
SplitEdges *split_edges_new(const Table *edges, const Column *targets, const Column *weights,
                            bool to_save_messages);

#endif
