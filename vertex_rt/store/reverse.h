/* A sealed table's rows by the vertex that they address, for pulling. It holds only this rank's
 * rows, and so lists proxies too: a pull computes exactly what pushing would have. */
#ifndef VRT_STORE_REVERSE_H
#define VRT_STORE_REVERSE_H

#include "vertex_rt/store/table.h"

typedef struct {
    uint64_t version; /* of the table, when it was reversed */
    VrtVertex targets, source_bound;
    Array first;   /* per target, and one more */
    Array sources; /* for each target by their numbers, which puts hubs first; or by their ids */
    bool is_by_id;
    Array cuts; /* of VrtVertex: subshards of about equal work, and the end of the last */
    size_t subshards;
} Reverse;

/* A zeroed Reverse is of no version. */
void reverse_build(Reverse *reverse, const Table *table, const Column *column, bool by_id);

#endif
