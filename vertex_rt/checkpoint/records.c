#include "vertex_rt/checkpoint/records.h"

#include "bsp/exchange.h"

enum { BLOCK_WORDS = 1 << 15 };

Records records_open(BspLabel label, bool lasting)
{
    return (Records){label, lasting, {.width = sizeof(VrtValue)}, 0};
}

static void flush(Records *records)
{
    if (records->used)
        bsp_checkpoint_write(records->label, records->lasting, records->words.data,
                             records->used * sizeof(VrtValue));
    records->used = 0;
}

void records_close(Records *records)
{
    flush(records);
    array_release(&records->words);
}

VrtValue *records_reserve(Records *records, size_t words)
{
    if (records->used + words > BLOCK_WORDS)
        flush(records);
    array_ensure(&records->words, records->used += words);
    return memset((VrtValue *)records->words.data + records->used - words, 0,
                  words * sizeof(VrtValue));
}

/* A row without columns still takes a word. */
void records_add(Records *records, const Shape *shape, const VrtValue *row)
{
    wire_put(records_reserve(records, MAX(wire_words(shape, row), 1)), shape, row);
}

typedef struct {
    RecordReader *reader;
    void *context;
} Reading;

static void read_block(void *context, const void *bytes, size_t size)
{
    const Reading *reading = context;
    for (const VrtValue *at = bytes, *end = at + size / sizeof *at; at < end;)
        at = reading->reader(reading->context, at);
}

void records_read(BspLabel label, RecordReader *reader, void *context)
{
    bsp_checkpoint_read(label, read_block, &(Reading){reader, context});
}

typedef struct {
    const Space *space;
    Reading skipping;
} Dealing;

static const VrtValue *send_to_owner(void *context, const VrtValue *record)
{
    const Dealing *dealing = context;
    const Space *space = dealing->space;
    const VrtValue *end = dealing->skipping.reader(dealing->skipping.context, record),
                   *key = record;
    size_t size = (size_t)(end - record) * sizeof *record;
    bool to_all = space->kind == SPACE_REPLICATED;
    int first = to_all ? 0 : space_owner(space, wire_take_value(&key, space->of_strings));
    for (int rank = first; rank < (to_all ? bsp_size() : first + 1); rank++)
        memcpy(bsp_reserve(0, rank, size), record, size);
    return end;
}

static void receive(void *reading, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    read_block(reading, batch, size);
}

void records_deal(BspLabel label, const Space *space, RecordReader *skip, RecordReader *reader,
                  void *context)
{
    Reading reading = {reader, context};
    bsp_listen(1, receive, &reading);
    records_read(label, send_to_owner, &(Dealing){space, {skip, context}});
    bsp_end_superstep(NULL);
}

typedef struct {
    const Shape *shape;
    RowVisitor *visit;
    void *context;
} Rows;

static const VrtValue *skip_row(void *context, const VrtValue *record)
{
    const Shape *shape = ((Rows *)context)->shape;
    for (int i = 0; i < shape->count; i++)
        record += 1 + (shape->is_string[i] ? (record->i + 7) / 8 : 0);
    return record + !shape->count;
}

static const VrtValue *take_row(void *context, const VrtValue *record)
{
    const Rows *rows = context;
    VrtValue buffer[MOST_FIELDS];
    rows->visit(rows->context, wire_take(&record, rows->shape, buffer));
    return record + !rows->shape->count;
}

void records_read_rows(BspLabel label, const Shape *shape, RowVisitor *visit, void *context)
{
    records_read(label, take_row, &(Rows){shape, visit, context});
}

void records_deal_rows(BspLabel label, const Space *space, const Shape *shape, RowVisitor *visit,
                       void *context)
{
    records_deal(label, space, skip_row, take_row, &(Rows){shape, visit, context});
}
