/* One part of an input file from its opening to its rows. Needs no other rank, and ends no run. */
#ifndef VRT_IO_SCAN_H
#define VRT_IO_SCAN_H

#include "vertex_rt/io/parquet_reader.h"
#include "vertex_rt/io/reader.h"

typedef struct {
    Table *table;
    const char *path;
    Hints hints;
    char **partitions; /* NULL, or the key and the value of each folder KEY=VALUE that it is in */
    guint option;      /* the number of the -i that it is from */

    /* From inputs_locate(). The ranks that read it are consecutive. */
    int64_t size;
    int first_reader, readers;
} Input;

/* Every part but the first assumes that it begins outside quotes. That holds unless an earlier one
 * has overrun, in which case the file must be scanned again as one part. */
typedef struct {
    Reader reader;
    ParquetReader *parquet; /* in its place, or NULL */
    Parser parser; /* its error is about the line after its `lines`, which count from the part's
                      start */
    const Input *input;
    bool overran, has_ended;
} Scan;

/* Detects the dialect. Only the first part counts the lines above the data, and has notes on them.
 */
Scan *scan_open(const Input *input, int part, int parts, RowSink *sink, void *context);
void scan_close(Scan *scan);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Scan, scan_close)

/* Sends a block's rows to the sink. Returns false at the end of the part, or on trouble. */
bool scan_step(Scan *scan);

/* NULL if all is well. `has_line` tells whether the parser's line is to blame. */
const char *scan_error(const Scan *scan, bool *has_line);

#endif
