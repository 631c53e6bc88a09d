#include "vertex_rt/session/protocol.h"

#include <stdlib.h>

static void add(Message *message, Bytes bytes)
{
    message_add_bytes(message, bytes.bytes, bytes.size);
}

static Bytes take(Fields *fields)
{
    Bytes bytes;
    bytes.bytes = fields_bytes(fields, &bytes.size);
    return bytes;
}

Message work_message(const Work *work)
{
    Message message = message_new(MESSAGE_WORK);
    const Schema *schema = &work->schema;
    add(&message, work->drops);
    message_add_number(&message, work->tidies_thoroughly);
    message_add_text(&message, work->folder ? work->folder : "");
    message_add_words(&message, (const char *const *)work->words);
    add(&message, work->module);
    add(&message, work->inputs);
    add(&message, work->offers);
    add(&message, work->skipped);
    message_add_text(&message, schema->name ? schema->name : "");
    message_add_text(&message, schema->types ? schema->types : "");
    message_add_words(&message, (const char *const *)schema->columns);
    message_add_words(&message, (const char *const *)schema->defaults);
    message_add_number(&message, schema->counts_rows);
    message_add_number(&message, schema->has_range);
    message_add_number(&message, schema->low);
    message_add_number(&message, schema->high);
    message_add_number(&message, work->appends_both_ways);
    message_add_text(&message, work->shared ? work->shared : "");
    message_add_fields(&message, work->appended);
    return message;
}

Work work_of(const Message *message)
{
    Fields fields = message_fields(message);
    Work work;
    work.drops = take(&fields);
    work.tidies_thoroughly = fields_number(&fields);
    work.folder = fields_text(&fields);
    work.words = fields_words(&fields);
    work.module = take(&fields);
    work.inputs = take(&fields);
    work.offers = take(&fields);
    work.skipped = take(&fields);
    work.schema.name = fields_text(&fields);
    work.schema.types = fields_text(&fields);
    work.schema.columns = fields_words(&fields);
    work.schema.defaults = fields_words(&fields);
    work.schema.counts_rows = fields_number(&fields);
    work.schema.has_range = fields_number(&fields);
    work.schema.low = fields_number(&fields);
    work.schema.high = fields_number(&fields);
    work.appends_both_ways = fields_number(&fields);
    work.shared = fields_text(&fields);
    work.appended = fields;
    return work;
}

void work_free(Work *work)
{
    free(work->words);
    free(work->schema.columns);
    free(work->schema.defaults);
}

size_t type_width(S2bspType type)
{
    return type == S2BSP_STRING ? 1 : type == S2BSP_INT || type == S2BSP_FLOAT ? 4 : 8;
}

void message_add_rows(Message *message, const S2bspColumn *columns, int width, int64_t count)
{
    message_add_number(message, count);
    message_add_number(message, width);
    for (const S2bspColumn *column = columns; column < columns + width; column++) {
        bool has_offsets = column->type == S2BSP_STRING && count;
        message_add_text(message, column->name ? column->name : "");
        message_add_number(message, column->type);
        message_add_bytes(message, column->values,
                          has_offsets ? (size_t)column->offsets[count]
                                      : (size_t)count * type_width(column->type));
        message_add_bytes(message, column->offsets,
                          has_offsets ? (size_t)(count + 1) * sizeof(int64_t) : 0);
    }
}

/* An empty field reads as a 0, which is the one offset of no strings. */
Rows fields_rows(Fields *fields)
{
    Rows rows = {.count = fields_number(fields)};
    rows.width = (int)fields_number(fields);
    for (S2bspColumn *column = rows.columns; column < rows.columns + rows.width; column++) {
        column->name = fields_text(fields);
        column->type = (S2bspType)fields_number(fields);
        column->values = take(fields).bytes;
        column->offsets = take(fields).bytes;
        column->offsets = column->type == S2BSP_STRING ? column->offsets : NULL;
    }
    return rows;
}
