/* Request and respond: brings a vertex's rows to each rank that mentions it, once, in place of a
 * message for each time that a rule goes there and comes back. */
#include "bsp/exchange.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/bulk.h"
#include "vertex_rt/store/link.h"
#include "vertex_rt/store/merge.h"

enum { REQUEST, RESPONSE, LEVELS, RESPONSE_VALUES = 512 };

typedef struct {
    Table *copy;
    const Table *source;
    Shape shape;
} Fetch;

static void store_rows(Table *copy, VrtVertex vertex, const VrtValue *rows, size_t count)
{
    if (copy->traits & VRT_CELLS) {
        table_merge(copy, vertex, rows);
        return;
    }
    table_expect(copy, count);
    for (size_t i = 0; i < count; i++)
        ((VrtVertex *)copy->vertices.data)[copy->count + i] = vertex;
    table_append_columns(copy, rows, (size_t)copy->width, count);
}

/* A response is a count above the proxy, and that many rows; with strings, only one. */
static void send_rows(const Fetch *fetch, int rank, VrtVertex proxy, const VrtValue *rows,
                      size_t count)
{
    size_t words = count * wire_words(&fetch->shape, rows);
    VrtValue *to = bsp_reserve(RESPONSE, rank, (1 + words) * sizeof *to);
    to->i = (int64_t)(count << 32 | proxy);
    if (count == 1)
        wire_put(to + 1, &fetch->shape, rows);
    else
        memcpy(to + 1, rows, words * sizeof *to);
    vrt_messages += count;
}

static void respond(const Fetch *fetch, int rank, VrtVertex vertex, VrtVertex proxy)
{
    const Table *source = fetch->source;
    size_t width = (size_t)source->width;
    VrtRow most = fetch->shape.has_strings ? 1 : RESPONSE_VALUES / MAX(width, 1);
    VrtValue values[RESPONSE_VALUES];
    VrtSpan rows = source->traits & VRT_CELLS
                       ? (VrtSpan){vertex, vertex + vrt_has(&source->head, vertex)}
                       : vrt_rows(&source->head, vertex);
    while (rows.row < rows.end) {
        size_t count = MIN(most, rows.end - rows.row);
        for (size_t c = 0; c < width; c++)
            for (size_t i = 0; i < count; i++)
                values[i * width + c] = column_value(&source->columns[c], rows.row + (VrtRow)i);
        if (rank == bsp_rank())
            store_rows(fetch->copy, vertex, values, count);
        else
            send_rows(fetch, rank, proxy, values, count);
        rows.row += (VrtRow)count;
    }
}

/* A request is the owner's vertex above the proxy. */
static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    const Fetch *fetch = context;
    VrtValue buffer[MOST_COLUMNS];
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        uint64_t header = (uint64_t)from++->i, upper = header >> 32;
        if (level == REQUEST) {
            respond(fetch, source, (VrtVertex)upper, (VrtVertex)header);
            continue;
        }
        store_rows(fetch->copy, (VrtVertex)header, wire_take(&from, &fetch->shape, buffer), upper);
        from += (upper - 1) * (size_t)fetch->shape.count;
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

/* Returns the first vertex that is still to be fetched. */
static VrtVertex copy_own_cells(const Fetch *fetch)
{
    Table *copy = fetch->copy;
    VrtVertex count = bsp_size() == 1 ? copy->space->count : copy->space->own_end;
    bool is_alike = copy->traits & VRT_CELLS && !copy->space->has_stray_ids && count;
    for (int i = 0; i < copy->width; i++)
        is_alike &= !copy->columns[i].space;
    if (!is_alike)
        return 0;
    memcpy(copy->head.state, fetch->source->head.state, count);
    for (int i = 0; i < copy->width; i++)
        memcpy(copy->columns[i].values.data, fetch->source->columns[i].values.data,
               count * copy->columns[i].values.width);
    return count;
}

void vrt_fetch(VrtTable *copy, const VrtTable *source, const VrtTable *via, int column)
{
    Fetch fetch = {table_of(copy), (const Table *)source, shape_of_row(table_of(copy), 1)};
    Space *space = fetch.copy->space;
    Array mentioned = {.width = sizeof(bool)};
    fetch.copy->is_fetched = true;
    space_attach(space, &mentioned);
    const Column *addresses = table_column((const Table *)via, column);
    Account *before = profile_begin("fetching", fetch.copy);
    /* A cell for every vertex is less work than finding out which are needed. */
    if (fetch.source->traits & VRT_CELLS && addresses->space == space &&
        ((const Table *)via)->count > space->count)
        memset(mentioned.data, true, space->count);
    else
        find_mentioned(space, (const Table *)via, addresses, &mentioned);
    link_proxies();
    bsp_listen(LEVELS, receive, &fetch);
    for (VrtVertex vertex = copy_own_cells(&fetch), end = space->count; vertex < end; vertex++) {
        if (!((bool *)mentioned.data)[vertex])
            continue;
        Home home = *space_home(space, vertex);
        if (space_owns(space, vertex))
            respond(&fetch, bsp_rank(), vertex, vertex);
        else
            *(uint64_t *)bsp_reserve(REQUEST, home.rank, sizeof(uint64_t)) =
                (uint64_t)home.vertex << 32 | vertex;
    }
    bsp_end_superstep(NULL);
    space_detach(space, &mentioned);
    epoch()->supersteps += LEVELS;
    profile_resume(before);
}
