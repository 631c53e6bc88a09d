/* Many breadth-first searches at once (Then et al., MS-BFS, 2014). A vertex has a bit for each
 * search that has reached it, and passes its new bits on. A superstep is then one step of all
 * searches. */
#include "vertex_rt/engine/lanes.h"
#include "vertex_rt/store/merge.h"

/* The searches that reach a vertex in one superstep. */
typedef struct {
    uint64_t lanes;
    VrtVertex vertex;
    uint32_t level;
} Arrival;

typedef struct Search {
    VrtFanOut *fan;
    uint64_t first_superstep;
    Array reached;  /* of uint64_t, per vertex */
    Array arrivals; /* in order of their levels */
    size_t count;
} Search;

PROGRAM_PART(Search, search, .reached = {.width = sizeof(uint64_t)},
             .arrivals = {.width = sizeof(Arrival)})

static void pass_new_bits_on(VrtTables *db, VrtVertex vertex, VrtRow row, VrtValue bits)
{
    (void)db, (void)row;
    Search *own = search();
    uint64_t *reached = (uint64_t *)own->reached.data + vertex,
             fresh = (uint64_t)bits.i & ~*reached;
    uint32_t level =
        (uint32_t)(epoch()->supersteps - own->first_superstep) / ((uint32_t)epoch()->depth + 1);
    *reached |= fresh;
    array_ensure(&own->arrivals, own->count + 1);
    ((Arrival *)own->arrivals.data)[own->count++] = (Arrival){fresh, vertex, level};
    vrt_send_to_all(own->fan, vertex, VRT_I((int64_t)fresh));
}

/* Adds a row for each bit, but for its value. `starts` gets each vertex's first. */
static void add_rows(const Lanes *lanes, VrtRow *starts)
{
    Table *table = lanes->table;
    Column *second = table->columns;
    const uint64_t *reached = search()->reached.data;
    VrtVertex vertices = table->space->count;
    VrtValue stored[BIT_LANES];
    size_t count = 0;
    for (VrtVertex vertex = 0; vertex < vertices; vertex++)
        count += (size_t)__builtin_popcountll(reached[vertex]);
    for (int lane = 0; lane < lanes->chosen_count; lane++)
        stored[lane] = second->space
                           ? VRT_I(vrt_find_vertex(&second->space->head, lanes->chosen[lane]))
                           : lanes->chosen[lane];
    table->is_grouped = !table->count;
    VrtRow row = lanes_add_rows(table, count);
    for (VrtVertex vertex = 0, *owners = table->vertices.data; vertex < vertices; vertex++) {
        starts[vertex] = row;
        for (uint64_t bits = reached[vertex]; bits; bits &= bits - 1, row++) {
            owners[row] = vertex;
            column_store(second, row, stored[__builtin_ctzll(bits)]);
        }
    }
}

/* Each bit of `some` moves down to its place among the bits of `all`. */
static inline uint64_t pack_bits(uint64_t some, uint64_t all)
{
    for (uint64_t gaps = ~all & (UINT64_MAX >> __builtin_clzll(some | 1)); gaps;) {
        uint64_t gap = UINT64_C(1) << (63 - __builtin_clzll(gaps));
        some = (some & (gap - 1)) | (some & ~(gap - 1)) >> 1;
        gaps ^= gap;
    }
    return some;
}

static void fill_in_values(const Lanes *lanes, const VrtRow *starts, VrtValue value)
{
    Column *values = &lanes->table->columns[1];
    const uint64_t *reached = search()->reached.data;
    const Arrival *arrival = search()->arrivals.data;
    uint32_t level = 0;
    for (size_t i = 0; i < search()->count; i++, arrival++) {
        for (; level < arrival->level; level++)
            value = table_add(lanes->table, value, lanes->step);
        uint64_t all = reached[arrival->vertex];
        for (uint64_t places = pack_bits(arrival->lanes, all); places; places &= places - 1)
            column_store(values, (size_t)starts[arrival->vertex] + (size_t)__builtin_ctzll(places),
                         value);
    }
}

void bit_lanes_run(Lanes *lanes, VrtValue start)
{
    Search *own = search();
    Space *space = lanes->table->space, *addressed = lanes->table->columns->space;
    Array starts = {.width = sizeof(VrtRow)};
    for (int lane = 0; addressed && lane < lanes->chosen_count; lane++)
        space_vertex(addressed, lanes->chosen[lane]);
    space_attach(space, &own->reached);
    own->fan = lanes->fan;
    own->count = 0;
    own->first_superstep = epoch()->supersteps;
    lanes_begin(lanes->bits, pass_new_bits_on, VRT_SELECTS, MODE_BSP);
    for (int lane = 0; (lane = lanes_of_next_seed(lanes, lane)) >= 0; lanes->next++)
        vrt_put(&lanes->bits->head, ((Seed *)lanes->seeds.data)[lanes->next].vertex,
                &VRT_I((int64_t)(UINT64_C(1) << lane)));
    lanes_finish();
    array_reserve(&starts, (size_t)space->count + 1);
    add_rows(lanes, starts.data);
    fill_in_values(lanes, starts.data, start);
    array_release(&starts);
    array_release(&own->arrivals);
    space_detach(space, &own->reached);
    table_close(lanes->bits);
}
