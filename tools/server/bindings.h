/* Decides, for one run of a module, which of its tables come from the catalogue, which stages need
 * not run for that reason, and which tables to keep afterwards. */
#ifndef TOOLS_SERVER_BINDINGS_H
#define TOOLS_SERVER_BINDINGS_H

#include "tools/server/listing.h"
#include "vertex_rt/session/protocol.h"

typedef struct {
    const Listing *listing;
    const Inventory *inventory;
    const GPtrArray *given; /* as in the listing's Contents */
    const char *saved;      /* the table to write, or NULL */
    bool recomputes;        /* and so uses nothing that is kept */
} Errand;

typedef struct Bindings Bindings;

/* The program owns them. */
Bindings *bindings_new(Errand errand);

/* Whether the table's kept rows are taken whole. */
bool bindings_use_kept(const Bindings *bindings, const Definition *table);

/* The first fills in the inputs, the offers and the skipped stages. The second takes the outcome.
 */
void bindings_fill(Bindings *bindings, Work *work);
void bindings_keep(const Bindings *bindings, const int64_t *rows);

#endif
