/* A hash index costs a cache miss for every message. Lanes do not affect each other, so each can
 * have the cells of one small table in turn, with all that makes a search from one source fast.
 *
 * The table is emptied first. Each lane's rows are appended to it when the lane is done, and need
 * no index, since nothing is sent to them again. */
#include "vertex_rt/engine/lanes.h"

#include "vertex_rt/base/value.h"
#include "vertex_rt/engine/activate.h"
#include "vertex_rt/engine/figures.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/engine/schedules.h"
#include "vertex_rt/engine/vote.h"
#include "vertex_rt/store/merge.h"
#include "vertex_rt/trace/recorder.h"

/* A turn, which runs one lane, one vector or one set of bits, goes through all vertices. After a
 * few, the turns go on only while they give a row for one vertex in so many. */
enum { FREE_TURNS = 4, VERTICES_PER_ROW = 32 };
enum { FEWEST_IN_VECTOR = 4 };

static Table *cells_for(Table *table)
{
    VrtTable *cells = vrt_table(
        table->name, &table->space->head,
        VRT_CELLS | VRT_NO_INPUT | VRT_NO_OUTPUT | (table->traits & VRT_KEEPS_NAN), table->where);
    vrt_key(cells, table->key.name, table->key.type);
    vrt_column(cells, table->columns[1].name, table->columns[1].type, &table->head.lane);
    table_of(cells)->definition = "one lane";
    return table_of(cells);
}

void vrt_lanes(VrtTable *head)
{
    Table *table = table_of(head);
    table->lanes = PROGRAM_NEW(Lanes, table, cells_for(table), .seeds = {.width = sizeof(Seed)});
    vrt_aggregate(&table->lanes->cells->head, table->aggregate);
    table->lanes->cells->meet = table->meet;
}

void vrt_bit_lanes(VrtTable *head, const VrtTable *edges, int column, VrtValue step)
{
    Table *table = table_of(head);
    vrt_lanes(head);
    double length = as_double(step, table->columns[1].type);
    if (!isfinite(length) || (table->aggregate == VRT_MIN ? length < 0 : length > 0))
        return;
    table->lanes->step = step;
    table->lanes->edges = (const Table *)edges;
    table->lanes->targets = table_column(table->lanes->edges, column);
}

void vrt_vector_lanes(VrtTable *head, const VrtTable *edges, int column, int weights)
{
    vrt_lanes(head);
    Lanes *lanes = table_of(head)->lanes;
    lanes->edges = (const Table *)edges;
    lanes->targets = table_column(lanes->edges, column);
    lanes->weights = table_column(lanes->edges, weights);
}

/* ---- Seeds ---- */

static int compare_seeds(const void *a, const void *b, void *column)
{
    return compare_values(((const Seed *)a)->lane, ((const Seed *)b)->lane,
                          ((const Column *)column)->type);
}

static Seed *seed_at(const Lanes *lanes, size_t index)
{
    return (Seed *)lanes->seeds.data + index;
}

static void take_seeds(Lanes *lanes)
{
    Table *table = lanes->table;
    array_reserve(&lanes->seeds, (size_t)table->count + 1);
    lanes->seed_count = table->count;
    lanes->next = 0;
    for (VrtRow row = 0; row < table->count; row++)
        *seed_at(lanes, row) =
            (Seed){column_value(&table->columns[0], row), column_load(&table->columns[1], row),
                   table_vertex(table, row)};
    qsort_r(lanes->seeds.data, lanes->seed_count, sizeof(Seed), compare_seeds, table->columns);
    table_clear(table);
    table_open(table);
    array_refill(&table->pending, 0);
}

/* Collective: whether all seeds have one value, which is then put in `start`. */
static bool start_alike(const Lanes *lanes, VrtValue *start)
{
    int64_t most[] = {INT64_MIN, INT64_MIN};
    for (size_t i = 0; i < lanes->seed_count; i++) {
        most[0] = MAX(most[0], seed_at(lanes, i)->value.i);
        most[1] = MAX(most[1], ~seed_at(lanes, i)->value.i);
    }
    bsp_reduce(most, 2, BSP_MAX);
    start->i = most[0];
    return most[0] == ~most[1];
}

