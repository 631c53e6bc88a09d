#ifndef VRT_IO_PARQUET_WRITER_H
#define VRT_IO_PARQUET_WRITER_H

#include "vertex_rt/io/sink.h"
#include "vertex_rt/store/table.h"

/* Writes a whole file, or stops the run. The rows are `stride` values apart, and their strings are
 * UTF-8. `titles` has one for each column. */
void parquet_write(Sink *sink, const Table *table, const char *const *titles, const VrtValue *rows,
                   size_t count, size_t stride);

#endif
