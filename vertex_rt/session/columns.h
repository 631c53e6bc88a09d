/* Rows as a session's client sees them, which is by column, to and from rows of values. */
#ifndef VRT_SESSION_COLUMNS_H
#define VRT_SESSION_COLUMNS_H

#include "vertex_rt/io/results.h"
#include "vertex_rt/session/protocol.h"

/* The value as a table stores it in a column of `type`. The caller has checked that it fits. */
VrtValue columns_value(const S2bspColumn *column, int64_t row, VrtType type);

/* Adds the rows to a message, as message_add_rows() would. */
void columns_add_result(Message *message, const Result *result);

#endif
