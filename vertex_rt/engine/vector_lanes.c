/* Several weighted searches at once. A vertex has a distance for each, in one line of cache, so an
 * edge serves all of them with a few vector instructions. They cannot all run best first, so the
 * vertices are swept in order until nothing changes (Bellman and Ford). That takes a few sweeps
 * where paths have few edges. Elsewhere it is given up.
 *
 * Distances are doubles, which hold integers exactly up to 2^53. A $max is a $min of the negatives.
 */
#include "vertex_rt/engine/lanes.h"
#include "vertex_rt/engine/rows.h"

enum { MOST_SWEEPS = 32, MOST_PASSES = 8 /* over all edges */, EDGES_AHEAD = 8 };
enum { SUM_VISITS, SUM_EDGES, SUM_CHANGES };

typedef struct {
    double in[VECTOR_LANES];
} Distances;

typedef struct {
    Lanes *lanes;
    Space *space;
    double sign, bound;    /* which no exact distance reaches */
    Array best, passed_on; /* of Distances, per vertex */
} Relaxing;

static inline void keep_least(Distances *restrict best, const Distances *restrict from,
                              double added)
{
#pragma GCC unroll 4
    for (int lane = 0; lane < VECTOR_LANES; lane++) {
        double offered = from->in[lane] + added;
        best->in[lane] = offered < best->in[lane] ? offered : best->in[lane];
    }
}

static inline double weight_at(const Column *weights, VrtRow row)
{
    return as_double(column_load(weights, row), weights->type);
}

static bool has_usual_weights(const Relaxing *relaxing)
{
    const Lanes *lanes = relaxing->lanes;
    bool is_usual = true;
    for (VrtRow row = 0; row < lanes->edges->count; row++) {
        double weight = relaxing->sign * weight_at(lanes->weights, row);
        is_usual &= weight >= 0 && weight < relaxing->bound;
    }
    return is_usual;
}

static bool start_lanes(Relaxing *relaxing, int first, int count)
{
    Lanes *lanes = relaxing->lanes;
    Distances *best = relaxing->best.data;
    bool is_usual = true;
    for (VrtVertex vertex = 0; vertex < relaxing->space->count; vertex++)
        for (int lane = 0; lane < VECTOR_LANES; lane++)
            best[vertex].in[lane] = INFINITY;
    memcpy(relaxing->passed_on.data, best, relaxing->space->count * sizeof *best);
    for (int lane = first; (lane = lanes_of_next_seed(lanes, lane)) >= 0 && lane < first + count;
         lanes->next++) {
        const Seed *seed = (Seed *)lanes->seeds.data + lanes->next;
        double start = relaxing->sign * as_double(seed->value, lanes->table->columns[1].type);
        best[seed->vertex].in[lane - first] = start;
        is_usual &= fabs(start) < relaxing->bound;
    }
    return is_usual;
}

static inline bool take_change(const Relaxing *relaxing, VrtVertex vertex)
{
    const Distances *best = (Distances *)relaxing->best.data + vertex;
    Distances *passed_on = (Distances *)relaxing->passed_on.data + vertex;
    bool has_changed = false;
    for (int lane = 0; lane < VECTOR_LANES; lane++)
        has_changed |= best->in[lane] < passed_on->in[lane];
    if (has_changed)
        *passed_on = *best;
    return has_changed;
}

static void pass_on(const Relaxing *relaxing, VrtVertex vertex)
{
    const Lanes *lanes = relaxing->lanes;
    const VrtVertex *targets = lanes->targets->values.data;
    const Column weights = *lanes->weights;
    const double sign = relaxing->sign;
    Distances *best = relaxing->best.data, from = best[vertex];
    VrtSpan rows = vrt_rows(&lanes->edges->head, vertex);
    vrt_messages += (uint64_t)vrt_count(rows);
    for (VrtRow all = lanes->edges->count; rows.row < rows.end; rows.row++) {
        if (all - rows.row > EDGES_AHEAD)
            __builtin_prefetch(&best[targets[rows.row + EDGES_AHEAD]]);
        keep_least(&best[targets[rows.row]], &from, sign * weight_at(&weights, rows.row));
    }
}

/* A record is the owner's number for a proxy, and its distances. */
typedef struct {
    uint64_t vertex;
    Distances distances;
} Record;

