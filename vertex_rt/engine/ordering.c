/* Kahn's algorithm, across ranks. Each rank counts its edges into each vertex and proxy. A proxy
 * counts as one edge at its owner, which is told when all of the proxy's edges have run.
 *
 * The order is only a way to save work. A row that changes after its turn, because a rule also
 * sends elsewhere, simply waits for the usual schedule. */
#include "vertex_rt/engine/ordering.h"

#include "vertex_rt/engine/activate.h"
#include "vertex_rt/engine/best_first.h"
#include "vertex_rt/engine/fan_out.h"
#include "vertex_rt/engine/figures.h"
#include "vertex_rt/engine/goals.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/engine/sounding.h"
#include "vertex_rt/engine/vote.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/trace/recorder.h"

enum {
    BATCH_EDGES = 1 << 11,     /* which are read twice, and so should stay in cache */
    SUPERSTEP_EDGES = 1 << 13, /* after which other ranks get their news */
    LOOK_AHEAD = 8,
};

typedef struct Ordering {
    VrtHop **hops; /* per table, made when first needed */
    Derived *derived;
    const Array *first, *targets; /* the edges, as compressed sparse rows */
    VrtVertex count;              /* of the vertices when it began; later ones have no edges */
    Array open;  /* of uint32_t per vertex: the edges into it that have yet to run */
    Array ready; /* of VrtVertex: those without any, of which the first `taken` have run */
    size_t ready_count, taken;
    Array told; /* of VrtVertex: one for each message from a proxy in this superstep */
    size_t told_count;
    /* A proxy's cell is shipped only when all of its edges have run, unless a checkpoint may need
     * it. */
    bool holds_values;
    BspVote vote;
} Ordering;

PROGRAM_PART(Ordering, ordering, .hops = program_allocate(table_registry()->len * sizeof(VrtHop *)),
             .open = {.width = sizeof(uint32_t)}, .ready = {.width = sizeof(VrtVertex)},
             .told = {.width = sizeof(VrtVertex)})

static Derived *only_derived(void)
{
    return epoch()->derived->pdata[0];
}

static const Column *edges_of(const Derived *derived)
{
    const Column *found = NULL;
    for (int i = 0; derived->scanned && i < derived->scanned->width; i++)
        if (derived->scanned->columns[i].space == derived->table->space)
            found = &derived->scanned->columns[i];
    return found;
}

bool ordering_may_change(void)
{
    return engine()->schedule.mode == MODE_AUTO && epoch()->derived->len == 1 &&
           only_derived()->table->aggregate && !epoch()->merging && !epoch()->tracing &&
           !goals_exist() && !limits_exist() && !trace_is_on();
}

bool ordering_is_possible(void)
{
    return !epoch()->has_tried_order && ordering_may_change() && edges_of(only_derived());
}

OrderingCost ordering_cost(void)
{
    int64_t counts[] = {only_derived()->table->space->count, only_derived()->scanned->count};
    bsp_reduce(counts, 2, BSP_SUM);
    return (OrderingCost){(double)counts[0], (double)counts[1]};
}

/* ---- News from proxies ---- */

static void note_told(VrtTables *db, VrtVertex vertex, const VrtValue *message)
{
    (void)db, (void)message;
    Ordering *order = ordering();
    array_ensure(&order->told, order->told_count + 1);
    ((VrtVertex *)order->told.data)[order->told_count++] = vertex;
}

static void tell_owner(const Ordering *order, VrtVertex proxy)
{
    vrt_send(order->hops[order->derived->table->number], proxy, NULL);
    tally()->mailed++;
}

/* A proxy's news counts only after the barrier, by which its value has arrived too. */
static void end_superstep(Ordering *order, int32_t change)
{
    uint32_t *open = order->open.data;
    agenda()->frontier_count = 0;
    tally()->mailed += order->ready_count - order->taken;
    order->vote = rules_end_superstep();
    epoch()->supersteps += (uint64_t)epoch()->depth + 1;
    for (size_t i = 0; i < order->told_count; i++) {
        VrtVertex vertex = ((VrtVertex *)order->told.data)[i];
        if (vertex < order->count && !(open[vertex] += (uint32_t)change))
            ((VrtVertex *)order->ready.data)[order->ready_count++] = vertex;
    }
    order->told_count = 0;
}

static VrtSpan edges_from(const Ordering *order, VrtVertex vertex)
{
    const VrtRow *first = order->first->data;
    return (VrtSpan){first[vertex], first[vertex + 1]};
}

static void count_edges(Ordering *order)
{
    const Space *space = order->derived->table->space;
    const VrtVertex *targets = order->targets->data;
    array_reserve(&order->open, (size_t)order->count + 1);
    array_make_room(&order->ready, (size_t)order->count + 1);
    uint32_t *open = order->open.data;
    for (size_t row = 0, end = ((VrtRow *)order->first->data)[order->count]; row < end; row++)
        open[targets[row]]++;
    for (VrtVertex vertex = space->own_end; vertex < order->count; vertex++)
        if (open[vertex] && !space_owns(space, vertex))
            tell_owner(order, vertex);
    end_superstep(order, 1);
    for (VrtVertex vertex = space_next_own(space, 0); vertex < order->count;
         vertex = space_next_own(space, vertex + 1))
        if (!open[vertex])
            ((VrtVertex *)order->ready.data)[order->ready_count++] = vertex;
}

/* ---- Running ---- */

static inline void run_row(Derived *derived, VrtVertex vertex, VrtRow row)
{
    if (derived->table->head.state[row] & ROW_QUEUED)
        derived->compute(engine()->db, vertex, row, engine_claim(derived, row));
}

