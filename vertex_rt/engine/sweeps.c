/* The async schedule of a sum x = b + A x in which every row has a start b above 0 and no factor in
 * A is negative, such as PageRank. All rows stay busy, so they are swept in order rather than
 * queued. A sweep passes on the increments that are large for the number of edges they must cross.
 *
 * Most of what is pending just circles the graph and shrinks slowly. But the equations are linear:
 * if p has been passed on and r = b + A p - p is pending, then for any k so is k r + (1 - k) b once
 * k p has. Between sweeps k is chosen to make the pending total 0, which removes the slow part.
 *
 * While sweeping, the cells hold r, so that a message is one addition, and `pending` holds p. */
#include "bsp/quiescence.h"
#include "vertex_rt/engine/engine.h"

enum { PATIENCE = 12, SENDS_AT_ONCE = 16, WORK_PER_PROXY = 16 };
enum {
    SUM_PENDING,
    SUM_STARTS,
    SUM_UNSUITED,
    SUM_SIZE,
    SUM_TOTAL,
    SUM_COST,
    SUM_UNSETTLED,
    SUM_DUE,
    SUM_LATE
};
static const double least_factor = 0.5, most_factor = 1000, worthwhile = 1.5, row_slack = 10,
                    progress = 0.9;

typedef struct {
    Derived *derived;
    const Space *space;
    VrtCompute *compute;
} Sweeper;

#define FOR_EACH_ROW(row, sweeper)                                           \
    for (VrtRow row = next_row(sweeper, 0); (row) < (sweeper)->space->count; \
         (row) = next_row(sweeper, (row) + 1))

static inline VrtRow next_row(const Sweeper *sweeper, VrtRow row)
{
    for (row = space_next_own(sweeper->space, row);
         row < sweeper->space->count && !sweeper->derived->table->head.state[row];)
        row = space_next_own(sweeper->space, row + 1);
    return row;
}

static inline double *unsent(const Sweeper *sweeper, VrtRow row)
{
    return (double *)sweeper->derived->table->columns->values.data + row;
}

static inline double *sent(const Sweeper *sweeper, VrtRow row)
{
    return (double *)sweeper->derived->table->pending.data + row;
}

static inline double *start_of(const Sweeper *sweeper, VrtRow row)
{
    return (double *)sweeper->derived->starts.data + row;
}

static void sweep(const Sweeper *sweeper, double threshold)
{
    uint64_t slice = WORK_PER_PROXY * (uint64_t)(sweeper->space->count - sweeper->space->own_end);
    uint64_t next_shipment = engine_work() + slice;
    FOR_EACH_ROW (row, sweeper) {
        double increment = *unsent(sweeper, row);
        if (fabs(increment) <= threshold * row_cost(sweeper->derived, row))
            continue;
        *unsent(sweeper, row) = 0;
        *sent(sweeper, row) += increment;
        sweeper->compute(engine.db, row, row, VRT_F(increment));
        if (++engine.runs % SENDS_AT_ONCE == 0)
            fan_out_deliver();
        if (slice && engine_work() > next_shipment) {
            superstep_ship();
            bsp_flush();
            next_shipment = engine_work() + slice;
        }
        engine_poll();
    }
    do
        superstep_ship();
    while (!bsp_await_quiescence());
}

/* Returns the factor k, or NaN if the sum does not suit. */
static double choose_factor(const Sweeper *sweeper)
{
    BspVote vote = {0};
    FOR_EACH_ROW (row, sweeper) {
        vote.sums[SUM_PENDING] += *unsent(sweeper, row);
        vote.sums[SUM_STARTS] += *start_of(sweeper, row);
        vote.sums[SUM_UNSUITED] += !(*start_of(sweeper, row) > 0);
    }
    bsp_end_superstep(&vote);
    double factor = vote.sums[SUM_STARTS] / (vote.sums[SUM_STARTS] - vote.sums[SUM_PENDING]);
    return vote.sums[SUM_UNSUITED] == 0 && factor > least_factor && factor < most_factor ? factor
                                                                                         : NAN;
}

