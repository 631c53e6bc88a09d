/* Whether rows that a client appends fit their table. */
#ifndef TOOLS_SERVER_COLUMNS_CHECK_H
#define TOOLS_SERVER_COLUMNS_CHECK_H

#include "translator/inventory/inventory.h"
#include "vertex_rt/session/protocol.h"

/* Fails the request at the first value that does not. */
void columns_check(const TableForm *form, const Rows *rows);

#endif
