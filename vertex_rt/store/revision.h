/* A table of a loop that is changed in place, one vertex at a time. It holds the rows of the
 * present round, which rules read as usual, and those of the last round, which they read after
 * revision_swap(). Every call but the first two costs only what has changed. */
#ifndef VRT_STORE_REVISION_H
#define VRT_STORE_REVISION_H

#include "vertex_rt/store/table.h"
#include "vertex_rt/store/vertex_set.h"

typedef struct {
    Table *table;
    VertexSet changed; /* since the last round */
    VertexSet members; /* all vertices with rows in either round, and maybe others */
    size_t rows;       /* in the present round */
    Array spans;       /* unless the table has cells: of VrtSpan, by vertex */
    Array *last;       /* the last round's spans, or its states and then its columns */
} Revision;

/* The table has cells, is sealed, or is empty. Its rows count as new. */
void revision_open(Revision *revision, Table *table);

/* Leaves the table with its present rows, sealed. */
void revision_close(Revision *revision);

/* Exchanges the two rounds. Swap back before any other call. */
void revision_swap(Revision *revision);

/* The present round becomes the last one, and the new round starts with the same rows. */
void revision_age(Revision *revision);

/* To replace a vertex's rows, at most once per round: begin, add the rows in the order of a sealed
 * table, and end. */
void revision_begin(Revision *revision, VrtVertex vertex);
VrtRow revision_add(Revision *revision, VrtVertex vertex, const VrtValue *stored);
void revision_end(Revision *revision, VrtVertex vertex);

/* Replaces them with those that `source`, a table of the same form, has there. */
void revision_copy(Revision *revision, const Table *source, VrtVertex vertex);

/* Whether the vertex had any in the last round. */
bool revision_had_rows(const Revision *revision, VrtVertex vertex);

/* Forgets the members that have rows in neither round. */
void revision_prune(Revision *revision);

/* The vertex's rows, in a table that has cells, is sealed, or is under revision. */
static inline VrtSpan table_rows_at(const Table *table, VrtVertex vertex)
{
    return table->traits & VRT_CELLS ? (VrtSpan){vertex, vertex + vrt_has(&table->head, vertex)}
                                     : vrt_round_rows(&table->head, vertex);
}

/* Whether two stretches of rows, of tables of one form, hold the same. */
bool table_rows_equal(const Table *a, VrtSpan in_a, const Table *b, VrtSpan in_b);

#endif
