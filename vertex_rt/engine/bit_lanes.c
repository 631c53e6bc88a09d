/* Many breadth-first searches at once (Then et al., MS-BFS, 2014). A vertex has a bit for each
 * search that has reached it, and passes its new bits on. A superstep is then one step of all
 * searches. */
#include "vertex_rt/base/progress.h"
#include "vertex_rt/engine/lanes.h"
#include "vertex_rt/engine/supersteps.h"
#include "vertex_rt/store/merge.h"

/* The searches that reach a vertex in one superstep. */
typedef struct {
    uint64_t lanes;
    VrtVertex vertex;
    uint32_t level;
} Arrival;

typedef struct {
    uint64_t reached; /* the searches that have reached a vertex, with those that are offered */
    uint64_t offered; /* in this superstep */
} Progress;

typedef struct {
    const Lanes *lanes;
    const Space *space;
    Array progress; /* per vertex */
    Array touched;  /* of VrtVertex: those that have been offered something */
    size_t touched_count;
    Array arrivals; /* in order of their levels */
    size_t count;
} Search;

/* Returns the new end of `touched`. Whether the bits are news cannot be predicted. */
static inline VrtVertex *offer(Progress *progress, VrtVertex *touched, VrtVertex vertex,
                               uint64_t bits)
{
    Progress old = progress[vertex];
    uint64_t fresh = bits & ~old.reached;
    progress[vertex] = (Progress){old.reached | bits, old.offered | fresh};
    *touched = vertex;
    return touched + ((fresh != 0) & (old.offered == 0));
}

static void offer_one(Search *search, VrtVertex vertex, uint64_t bits)
{
    VrtVertex *touched = search->touched.data;
    search->touched_count =
        (size_t)(offer(search->progress.data, touched + search->touched_count, vertex, bits) -
                 touched);
}

static void pass_on(Search *search, size_t first)
{
    const VrtTable *edges = &search->lanes->edges->head;
    const VrtVertex *targets = search->lanes->targets->values.data;
    Progress *progress = search->progress.data;
    VrtVertex *touched = search->touched.data;
    uint64_t messages = 0;
    for (const Arrival *at = (Arrival *)search->arrivals.data + first,
                       *end = at + (search->count - first);
         at < end; at++) {
        VrtSpan rows = vrt_rows(edges, at->vertex);
        messages += rows.end - rows.row;
        for (uint64_t bits = at->lanes; rows.row < rows.end; rows.row++)
            touched = offer(progress, touched, targets[rows.row], bits);
    }
    search->touched_count = (size_t)(touched - (VrtVertex *)search->touched.data);
    vrt_messages += messages;
}

/* A record is the owner's number for a proxy, and the bits that it has been offered. */
static void receive(void *search, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    for (const uint64_t *at = batch, *end = at + size / sizeof *at; at < end; at += 2)
        offer_one(search, (VrtVertex)at[0], at[1]);
}

static void ship_proxies(Search *search)
{
    for (size_t i = 0, count = bsp_size() > 1 ? search->touched_count : 0; i < count; i++) {
        VrtVertex vertex = ((VrtVertex *)search->touched.data)[i];
        if (space_owns(search->space, vertex))
            continue;
        Home home = *space_home(search->space, vertex);
        uint64_t *record = bsp_reserve(0, home.rank, 2 * sizeof *record);
        record[0] = home.vertex;
        record[1] = ((Progress *)search->progress.data)[vertex].offered;
    }
}

static void note_arrivals(Search *search, uint32_t level)
{
    if (search->count + search->touched_count >= search->arrivals.capacity)
        array_make_room(&search->arrivals, 2 * (search->count + search->touched_count) + 1);
    Arrival *next = (Arrival *)search->arrivals.data + search->count;
    Progress *progress = search->progress.data;
    for (const VrtVertex *at = search->touched.data, *end = at + search->touched_count; at < end;
         at++) {
        *next = (Arrival){progress[*at].offered, *at, level};
        progress[*at].offered = 0;
        next += space_owns(search->space, *at);
    }
    search->count = (size_t)(next - (Arrival *)search->arrivals.data);
    search->touched_count = 0;
}

