/* Reads a Parquet file, or a share of its rows, into a parser. The parser's `lines` count rows. */
#ifndef VRT_IO_PARQUET_READER_H
#define VRT_IO_PARQUET_READER_H

#include "vertex_rt/io/parser.h"

typedef struct ParquetReader ParquetReader;

/* Whether it is a regular file that starts as Parquet does. */
bool is_parquet_file(const char *path);

/* Chooses the columns, or sets the parser's error. `names` are those of --columns, or NULL. */
ParquetReader *parquet_open(Parser *parser, const char *path, char *const *names, int part,
                            int parts);
void parquet_close(ParquetReader *reader);

/* Before the first step: leaves about `count` of the part's rows, evenly spread, or none. */
void parquet_thin_out(ParquetReader *reader, int64_t count);

/* Sends some rows to the parser's sink. Returns false at the end of the part, or on an error. */
bool parquet_step(ParquetReader *reader);

/* Whether the parser's error is about the row after its `lines`. */
bool parquet_blames_row(const ParquetReader *reader);

#endif
