/* Gathers one column of Arrow's batches into the form that s2bsp_append() takes. */
#ifndef TOOLS_CLIENT_ARROW_COLUMN_H
#define TOOLS_CLIENT_ARROW_COLUMN_H

#include "tools/client/arrow.h"
#include "vertex_rt/s2bsp_session.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    char *bytes;
    size_t size, capacity;
} Buffer;

/* Zeroed but for its schema, it is empty. */
typedef struct {
    const ArrowSchema *schema;
    int64_t rows;
    Buffer values, offsets;
} Gathered;

/* Whether such a column can be gathered, and whether it then has numbers. */
bool arrow_is_readable(const ArrowSchema *schema);
bool arrow_has_numbers(const ArrowSchema *schema);

/* Such as "a list", for one that is not readable. */
const char *arrow_type_name(const ArrowSchema *schema);

extern const char gathered_no_memory[];

/* Adds `count` rows of `array`, from `first` on. Returns NULL, or what is wrong with the row after
 * the column's `rows`, or gathered_no_memory. */
const char *gathered_add(Gathered *column, const ArrowArray *array, int64_t first, int64_t count);

S2bspColumn gathered_column(const Gathered *column);
void gathered_free(Gathered *column);

#endif
