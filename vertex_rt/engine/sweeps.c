/* The async schedule of a sum x = b + A x in which every row has a start b above 0 and no factor in
 * A is negative, such as PageRank. All rows stay busy, so they are swept in order rather than
 * queued. A sweep passes on the increments that are large for the number of edges they must cross.
 * If they go by a fan-out it passes on all, since pulling along every edge costs less than pushing
 * along a few. Once their total is small enough, it pushes those of the rows that have not settled.
 *
 * Most of what is pending just circles the graph and shrinks slowly. But the equations are linear:
 * if p has been passed on and r = b + A p - p is pending, then for any k so is k r + (1 - k) b once
 * k p has. Between sweeps k is chosen to make the pending total 0, which removes the slow part.
 *
 * For the same reason a weighted mean of two states (p, r) is a state, even with a negative weight.
 * A sweep that pulls is mixed with the state of two sweeps before, by the weight that leaves the
 * least pending. This is Chebyshev's acceleration, with no need to know the eigenvalues.
 *
 * While sweeping, the cells hold r, so that a message is one addition, and `pending` holds p. */
#include "bsp/exchange.h"
#include "bsp/quiescence.h"
#include "vertex_rt/engine/activate.h"
#include "vertex_rt/engine/best_first.h"
#include "vertex_rt/engine/fan_out.h"
#include "vertex_rt/engine/figures.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/ordering.h"
#include "vertex_rt/engine/poll.h"
#include "vertex_rt/engine/schedules.h"
#include "vertex_rt/engine/vote.h"

#include <math.h>

enum { PATIENCE = 12, SENDS_AT_ONCE = 16, WORK_PER_PROXY = 16 };
enum {
    SUM_PENDING,
    SUM_STARTS,
    SUM_UNSUITED,
    SUM_ALONG,
    SUM_SQUARES,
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
    double sent, unsent;
} Earlier;

/* The next state is `scale` times (the present one, plus `pull_back` times the way from there to an
 * earlier one). */
typedef struct {
    double scale, pull_back;
} Mixture;

typedef struct {
    Derived *derived;
    const Space *space;
    VrtCompute *compute;
    bool pulls;
    int pulled;       /* sweeps in a row */
    Array earlier[2]; /* of Earlier per vertex: after an even and an odd number of those */
} Sweeper;

#define FOR_EACH_ROW(row, sweeper)                                           \
    for (VrtRow row = next_row(sweeper, 0); (row) < (sweeper)->space->count; \
         (row) = next_row(sweeper, (row) + 1))

