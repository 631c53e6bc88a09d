/* Results that the workers have kept: whole tables, copies that are sharded by another column, and
 * some rounds of a loop. Each holds until something that its table depends on changes. */
#ifndef TOOLS_SERVER_KEPT_H
#define TOOLS_SERVER_KEPT_H

#include "tools/server/book.h"

/* Drops those that no longer hold. The others here take it that this has been called. */
void kept_sweep(void);

/* `variant` is that of a StoredTable. `rounds` is NULL for all, or has a text for each that stands
 * for its value. The first returns an entry, or 0. */
uint64_t kept_find(const Definition *table, const char *variant, char *const *rounds);
void kept_add(Definition *table, const char *variant, char *const *rounds, uint64_t entry,
              int64_t rows);

/* Of the whole table, or -1 if that is not kept. */
int64_t kept_rows(const Definition *table);

/* For when memory is short: drops all, if they are large enough to matter. Returns whether it has.
 */
bool kept_make_room(void);

#endif
