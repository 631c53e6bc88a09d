/* The records in a checkpoint's blocks. Their values are written as they travel between ranks. */
#ifndef VRT_CHECKPOINT_RECORDS_H
#define VRT_CHECKPOINT_RECORDS_H

#include "bsp/checkpoints.h"
#include "vertex_rt/base/wire.h"
#include "vertex_rt/store/table.h"

/* The kinds of block. The numbers are stored; docs/formats.md says what each holds. */
enum {
    RECORDS_FILES = 1,
    RECORDS_ROWS = 2,
    RECORDS_WAITING = 3,
    RECORDS_CARRIED = 4,
    RECORDS_VISITED = 5,
    RECORDS_VERTICES = 6,
    RECORDS_MESSAGES = 7,
    RECORDS_MASTER = 8,
};

typedef struct {
    BspLabel label;
    bool lasting;
    Array words;
    size_t used;
} Records;

Records records_open(BspLabel label, bool lasting);
void records_close(Records *records);

/* Room for one record, which is zero. */
VrtValue *records_reserve(Records *records, size_t words);
void records_add(Records *records, const Shape *shape, const VrtValue *row);

/* Takes a record, and returns its end. */
typedef const VrtValue *RecordReader(void *context, const VrtValue *record);

/* These two go through this rank's share of the blocks, whoever owns the records. */
void records_read(BspLabel label, RecordReader *reader, void *context);
void records_read_rows(BspLabel label, const Shape *shape, RowVisitor *visit, void *context);

/* Collective: these two take each record to its owner in `space`. Unless that is single or
 * replicated, a record starts with its vertex's id. `skip` only finds a record's end. They replace
 * the exchange's handler. */
void records_deal(BspLabel label, const Space *space, RecordReader *skip, RecordReader *reader,
                  void *context);
void records_deal_rows(BspLabel label, const Space *space, const Shape *shape, RowVisitor *visit,
                       void *context);

#endif
