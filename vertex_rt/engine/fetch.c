/* Request and respond: brings a vertex's rows to each rank that mentions it, once, in place of a
 * message for each time that a rule goes there and comes back. */
#include "vertex_rt/engine/engine.h"
#include "vertex_rt/store/merge.h"

enum { REQUEST, RESPONSE, LEVELS };

typedef struct {
    Table *copy;
    const Table *source;
    Shape shape;
} Fetch;

/* A request is the owner's vertex above the proxy. A response is the proxy, and one row. */
static void respond(const Fetch *fetch, int rank, VrtVertex vertex, VrtVertex proxy)
{
    const Table *source = fetch->source;
    VrtValue values[MOST_COLUMNS] = {0};
    for (VrtSpan rows = vrt_rows(&source->head, vertex); rows.row < rows.end; rows.row++) {
        for (int i = 0; i < source->width; i++)
            values[i] = column_value(&source->columns[i], rows.row);
        VrtValue *to =
            bsp_reserve(RESPONSE, rank, (1 + wire_words(&fetch->shape, values)) * sizeof *to);
        *to = VRT_I(proxy);
        wire_put(to + 1, &fetch->shape, values);
        vrt_messages += rank != bsp_rank();
    }
}

static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    const Fetch *fetch = context;
    VrtValue buffer[MOST_COLUMNS];
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        uint64_t header = (uint64_t)from++->i;
        if (level == REQUEST)
            respond(fetch, source, (VrtVertex)(header >> 32), (VrtVertex)header);
        else
            table_append_values(fetch->copy, (VrtVertex)header,
                                wire_take(&from, &fetch->shape, buffer));
    }
}

static void find_mentioned(Space *space, const Table *via, const Column *column, Array *mentioned)
{
    for (VrtRow row = 0; row < via->count; row++) {
        VrtVertex vertex = column->space == space
                               ? (VrtVertex)column_load(column, row).i
                               : vrt_vertex(&space->head, column_value(column, row));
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
