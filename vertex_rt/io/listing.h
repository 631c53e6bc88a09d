/* A graph as a document lists it: nodes with ids and labels, and edges with attributes. It becomes
 * rows only once it is whole, since an edge may come before its nodes. */
#ifndef VRT_IO_LISTING_H
#define VRT_IO_LISTING_H

#include "vertex_rt/io/parser.h"

typedef struct {
    Parser *parser;
    const Hints *hints;
    bool prefers_labels; /* whether the ids are only a numbering, and the labels the names */
    int64_t numbered;    /* the nodes from 1 to this exist even if they are not listed */

    GStringChunk *texts;
    GArray *nodes, *edges, *attributes;
    GHashTable *node_of;  /* from an id to its place in `nodes`, plus 1 */
    GPtrArray *keys;      /* of edges' attributes, each once */
    GHashTable *defaults; /* from each of `keys` to its value where an edge has none, or to NULL */
    void *owned;          /* by the program, which so frees the rest even after an error */
} Listing;

Listing graph_listing_new(Parser *parser, const Hints *hints);

/* `label.at` is NULL if it has none. The parser's `lines` say where each of these stands. */
void listing_add_node(Listing *listing, Cell id, Cell label);
void listing_add_default(Listing *listing, Cell key, Cell value);

/* An edge takes the attributes that have been added since the one before. */
void listing_add_attribute(Listing *listing, Cell key, Cell value);
void listing_add_edge(Listing *listing, Cell source, Cell target, bool directed);

/* Makes every edge lead both ways. */
void listing_undirect(Listing *listing);

/* Gives the rows to the parser, unless that has an error already, and frees the listing. */
void listing_finish(Listing *listing);

#endif