/* Keeps the least ones, in order. */
static void receive_lanes(void *context, int level, int source, const void *batch, size_t size)
{
    (void)level, (void)source;
    Lanes *lanes = context;
    VrtType type = lanes->table->columns->type;
    for (const VrtValue *from = batch, *end = from + size / sizeof *from; from < end;) {
        VrtValue lane = wire_take_value(&from, type == VRT_STRING);
        int place = 0;
        while (place < lanes->chosen_count && compare_values(lanes->chosen[place], lane, type) < 0)
            place++;
        if (place == BIT_LANES || (place < lanes->chosen_count && lanes->chosen[place].i == lane.i))
            continue;
        lanes->chosen_count += lanes->chosen_count < BIT_LANES;
        memmove(lanes->chosen + place + 1, lanes->chosen + place,
                (size_t)(lanes->chosen_count - 1 - place) * sizeof lane);
        lanes->chosen[place] = lane;
    }
}

/* Collective: each rank tells all others its next lanes. Returns whether there are any. */
static bool choose_lanes(Lanes *lanes)
{
    bool is_string = lanes->table->columns->type == VRT_STRING;
    lanes->chosen_count = 0;
    bsp_listen(1, receive_lanes, lanes);
    for (size_t i = lanes->next, told = 0; i < lanes->seed_count && told < BIT_LANES; i++) {
        VrtValue lane = seed_at(lanes, i)->lane;
        if (i > lanes->next && lane.i == seed_at(lanes, i - 1)->lane.i)
            continue;
        for (int rank = 0; rank < bsp_size(); rank++)
            wire_put_value(bsp_reserve(0, rank, wire_value_words(lane, is_string) * sizeof lane),
                           lane, is_string);
        told++;
    }
    bsp_end_superstep(NULL);
    return lanes->chosen_count > 0;
}

int lanes_of_next_seed(const Lanes *lanes, int at_least)
{
    for (int lane = at_least; lanes->next < lanes->seed_count && lane < lanes->chosen_count; lane++)
        if (lanes->chosen[lane].i == seed_at(lanes, lanes->next)->lane.i)
            return lane;
    return -1;
}

/* ---- One lane ---- */

static void start_afresh(Mode mode)
{
    queue_release(&agenda()->queue);
    agenda()->frontier_count = 0;
    agenda()->limit = -INFINITY;
    tally()->active_before -= tally()->runs;
    tally()->rows = tally()->runs = tally()->never_run = tally()->next_poll = 0;
    tally()->work_before = engine_work();
    epoch()->mode = mode;
    epoch()->has_tried_order = epoch()->has_sounded = epoch()->tracing = false;
    mail_listen();
}

VrtRow lanes_add_rows(Table *table, size_t count)
{
    table_expect(table, count + 1);
    memset(table->head.state + table->count, ROW_PRESENT | ROW_RAN, count);
    table->count += (VrtRow)count;
    return table->count - (VrtRow)count;
}

/* The rules read the lane from a row, and get the one past the table's end. */
static void compute_in_lane(VrtTables *db, VrtVertex vertex, VrtRow row, VrtValue value)
{
    (void)row;
    const Derived *whole = epoch()->whole;
    whole->compute(db, vertex, whole->table->count, value);
}

static void run_lane(Lanes *lanes, int lane, Mode mode)
{
    Table *table = lanes->table, *cells = lanes->cells;
    const Derived *whole = epoch()->whole;
    const Space *space = table->space;
    Column *second = table->columns;
    VrtValue stored = second->space ? VRT_I(space_vertex(second->space, lanes->chosen[lane]))
                                    : lanes->chosen[lane];
    column_store(second, lanes_add_rows(table, 0), stored);
    g_ptr_array_set_size(epoch()->derived, 0);
    vrt_derive_recursively(&cells->head, compute_in_lane, whole->growth);
    start_afresh(mode);
    if (whole->scanned)
        vrt_will_scan(&cells->head, &whole->scanned->head);
    for (; lanes_of_next_seed(lanes, lane) == lane; lanes->next++)
        vrt_put(&cells->head, seed_at(lanes, lanes->next)->vertex,
                &seed_at(lanes, lanes->next)->value);
    schedule_epoch(rules_end_superstep());
    epoch_finish_table(epoch()->derived->pdata[0]);
    VrtRow first = table->count;
    table_expect(table, space->count);
    for (VrtVertex vertex = space_next_own(space, 0); vertex < space->count;
         vertex = space_next_own(space, vertex + 1))
        if (vrt_has(&cells->head, vertex))
            table_append(table, vertex, (VrtValue[]){stored, column_load(cells->columns, vertex)});
    memset(table->head.state + first, ROW_PRESENT | ROW_RAN, table->count - first);
    table->is_grouped = false;
    table_clear(cells);
}