static void run_levels(Search *search)
{
    BspVote vote = {.sums[VOTE_ACTIVE] = 1};
    bsp_listen(1, receive, search);
    for (uint32_t level = 0; vote.sums[VOTE_ACTIVE] > 0; level++) {
        size_t first = search->count;
        note_arrivals(search, level);
        pass_on(search, first);
        bsp_poll();
        ship_proxies(search);
        supersteps_barrier(&vote, search->count - first);
        epoch()->supersteps++;
        progress_superstep(epoch()->supersteps, vote.sums[VOTE_ACTIVE]);
    }
}

static uint64_t reached_by(const Search *search, VrtVertex vertex)
{
    return ((const Progress *)search->progress.data)[vertex].reached;
}

/* Adds a row for each bit, but for its value. `starts` gets each vertex's first. */
static void add_rows(const Search *search, VrtRow *starts)
{
    const Lanes *lanes = search->lanes;
    const Space *space = search->space;
    Table *table = lanes->table;
    Column *second = table->columns;
    VrtValue stored[BIT_LANES];
    size_t count = 0;
    for (VrtVertex vertex = space_next_own(space, 0); vertex < space->count;
         vertex = space_next_own(space, vertex + 1))
        count += (size_t)__builtin_popcountll(reached_by(search, vertex));
    for (int lane = 0; lane < lanes->chosen_count; lane++)
        stored[lane] = second->space
                           ? VRT_I(vrt_find_vertex(&second->space->head, lanes->chosen[lane]))
                           : lanes->chosen[lane];
    table->is_grouped = !table->count;
    VrtRow row = lanes_add_rows(table, count);
    Column lane_column = *second; /* a copy, which the compiler knows no store to change */
    for (VrtVertex vertex = space_next_own(space, 0), *owners = table->vertices.data;
         vertex < space->count; vertex = space_next_own(space, vertex + 1)) {
        starts[vertex] = row;
        for (uint64_t bits = reached_by(search, vertex); bits; bits &= bits - 1, row++) {
            owners[row] = vertex;
            column_store(&lane_column, row, stored[__builtin_ctzll(bits)]);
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

static void fill_in_values(const Search *search, const VrtRow *starts, VrtValue value)
{
    const Lanes *lanes = search->lanes;
    Column values = lanes->table->columns[1];
    const Arrival *arrival = search->arrivals.data, *end = arrival + search->count;
    for (uint32_t level = 0; arrival < end; arrival++) {
        for (; level < arrival->level; level++)
            value = table_add(lanes->table, value, lanes->step);
        uint64_t all = reached_by(search, arrival->vertex);
        for (uint64_t places = pack_bits(arrival->lanes, all); places; places &= places - 1)
            column_store(&values, (size_t)starts[arrival->vertex] + (size_t)__builtin_ctzll(places),
                         value);
    }
}

void bit_lanes_run(Lanes *lanes, VrtValue start)
{
    Space *space = lanes->table->space, *addressed = lanes->table->columns->space;
    Search search = {lanes, space, .progress = {.width = sizeof(Progress)},
                     .touched = {.width = sizeof(VrtVertex)},
                     .arrivals = {.width = sizeof(Arrival)}};
    for (int lane = 0; addressed && lane < lanes->chosen_count; lane++)
        space_vertex(addressed, lanes->chosen[lane]);
    array_reserve(&search.progress, (size_t)space->count + 1);
    array_reserve(&search.touched, (size_t)space->count + 1);
    for (int lane = 0; (lane = lanes_of_next_seed(lanes, lane)) >= 0; lanes->next++)
        offer_one(&search, ((Seed *)lanes->seeds.data)[lanes->next].vertex, UINT64_C(1) << lane);
    run_levels(&search);
    VrtRow *starts = search.touched.data; /* which has served */
    add_rows(&search, starts);
    fill_in_values(&search, starts, start);
    array_release(&search.progress);
    array_release(&search.touched);
    array_release(&search.arrivals);
}
