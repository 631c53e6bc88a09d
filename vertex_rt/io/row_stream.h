/* The rows of a query, one at a time and in order. */
#ifndef VRT_IO_ROW_STREAM_H
#define VRT_IO_ROW_STREAM_H

#include "vertex_rt/io/sorted_rows.h"

typedef struct RowStream RowStream;

/* With `of_all_ranks` it is collective, and only rank 0 may read the stream. The other ranks send
 * their rows while they close it. */
RowStream *row_stream_open(const VrtQuery *query, bool of_all_ranks);
void row_stream_close(RowStream *stream);

/* Of all its rows, read or not. */
size_t row_stream_count(const RowStream *stream);

/* NULL after the last. The row and its strings last until the next call, and the strings need not
 * be interned. */
const VrtValue *row_stream_next(RowStream *stream);

#endif
