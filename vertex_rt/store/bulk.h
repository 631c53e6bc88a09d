/* Stores many rows at once, a column at a time. Each row lies `stride` values after the one before.
 */
#ifndef VRT_STORE_BULK_H
#define VRT_STORE_BULK_H

#include "vertex_rt/store/table.h"

void space_resolve(Space *space, const VrtValue *ids, size_t stride, size_t count,
                   VrtVertex *vertices);

/* Appends rows, given without their keys, to a VRT_SORTED table. The caller has made room for them
 * and written their vertices. */
void table_append_columns(Table *table, const VrtValue *rows, size_t stride, size_t count);

/* Appends whole rows to a table with a key. Other threads look the ids up. */
void table_append_in_crew(Table *table, const VrtValue *rows, size_t count);

#endif
