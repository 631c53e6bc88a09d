#ifndef VRT_IO_PARQUET_WRITER_H
#define VRT_IO_PARQUET_WRITER_H

#include "vertex_rt/io/sink.h"
#include "vertex_rt/store/table.h"

typedef struct ParquetWriter ParquetWriter;

/* These write a whole file, or stop the run. `titles` has one for each column, and the rows'
 * strings are UTF-8. */
ParquetWriter *parquet_begin(Sink *sink, const Table *table, const char *const *titles);
void parquet_add_row(ParquetWriter *writing, const VrtValue *row);
void parquet_end(ParquetWriter *writing);

#endif