static void run_vertex(Derived *derived, VrtVertex vertex)
{
    const VrtTable *table = &derived->table->head;
    if (derived->table->traits & VRT_CELLS)
        run_row(derived, vertex, vertex);
    else
        for (VrtRow row = vrt_newest(table, vertex); row != VRT_NONE; row = vrt_older(table, row))
            run_row(derived, vertex, row);
}

static void close_edges(Ordering *order, size_t first, size_t end)
{
    const VrtVertex *targets = order->targets->data;
    uint32_t *open = order->open.data;
    VrtVertex *ready = order->ready.data, *next = ready + order->ready_count;
    for (size_t i = first; i < end; i++)
        for (VrtSpan rows = edges_from(order, ready[i]); rows.row < rows.end; rows.row++) {
            VrtVertex target = *next = targets[rows.row];
            next += !--open[target];
        }
    order->ready_count = (size_t)(next - ready);
}

static void list_for_shipping(Derived *derived, VrtVertex proxy)
{
    if (!(derived->table->head.state[proxy] & ROW_QUEUED))
        return;
    derived->table->head.state[proxy] &= (uint8_t)~ROW_QUEUED;
    mark_for_shipping(derived, proxy);
}

static void release_proxy(Ordering *order, VrtVertex proxy)
{
    if (order->holds_values)
        list_for_shipping(order->derived, proxy);
    tell_owner(order, proxy);
}

static void prefetch_edges(const Table *edges, VrtVertex vertex)
{
    for (int c = 0; edges && c < edges->width; c++)
        array_prefetch(&edges->columns[c].values, edges->head.first[vertex]);
}

/* No ready vertex leads to another. Returns the edges that have run. */
static size_t run_batch(Ordering *order)
{
    Derived *derived = order->derived;
    const Space *space = derived->table->space;
    const VrtVertex *ready = order->ready.data;
    size_t first = order->taken, work = 0;
    for (; order->taken < order->ready_count && work < BATCH_EDGES; order->taken++) {
        VrtVertex vertex = ready[order->taken];
        if (order->taken + LOOK_AHEAD < order->ready_count)
            prefetch_edges(derived->scanned, ready[order->taken + LOOK_AHEAD]);
        work += 1 + (size_t)vrt_count(edges_from(order, vertex));
        if (!space_owns(space, vertex))
            release_proxy(order, vertex);
    }
    size_t released = derived->unshipped_count;
    for (size_t i = first; i < order->taken; i++)
        if (space_owns(space, ready[i]))
            run_vertex(derived, ready[i]);
    fan_out_deliver();
    derived->unshipped_count = order->holds_values ? released : derived->unshipped_count;
    close_edges(order, first, order->taken);
    agenda()->frontier_count = 0;
    return work;
}

static bool has_work(void *order)
{
    return ((Ordering *)order)->vote.sums[VOTE_WAITING] > 0;
}

static bool run_superstep(void *context)
{
    Ordering *order = context;
    uint64_t runs_before = tally()->runs;
    allow_adding(order->derived, true);
    for (size_t work = 0;
         order->taken < order->ready_count && (work < SUPERSTEP_EDGES || !tally()->mailed);) {
        work += run_batch(order);
        engine_poll();
    }
    allow_adding(order->derived, false);
    figures_of_epoch()->rows_in_order += tally()->runs - runs_before;
    end_superstep(order, -1);
    return true;
}

/* Meanwhile a changed row is only marked, as under bsp, and its place in the frontier is dropped.
 */
static BspVote run_along(const Array *first, const Array *targets)
{
    static const Stepper stepper = {has_work, limits_cut_epoch, run_superstep};
    Ordering *order = ordering();
    Table *table = (order->derived = only_derived())->table;
    order->first = first;
    order->targets = targets;
    Mode usual = epoch()->mode;
    Account *before = profile_begin("ordering the vertices of", table);
    if (!order->hops[table->number])
        order->hops[table->number] =
            vrt_hop(&table->space->head, epoch()->depth + 1, "", note_told);
    bsp_reduce_one(0, BSP_SUM); /* so that every rank has that hop */
    queue_release(&agenda()->queue);
    epoch()->mode = MODE_BSP;
    epoch()->has_tried_order = true;
    order->ready_count = order->taken = 0;
    order->holds_values = table->traits & VRT_CELLS && !epoch()->depth && !checkpoint_is_on();
    count_edges(order);
    order->vote.sums[VOTE_WAITING] = 1;
    supersteps_run(&stepper, order, &epoch()->supersteps, (uint64_t)epoch()->depth + 1);
    for (VrtVertex vertex = table->space->own_end;
         order->holds_values && vertex < table->space->count; vertex++)
        if (!space_owns(table->space, vertex))
            list_for_shipping(order->derived, vertex);
    array_release(&order->open);
    array_release(&order->ready);
    best_first_reschedule(usual);
    profile_resume(before);
    return rules_end_superstep();
}

BspVote ordering_run(void)
{
    const Derived *derived = only_derived();
    ordering()->count = derived->table->space->count;
    return run_along(&derived->scanned->first, &edges_of(derived)->values);
}

bool ordering_may_sound(void)
{
    return !epoch()->has_sounded && ordering_may_change() && sounding_is_possible(only_derived());
}

BspVote ordering_sound(BspVote vote)
{
    Sounding sounding;
    bool is_whole = sounding_take(&sounding, only_derived());
    epoch()->has_sounded = true;
    ordering()->count = only_derived()->table->space->count;
    if (bsp_reduce_one(is_whole, BSP_MIN))
        vote = run_along(&sounding.first, &sounding.targets);
    array_release(&sounding.first);
    array_release(&sounding.targets);
    return vote;
}