/* ---- All of them ---- */

/* The seeds that are left become the table's waiting rows again. */
static void give_back_seeds(Lanes *lanes, Mode mode)
{
    Derived *whole = epoch()->whole;
    g_ptr_array_set_size(epoch()->derived, 0);
    g_ptr_array_add(epoch()->derived, whole);
    table_close(lanes->cells);
    start_afresh(mode);
    lanes->table->is_grouped &= lanes->next == lanes->seed_count;
    for (const Seed *seed = seed_at(lanes, lanes->next); seed < seed_at(lanes, lanes->seed_count);
         seed++)
        engine_merge(whole, seed->vertex, (VrtValue[]){seed->lane, seed->value});
    array_release(&lanes->seeds);
}

/* For a checkpoint, the seeds that are left stand behind the finished rows as rows that wait. */
static void take_checkpoint(Lanes *lanes)
{
    Table *table = lanes->table;
    VrtRow finished = table->count;
    VrtValue stored[2];
    for (const Seed *seed = seed_at(lanes, lanes->next); seed < seed_at(lanes, lanes->seed_count);
         seed++) {
        table_stored_row(table, (VrtValue[]){seed->lane, seed->value}, stored);
        VrtRow row = table_append(table, seed->vertex, stored);
        table->head.state[row] = ROW_PRESENT | ROW_QUEUED;
        if (table->aggregate == VRT_SUM)
            ((VrtValue *)table->pending.data)[row] = seed->value;
    }
    supersteps()->is_suspended = false;
    supersteps_checkpoint();
    supersteps()->is_suspended = true;
    array_refill(&table->pending, finished);
    table->count = finished;
}

/* Collective. Returns whether another turn is worth it. */
static bool end_turn(Lanes *lanes, int64_t turns, bool may_save)
{
    int64_t sums[] = {lanes->table->count, lanes->table->space->count,
                      may_save && checkpoint_is_due()};
    bsp_reduce(sums, G_N_ELEMENTS(sums), BSP_SUM);
    if (sums[2])
        take_checkpoint(lanes);
    return (turns - FREE_TURNS) * sums[1] <= sums[0] * VERTICES_PER_ROW;
}

static void take_turns(Lanes *lanes, Mode mode, bool may_save)
{
    VrtValue start;
    bool as_vectors = lanes->weights,
         as_bits = lanes->edges && !as_vectors && start_alike(lanes, &start);
    for (int64_t turns = 0; choose_lanes(lanes);)
        for (int lane = 0, count; lane < lanes->chosen_count; lane += count) {
            count = as_bits ? lanes->chosen_count : MIN(lanes->chosen_count - lane, VECTOR_LANES);
            as_vectors =
                as_vectors && count >= FEWEST_IN_VECTOR && vector_lanes_run(lanes, lane, count);
            if (as_bits) {
                bit_lanes_run(lanes, start);
            } else if (!as_vectors) {
                run_lane(lanes, lane, mode);
                count = 1;
            }
            figures_of_epoch()->lanes += (uint64_t)count;
            if (!end_turn(lanes, turns += as_vectors ? count : 1, may_save))
                return;
        }
}

BspVote lanes_run(BspVote vote)
{
    Derived *whole = epoch()->derived->pdata[0];
    Lanes *lanes = whole->table->lanes;
    Mode mode = epoch()->mode;
    if (!lanes || vote.sums[VOTE_WAITING] == 0 || engine()->schedule.mode != MODE_AUTO ||
        mode == MODE_ASYNC || limits_exist() || trace_is_on() ||
        bsp_reduce_one(whole->has_passed_on || whole->table->space->has_stray_ids, BSP_MAX))
        return vote;
    bool was_suspended = supersteps()->is_suspended;
    epoch()->whole = whole;
    supersteps_checkpoint_if_due();
    supersteps()->is_suspended = true;
    take_seeds(lanes);
    take_turns(lanes, mode, !was_suspended);
    give_back_seeds(lanes, mode);
    epoch()->whole = NULL;
    supersteps()->is_suspended = was_suspended;
    return rules_end_superstep();
}
