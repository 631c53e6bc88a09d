/* Request and respond: brings a vertex's rows to each rank that mentions it, once, in place of a
 * message for each time that a rule goes there and comes back. */
#include "vertex_rt/engine/engine.h"
#include "vertex_rt/store/bulk.h"

enum { REQUEST, RESPONSE, LEVELS, RESPONSE_VALUES = 512 };

typedef struct {
    Table *copy;
    const Table *source;
    Shape shape;
} Fetch;

/* A request is the owner's vertex above the proxy. A response is a count above the proxy, and that
 * many rows. */
static void respond(const Fetch *fetch, int rank, VrtVertex vertex, VrtVertex proxy)
{
    const Table *source = fetch->source;
    size_t width = (size_t)source->width;
    VrtRow most = fetch->shape.has_strings ? 1 : RESPONSE_VALUES / MAX(width, 1);
    VrtValue values[RESPONSE_VALUES];
    for (VrtSpan rows = vrt_rows(&source->head, vertex); rows.row < rows.end;) {
        size_t count = MIN(most, rows.end - rows.row);
        for (size_t c = 0; c < width; c++)
            for (size_t i = 0; i < count; i++)
                values[i * width + c] = column_value(&source->columns[c], rows.row + (VrtRow)i);
        size_t words = count * wire_words(&fetch->shape, values);
        VrtValue *to = bsp_reserve(RESPONSE, rank, (1 + words) * sizeof *to);
        to->i = (int64_t)(count << 32 | proxy);
        if (count == 1)
            wire_put(to + 1, &fetch->shape, values);
        else
            memcpy(to + 1, values, words * sizeof *to);
        rows.row += (VrtRow)count;
        vrt_messages += rank != bsp_rank() ? count : 0;
    }
}

static const VrtValue *store_response(const Fetch *fetch, VrtVertex proxy, size_t count,
                                      const VrtValue *from)
{
    Table *copy = fetch->copy;
    VrtValue buffer[MOST_COLUMNS];
    const VrtValue *rows = wire_take(&from, &fetch->shape, buffer);
    table_expect(copy, count);
    for (size_t i = 0; i < count; i++)
        ((VrtVertex *)copy->vertices.data)[copy->count + i] = proxy;
    table_append_columns(copy, rows, (size_t)copy->width, count);
    return from + (count - 1) * (size_t)copy->width;
}

static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        uint64_t header = (uint64_t)from++->i;
        if (level == REQUEST)
            respond(context, source, (VrtVertex)(header >> 32), (VrtVertex)header);
        else
            from = store_response(context, (VrtVertex)header, header >> 32, from);
    }
}

static void find_mentioned(Space *space, const Table *via, const Column *column, Array *mentioned)
{
    if (column->space == space)
        table_mark_targets(via, column, mentioned->data);
    for (VrtRow row = 0; column->space != space && row < via->count; row++) {
        VrtVertex vertex = space_vertex(space, column_value(column, row));
        ((bool *)mentioned->data)[vertex] = true;
    }
}

void vrt_fetch(VrtTable *copy, const VrtTable *source, const VrtTable *via, int column)
{
    Fetch fetch = {table_of(copy), (const Table *)source, shape_of_row(table_of(copy), 1)};
    Space *space = fetch.copy->space;
    Array mentioned = {.width = sizeof(bool)};
    space_attach(space, &mentioned);
    find_mentioned(space, (const Table *)via, table_column((const Table *)via, column), &mentioned);
    link_proxies();
    bsp_listen(LEVELS, receive, &fetch);
    for (VrtVertex vertex = 0, end = space->count; vertex < end; vertex++) {
        if (!((bool *)mentioned.data)[vertex])
            continue;
        Home home =
            space_owns(space, vertex) ? (Home){bsp_rank(), vertex} : *space_home(space, vertex);
        *(uint64_t *)bsp_reserve(REQUEST, home.rank, sizeof(uint64_t)) =
            (uint64_t)home.vertex << 32 | vertex;
    }
    bsp_end_superstep(NULL);
    space_detach(space, &mentioned);
    engine.supersteps += LEVELS;
}
