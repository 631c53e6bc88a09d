/* Request and respond: brings a vertex's rows to each rank that mentions it, once, in place of a
 * message for each time that a rule goes there and comes back. */
#include "bsp/exchange.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/bulk.h"
#include "vertex_rt/store/cell_scan.h"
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

/* ---- Cells for the proxies that loading made. Their owners know them, and need not be asked. ----
 */

/* Such a response has a count of 0 above the number of its cells. Then come their places on the
 * border, two in a word, and the values of each column. */
static void send_border(const Fetch *fetch, int rank)
{
    const Table *source = fetch->source;
    const Border *border = space_border(source->space, rank);
    const VrtVertex *mirrored = border->mirrored.data;
    size_t most = RESPONSE_VALUES / (size_t)(source->width + 1);
    uint32_t places[RESPONSE_VALUES + 1];
    for (uint32_t place = 0; place < border->mirrored_count;) {
        size_t count = 0;
        for (; count < most && place < border->mirrored_count; place++) {
            places[count] = place;
            count += vrt_has(&source->head, mirrored[place]);
        }
        size_t pairs = (count + 1) / 2;
        places[count] = 0;
        VrtValue *to =
            bsp_reserve(RESPONSE, rank, (1 + pairs + count * (size_t)source->width) * sizeof *to);
        to++->i = (int64_t)count;
        memcpy(to, places, pairs * sizeof *to);
        to += pairs;
        for (int c = 0; c < source->width; c++)
            for (size_t i = 0; i < count; i++)
                *to++ = column_load(&source->columns[c], mirrored[places[i]]);
        vrt_messages += count;
    }
}

static const VrtValue *receive_border(Table *copy, int rank, const VrtValue *from, size_t count)
{
    VrtVertex first = space_border(copy->space, rank)->first_proxy, places[RESPONSE_VALUES + 1];
    memcpy(places, from, (count + 1) / 2 * sizeof *from);
    from += (count + 1) / 2;
    for (size_t i = 0; i < count; i++)
        copy->head.state[first + places[i]] = ROW_PRESENT;
    for (int c = 0; c < copy->width; c++)
        for (size_t i = 0; i < count; i++)
            column_store(&copy->columns[c], first + places[i], *from++);
    return from;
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
        if (!upper) {
            from = receive_border(fetch->copy, source, from, header);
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

static bool has_plain_cells(const Table *table)
{
    bool is_plain = table->traits & VRT_CELLS && table->space->kind == SPACE_HASHED;
    for (int i = 0; i < table->width; i++)
        is_plain &= !table->columns[i].space;
    return is_plain;
}

/* Only the stretch that has cells is touched. */
static void copy_own_cells(const Fetch *fetch, VrtVertex end)
{
    Table *copy = fetch->copy;
    const uint8_t *states = fetch->source->head.state;
    for (VrtVertex first, last = 0; (first = next_cell(states, last, end)) < end;) {
        last = stretch_end(states, first, end);
        memcpy(copy->head.state + first, states + first, last - first);
        for (int i = 0; i < copy->width; i++) {
            size_t width = copy->columns[i].values.width;
            memcpy((char *)copy->columns[i].values.data + first * width,
                   (char *)fetch->source->columns[i].values.data + first * width,
                   (last - first) * width);
        }
    }
}

/* Returns the first vertex that is still to be fetched. */
static VrtVertex fetch_unasked(const Fetch *fetch)
{
    const Space *space = fetch->copy->space;
    VrtVertex own = bsp_size() == 1 ? space->count : space->own_end;
    if (!has_plain_cells(fetch->copy))
        return 0;
    copy_own_cells(fetch, own);
    if (fetch->shape.has_strings)
        return own;
    for (int step = 1; step < bsp_size(); step++)
        send_border(fetch, (bsp_rank() + step) % bsp_size());
    return MAX(own, space->proxy_end);
}

static VrtVertex end_of_addresses(const Table *via, const Column *addresses, const Space *space)
{
    bool is_known = via->sealed && via->version == via->vertices_at_seal.version &&
                    via->space == space && addresses->space == space;
    return is_known ? via->vertices_at_seal.count : space->count;
}

static void fetch_mentioned(const Fetch *fetch, VrtVertex first, VrtVertex end,
                            const Array *mentioned)
{
    const Space *space = fetch->copy->space;
    for (VrtVertex vertex = first; vertex < end; vertex++) {
        if (mentioned->data && !((bool *)mentioned->data)[vertex])
            continue;
        Home home = *space_home(space, vertex);
        if (space_owns(space, vertex))
            respond(fetch, bsp_rank(), vertex, vertex);
        else
            *(uint64_t *)bsp_reserve(REQUEST, home.rank, sizeof(uint64_t)) =
                (uint64_t)home.vertex << 32 | vertex;
    }
}

void vrt_fetch(VrtTable *copy, const VrtTable *source, const VrtTable *via, int column)
{
    Fetch fetch = {table_of(copy), (const Table *)source, shape_of_row(table_of(copy), 1)};
    Space *space = fetch.copy->space;
    Array mentioned = {.width = sizeof(bool)};
    fetch.copy->is_fetched = true;
    const Column *addresses = table_column((const Table *)via, column);
    Account *before = profile_begin("fetching", fetch.copy);
    /* A cell for every vertex is less work than finding out which are needed. */
    if (!(fetch.source->traits & VRT_CELLS) || addresses->space != space ||
        ((const Table *)via)->count <= space->count) {
        space_attach(space, &mentioned);
        find_mentioned(space, (const Table *)via, addresses, &mentioned);
    }
    link_proxies();
    bsp_listen(LEVELS, receive, &fetch);
    fetch_mentioned(&fetch, fetch_unasked(&fetch),
                    end_of_addresses((const Table *)via, addresses, space), &mentioned);
    bsp_end_superstep(NULL);
    space_detach(space, &mentioned);
    epoch()->supersteps += LEVELS;
    profile_resume(before);
}