static inline VrtRow next_row(const Sweeper *sweeper, VrtRow row)
{
    const uint8_t *states = sweeper->derived->table->head.state;
    if (row < sweeper->space->own_end && states[row])
        return row;
    for (row = space_next_own(sweeper->space, row); row < sweeper->space->count && !states[row];)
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

static inline Earlier *earlier_of(const Sweeper *sweeper, VrtRow row)
{
    return (Earlier *)sweeper->earlier[sweeper->pulled % 2].data + row;
}

static inline void pass_on(const Sweeper *sweeper, VrtRow row)
{
    double increment = *unsent(sweeper, row);
    *unsent(sweeper, row) = 0;
    *sent(sweeper, row) += increment;
    sweeper->compute(engine()->db, row, row, VRT_F(increment));
}

/* All rows send before any increment is delivered. */
static void sweep_all(Sweeper *sweeper)
{
    epoch()->sweeps_all = true;
    FOR_EACH_ROW (row, sweeper) {
        pass_on(sweeper, row);
        tally()->runs++;
    }
    rules_ship_last();
    bsp_end_superstep(NULL);
    epoch()->sweeps_all = false;
    sweeper->pulled++;
}

/* A row runs if its increment is above `per_edge` times its cost, and `share` of its total. */
static void sweep(Sweeper *sweeper, double per_edge, double share)
{
    sweeper->pulled = 0;
    fan_out_begin();
    uint64_t slice = WORK_PER_PROXY * (uint64_t)(sweeper->space->count - sweeper->space->own_end);
    uint64_t next_shipment = engine_work() + slice;
    FOR_EACH_ROW (row, sweeper) {
        double increment = *unsent(sweeper, row);
        if (fabs(increment) <= share * (*sent(sweeper, row) + increment) ||
            fabs(increment) <= per_edge * row_cost(sweeper->derived, row))
            continue;
        pass_on(sweeper, row);
        if (++tally()->runs % SENDS_AT_ONCE == 0)
            fan_out_deliver();
        if (slice && engine_work() > next_shipment) {
            rules_ship();
            bsp_flush();
            next_shipment = engine_work() + slice;
        }
        engine_poll();
    }
    do
        rules_ship();
    while (!bsp_await_quiescence());
}

/* The scale is k, or NaN if the sum does not suit. An earlier state has a pending total of 0. */
static Mixture choose_mixture(const Sweeper *sweeper)
{
    const double *increments = unsent(sweeper, 0), *starts = start_of(sweeper, 0);
    double pending = 0, all_starts = 0, along = 0, squares = 0;
    bool is_unsuited = false;
    FOR_EACH_ROW (row, sweeper) {
        pending += increments[row];
        all_starts += starts[row];
        is_unsuited |= !(starts[row] > 0);
        if (sweeper->pulled <= 2)
            continue;
        double way = earlier_of(sweeper, row)->unsent - increments[row],
               weighted = way / fabs(*sent(sweeper, row) + starts[row]);
        along += weighted * increments[row];
        squares += weighted * way;
    }
    BspVote vote = {.sums = {[SUM_PENDING] = pending,
                             [SUM_STARTS] = all_starts,
                             [SUM_UNSUITED] = is_unsuited,
                             [SUM_ALONG] = along,
                             [SUM_SQUARES] = squares}};
    bsp_end_superstep(&vote);
    double pull_back = -vote.sums[SUM_ALONG] / vote.sums[SUM_SQUARES];
    pull_back = isfinite(pull_back) ? CLAMP(pull_back, -1, 0) : 0;
    double factor =
        vote.sums[SUM_STARTS] / (vote.sums[SUM_STARTS] - (1 - pull_back) * vote.sums[SUM_PENDING]);
    bool suits = vote.sums[SUM_UNSUITED] == 0 && factor > least_factor && factor < most_factor;
    return (Mixture){suits ? factor : NAN, pull_back};
}

/* Each row must settle too, or a small component could be left with the error of the whole graph.
 * The vote's `least` is minus the largest increment per edge. */
static BspVote rescale(const Sweeper *sweeper, Mixture mixture)
{
    double factor = mixture.scale;
    double row_tolerance = row_slack * engine()->schedule.tolerance;
    double *increments = unsent(sweeper, 0), *totals = sent(sweeper, 0);
    const double *starts = start_of(sweeper, 0);
    double size = 0, total = 0, all_cost = 0, largest = 0;
    int64_t unsettled = 0;
    FOR_EACH_ROW (row, sweeper) {
        double passed = totals[row], left = increments[row], cost = row_cost(sweeper->derived, row);
        if (mixture.pull_back != 0) {
            passed += mixture.pull_back * (earlier_of(sweeper, row)->sent - passed);
            left += mixture.pull_back * (earlier_of(sweeper, row)->unsent - left);
        }
        totals[row] = passed *= factor;
        increments[row] = left = factor * left + (1 - factor) * starts[row];
        if (sweeper->pulled)
            *earlier_of(sweeper, row) = (Earlier){passed, left};
        size += fabs(left);
        total += fabs(passed + left);
        all_cost += cost;
        unsettled += !(fabs(left) < row_tolerance * (passed + left));
        if (fabs(left) > largest * cost)
            largest = fabs(left) / cost;
    }
    BspVote vote = {.least = -largest,
                    .sums = {[SUM_SIZE] = size,
                             [SUM_TOTAL] = total,
                             [SUM_COST] = all_cost,
                             [SUM_UNSETTLED] = (double)unsettled}};
    vote.sums[SUM_DUE] = supersteps_want_checkpoint();
    vote.sums[SUM_LATE] = limits_time_is_up();
    bsp_end_superstep(&vote);
    return vote;
}

/* The equations of a sum that diverges can have a solution too, but not a positive one. */
static bool sweep_until_settled(Sweeper *sweeper, bool resumed)
{
    double smallest = INFINITY, fewest = INFINITY;
    if (!resumed && sweeper->pulls)
        sweep_all(sweeper);
    else if (!resumed)
        sweep(sweeper, 0, 0);
    if (bsp_reduce_one(epoch()->sent_negative, BSP_MAX))
        return false;
    sweeper->derived->table->head.least_term = -INFINITY;
    for (int stalled = 0; stalled < PATIENCE; stalled++) {
        Mixture mixture = choose_mixture(sweeper);
        if (isnan(mixture.scale))
            break;
        BspVote vote = rescale(sweeper, mixture);
        double size = vote.sums[SUM_SIZE];
        bool is_small = size <= engine()->schedule.tolerance * vote.sums[SUM_TOTAL];
        if (is_small && isfinite(vote.sums[SUM_TOTAL]) && vote.sums[SUM_UNSETTLED] == 0)
            return true;
        if (size < progress * smallest || vote.sums[SUM_UNSETTLED] < progress * fewest)
            stalled = 0;
        smallest = size < progress * smallest ? size : smallest;
        fewest = MIN(fewest, vote.sums[SUM_UNSETTLED]);
        supersteps()->is_late = vote.sums[SUM_LATE] > 0;
        if (supersteps()->is_late)
            break;
        if (vote.sums[SUM_DUE] > 0)
            supersteps_checkpoint();
        if (!sweeper->pulls)
            sweep(sweeper, fmin(worthwhile * size / vote.sums[SUM_COST], -vote.least / 2), 0);
        else if (is_small)
            sweep(sweeper, 0, row_slack * engine()->schedule.tolerance / 2);
        else
            sweep_all(sweeper);
    }
    return false;
}

static bool is_one_sum(void)
{
    const Derived *derived = epoch()->derived->pdata[0];
    return epoch()->derived->len == 1 && derived->sums_doubles && epoch()->sums &&
           derived->table->space->kind != SPACE_REPLICATED;
}

/* `has_starts` says that `starts` holds b already, and that rows may have run since. */
static bool settle(bool has_starts, bool resumed)
{
    Derived *derived = epoch()->derived->pdata[0];
    Table *table = derived->table;
    Sweeper sweeper = {derived, table->space, derived->compute,
                       .pulls = derived->fans_out && epoch()->depth == epoch()->splits};
    for (int i = 0; sweeper.pulls && i < 2; i++)
        table_add_row_array(table, &sweeper.earlier[i], sizeof(Earlier));
    table_add_row_array(table, &derived->starts, sizeof(double));
    queue_release(&agenda()->queue);
    FOR_EACH_ROW (row, &sweeper) {
        double total = *unsent(&sweeper, row),
               increment = has_starts ? *sent(&sweeper, row) : total;
        *start_of(&sweeper, row) = has_starts ? *start_of(&sweeper, row) : total;
        *unsent(&sweeper, row) = increment;
        *sent(&sweeper, row) = total - increment;
    }
    derived->compute = NULL;
    epoch()->tracks_changes = false;
    derived->sweeping = true;
    table->head.is_swept = table->space->kind == SPACE_HASHED;
    bool settled = sweep_until_settled(&sweeper, resumed);
    table->head.is_swept = false;
    table->head.least_term = 0;
    derived->sweeping = false;
    fan_out_begin();
    for (int i = 0; i < 2; i++)
        table_drop_row_array(table, &sweeper.earlier[i]);
    derived->compute = sweeper.compute;
    epoch()->tracks_changes = true;
    tally()->rows = tally()->never_run = 0;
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

bool sweeps_settle(void)
{
    const Derived *derived = epoch()->derived->pdata[0];
    if (!is_one_sum())
        return false;
    /* A sum from a checkpoint has lost its starts, unless it was being swept. */
    int64_t found[] = {derived->has_passed_on, derived->starts.width != 0};
    bsp_reduce(found, 2, BSP_MAX);
    epoch()->sent_negative = false;
    return (!found[0] || found[1]) && settle(found[0], found[0]);
}

/* A search from a few vertices has no start at the others, and goes on in supersteps. */
bool sweeps_note_starts(const BspVote *vote)
{
    Derived *derived = epoch()->derived->pdata[0];
    Sweeper sweeper = {.derived = derived, .space = derived->table->space};
    if (!is_one_sum() || !ordering_may_change() || epoch()->whole || vote->sums[VOTE_RUNS] > 0)
        return false;
    int64_t figures[] = {derived->has_passed_on, 0};
    for (VrtVertex vertex = space_next_own(sweeper.space, 0); vertex < sweeper.space->count;
         vertex = space_next_own(sweeper.space, vertex + 1)) {
        bool has_row = vrt_has(&derived->table->head, vertex);
        figures[0] += has_row && !(*unsent(&sweeper, vertex) > 0);
        figures[1] += has_row ? 1 : -1;
    }
    bsp_reduce(figures, 2, BSP_SUM);
    if (figures[0] || figures[1] <= 0)
        return false;
    epoch()->sent_negative = false;
    table_add_row_array(derived->table, &derived->starts, sizeof(double));
    FOR_EACH_ROW (row, &sweeper)
        *start_of(&sweeper, row) = *unsent(&sweeper, row);
    return true;
}

BspVote sweeps_finish(BspVote vote)
{
    if (4 * vote.sums[VOTE_WAITING] < vote.sums[VOTE_ROWS])
        return vote;
    agenda()->frontier_count = 0;
    epoch()->mode = figures_of_epoch()->mode = MODE_ASYNC;
    settle(true, false);
    best_first_reschedule(MODE_BSP);
    return rules_end_superstep();
}