/* Each row must settle too, or a small component could be left with the error of the whole graph.
 * The vote's `least` is minus the largest increment per edge. */
static BspVote rescale(const Sweeper *sweeper, double factor)
{
    double row_tolerance = row_slack * engine.schedule.tolerance;
    BspVote vote = {0};
    FOR_EACH_ROW (row, sweeper) {
        double passed = *sent(sweeper, row) *= factor, cost = row_cost(sweeper->derived, row);
        double left = *unsent(sweeper, row) =
            factor * *unsent(sweeper, row) + (1 - factor) * *start_of(sweeper, row);
        vote.sums[SUM_SIZE] += fabs(left);
        vote.sums[SUM_TOTAL] += fabs(passed + left);
        vote.sums[SUM_COST] += cost;
        vote.sums[SUM_UNSETTLED] += !(fabs(left) < row_tolerance * (passed + left));
        vote.least = MIN(vote.least, -fabs(left) / cost);
    }
    vote.sums[SUM_DUE] = saving_is_due();
    vote.sums[SUM_LATE] = limits_time_is_up();
    bsp_end_superstep(&vote);
    return vote;
}

/* The equations of a sum that diverges can have a solution too, but not a positive one. */
static bool sweep_until_settled(const Sweeper *sweeper, bool resumed)
{
    double smallest = INFINITY;
    engine.sent_negative = false;
    if (!resumed)
        sweep(sweeper, 0);
    if (bsp_reduce_one(engine.sent_negative, BSP_MAX))
        return false;
    for (int stalled = 0; stalled < PATIENCE; stalled++) {
        double factor = choose_factor(sweeper);
        if (isnan(factor))
            break;
        BspVote vote = rescale(sweeper, factor);
        double size = vote.sums[SUM_SIZE];
        if (size <= engine.schedule.tolerance * vote.sums[SUM_TOTAL] &&
            isfinite(vote.sums[SUM_TOTAL]) && vote.sums[SUM_UNSETTLED] == 0)
            return true;
        if (size < progress * smallest)
            smallest = size, stalled = 0;
        engine.is_late = vote.sums[SUM_LATE] > 0;
        if (engine.is_late)
            break;
        if (vote.sums[SUM_DUE] > 0)
            saving_take();
        sweep(sweeper, fmin(worthwhile * size / vote.sums[SUM_COST], -vote.least / 2));
    }
    return false;
}

bool sweeps_settle(void)
{
    Derived *derived = engine.derived->pdata[0];
    Table *table = derived->table;
    if (engine.derived->len > 1 || !derived->sums_doubles || table->space->kind == SPACE_REPLICATED)
        return false;
    /* A sum from a checkpoint has lost its starts, unless it was being swept. */
    int64_t found[] = {derived->has_passed_on, derived->starts.width != 0};
    bsp_reduce(found, 2, BSP_MAX);
    bool resumed = found[0];
    if (resumed && !found[1])
        return false;
    Sweeper sweeper = {derived, table->space, derived->compute};
    table_add_row_array(table, &derived->starts, sizeof(double));
    queue_release(&engine.queue);
    FOR_EACH_ROW (row, &sweeper) {
        double total = *unsent(&sweeper, row), increment = resumed ? *sent(&sweeper, row) : total;
        *start_of(&sweeper, row) = resumed ? *start_of(&sweeper, row) : total;
        *unsent(&sweeper, row) = increment;
        *sent(&sweeper, row) = total - increment;
    }
    derived->compute = NULL;
    engine.tracks_changes = false;
    derived->sweeping = true;
    bool settled = sweep_until_settled(&sweeper, resumed);
    derived->sweeping = false;
    derived->compute = sweeper.compute;
    engine.tracks_changes = true;
    engine.rows = engine.never_run = 0;
    FOR_EACH_ROW (row, &sweeper) {
        double left = *unsent(&sweeper, row);
        *unsent(&sweeper, row) += *sent(&sweeper, row);
        *sent(&sweeper, row) = 0;
        table->head.state[row] = ROW_PRESENT;
        if (!settled)
            engine_activate_increment(derived, row, VRT_F(left));
    }

    return settled;
}
