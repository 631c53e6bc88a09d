/* Whether rows that a client appends fit their table. */
#ifndef TOOLS_SERVER_COLUMNS_CHECK_H
#define TOOLS_SERVER_COLUMNS_CHECK_H

#include "translator/inventory/inventory.h"
#include "vertex_rt/session/protocol.h"

/* Fails the request at the first value that does not. With `has_names`, ids are strings. With
 * `both_ways`, each of the first two columns must also fit in the place of the other. */
void columns_check(const TableForm *form, const Rows *rows, bool has_names, bool both_ways);

#endif
