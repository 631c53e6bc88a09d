/* Rows as a session's client sees them, which is by column, to and from rows of values. */
#ifndef VRT_SESSION_COLUMNS_H
#define VRT_SESSION_COLUMNS_H

#include "vertex_rt/io/results.h"
#include "vertex_rt/session/protocol.h"

/* So many rows, each `stride` after the one before. */
typedef struct {
    size_t first, stride, count;
} Stretch;

/* Writes their values, which must fit `type`, `step` values apart. */
void columns_read(const S2bspColumn *column, Stretch rows, VrtType type, VrtValue *to, size_t step);

/* The rows that a client has shared through a file. They last as long as the program. */
Fields columns_map(const char *path);

/* Adds the rows to a message, as message_add_rows() would. */
void columns_add_result(Message *message, const Result *result);

#endif
