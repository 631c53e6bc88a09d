/* Rows for a table that come from memory rather than from a file. */
#ifndef VRT_STORE_FEED_H
#define VRT_STORE_FEED_H

#include "vertex_rt/store/table.h"

typedef struct {
    Table *table;
    int64_t rows; /* on all ranks */
    /* Gives every `stride`th row of this rank's share to `sink`. */
    void (*read)(const void *source, size_t stride, RowSink *sink, void *context);
    const void *source;
} Feed;

#endif