static void receive(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    Distances *best = ((Relaxing *)context)->best.data;
    for (const Record *record = batch, *end = record + size / sizeof *record; record < end;
         record++)
        keep_least(&best[record->vertex], &record->distances, 0);
}

/* Returns how many vertices and proxies had changed. */
static double sweep(const Relaxing *relaxing)
{
    const Space *space = relaxing->space;
    double changes = 0;
    for (VrtVertex vertex = 0; vertex < space->count; vertex++) {
        if (!take_change(relaxing, vertex))
            continue;
        changes++;
        Home home = *space_home(space, vertex);
        if (space_owns(space, vertex))
            pass_on(relaxing, vertex);
        else
            *(Record *)bsp_reserve(0, home.rank, sizeof(Record)) =
                (Record){home.vertex, ((Distances *)relaxing->passed_on.data)[vertex]};
    }
    return changes;
}

static bool settle(Relaxing *relaxing)
{
    uint64_t messages_before = vrt_messages;
    bsp_listen(1, receive, relaxing);
    for (int sweeps = 0; sweeps < MOST_SWEEPS; sweeps++) {
        BspVote vote = {.sums[SUM_CHANGES] = sweep(relaxing)};
        vote.sums[SUM_VISITS] = (double)(vrt_messages - messages_before);
        vote.sums[SUM_EDGES] = relaxing->lanes->edges->count;
        bsp_end_superstep(&vote);
        epoch()->supersteps++;
        if (vote.sums[SUM_CHANGES] == 0)
            return true;
        if (vote.sums[SUM_VISITS] > MOST_PASSES * vote.sums[SUM_EDGES])
            break;
    }
    return false;
}

static bool is_exact(const Relaxing *relaxing)
{
    const double *all = relaxing->best.data;
    bool fits = true;
    for (size_t i = 0; i < (size_t)relaxing->space->count * VECTOR_LANES; i++)
        fits &= all[i] < relaxing->bound || isinf(all[i]);
    return fits;
}

static void add_rows(const Relaxing *relaxing, const VrtValue *stored_lanes, int count)
{
    Table *table = relaxing->lanes->table;
    const Space *space = relaxing->space;
    bool is_real = is_floating(table->columns[1].type);
    VrtRow first = table->count;
    table->is_grouped = !first;
    for (VrtVertex vertex = space_next_own(space, 0); vertex < space->count;
         vertex = space_next_own(space, vertex + 1))
        for (int lane = 0; lane < count; lane++) {
            double value = relaxing->sign * ((Distances *)relaxing->best.data)[vertex].in[lane];
            if (!isinf(value))
                table_append(table, vertex,
                             (VrtValue[]){stored_lanes[lane],
                                          is_real ? VRT_F(value + 0.0) : VRT_I((int64_t)value)});
        }
    if (table->count > first)
        memset(table->head.state + first, ROW_PRESENT | ROW_RAN, table->count - first);
}

bool vector_lanes_run(Lanes *lanes, int first, int count)
{
    static const double bounds[] = {
        [VRT_INT] = 0x1p31, [VRT_LONG] = 0x1p53, [VRT_DOUBLE] = 0x1p1000};
    Table *table = lanes->table;
    Space *addressed = table->columns->space;
    Relaxing relaxing = {lanes,
                         table->space,
                         table->aggregate == VRT_MIN ? 1 : -1,
                         bounds[table->columns[1].type],
                         {.width = sizeof(Distances)},
                         {.width = sizeof(Distances)}};
    VrtValue stored[VECTOR_LANES] = {0};
    size_t next = lanes->next;
    for (int lane = 0; lane < count; lane++)
        stored[lane] = addressed ? VRT_I(space_vertex(addressed, lanes->chosen[first + lane]))
                                 : lanes->chosen[first + lane];
    array_reserve(&relaxing.best, (size_t)table->space->count + 1);
    array_reserve(&relaxing.passed_on, (size_t)table->space->count + 1);
    bool has_run_before = table->count > 0;
    bool is_usual =
        start_lanes(&relaxing, first, count) && (has_run_before || has_usual_weights(&relaxing));
    bool is_done = bsp_reduce_one(is_usual, BSP_MIN) && settle(&relaxing) &&
                   bsp_reduce_one(is_exact(&relaxing), BSP_MIN);
    if (is_done)
        add_rows(&relaxing, stored, count);
    else
        lanes->next = next;
    array_release(&relaxing.best);
    array_release(&relaxing.passed_on);
    return is_done;
}
