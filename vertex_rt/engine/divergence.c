/* Recognises recursion that would never end. Nothing here costs time until an epoch has run its
 * rows suspiciously often; delta and async then hand over to bsp, whose supersteps can be counted.
 *
 * Rules that add: Bellman and Ford's bound of a superstep per row is too slow to wait for on a
 * large graph, so the cycle is found by Brent's method. At supersteps 1, 2, 4, ... each waiting row
 * marks its value as its own, and derived values inherit the mark. A row that is improved by a
 * value with its own mark lies on an improving cycle.
 *
 * Other rules can improve for long and still end, so they get a generous limit.
 *
 * Floating values that grow fast reach infinity first, and would seem to have settled there. */
#include "vertex_rt/engine/divergence.h"

#include "vertex_rt/engine/rows.h"
#include "vertex_rt/engine/vote.h"

#include <fenv.h>

enum {
    RUNS_PER_ROW = 64,
    SPARE_RUNS = 4096,
    SPARE_SUPERSTEPS = 2000000,
    STALLED_SUPERSTEPS = 1000,
    LONGEST_STALL = 10000,
};

void divergence_fail(const Table *table)
{
    if (table->aggregate == VRT_SUM)
        vrt_fail(table->where, "the $sum of %s diverges: its increments do not die away",
                 table->name);
    vrt_fail(table->where,
             "%s improves forever: its rules and data form a cycle that makes each "
             "value better than the last, such as a cycle of negative weight under $min",
             table->name);
}

/* The table to blame if the epoch does not end, or NULL if it must end. */
static const Derived *fastest_growing(void)
{
    const Derived *found = NULL;
    for (guint i = 0; i < epoch()->derived->len; i++) {
        const Derived *derived = epoch()->derived->pdata[i];
        if (derived->growth > (found ? found->growth : VRT_SELECTS))
            found = derived;
    }
    return found;
}

bool divergence_suspected(double runs, double rows)
{
    return runs > RUNS_PER_ROW * rows + SPARE_RUNS && fastest_growing();
}

static uint64_t own_mark(const Table *table, VrtRow row)
{
    return (uint64_t)(bsp_rank() + 1) << 48 | (uint64_t)table->number << 32 | row;
}

void divergence_note_improvement(Derived *derived, VrtRow row, bool own)
{
    const Table *table = derived->table;
    if (derived->direction == 0)
        return;
    if (own && epoch()->mark == own_mark(table, row))
        divergence_fail(table);
    ((uint64_t *)table->marks.data)[row] = epoch()->mark;
}

static void renew_marks(void)
{
    for (guint i = 0; i < epoch()->derived->len; i++) {
        Table *table = ((Derived *)epoch()->derived->pdata[i])->table;
        table_add_row_array(table, &table->marks, sizeof(uint64_t));
        array_refill(&table->marks, 0);
    }
    for (size_t i = 0; i < agenda()->frontier_count; i++) {
        Task task = ((Task *)agenda()->frontier.data)[i];
        const Derived *derived = &epoch()->by_number[task.table];
        if (derived->direction != 0)
            ((uint64_t *)derived->table->marks.data)[task.row] = own_mark(derived->table, task.row);
    }
    epoch()->tracing = true;
}

/* An integer sum ends only if no increment goes round a cycle. A floating one must keep shrinking,
 * though increments may first have to cross a long acyclic part. */
static bool sum_diverges(Watch *watch, const BspVote *vote)
{
    double pending = vote->sums[VOTE_PENDING], rows = vote->sums[VOTE_ROWS];
    if (vote->sums[VOTE_NEW] > 0 || pending < watch->least_pending * (1 - 1e-6)) {
        watch->least_pending = vote->sums[VOTE_NEW] > 0 ? INFINITY : pending;
        watch->stalled = 0;
    }
    return (double)watch->stalled++ >
           (isinf(pending) ? rows : MIN(rows, LONGEST_STALL)) + STALLED_SUPERSTEPS;
}

void divergence_watch(Watch *watch, const BspVote *vote)
{
    const Derived *suspect = fastest_growing();
    double rows = vote->sums[VOTE_ROWS], supersteps = (double)watch->supersteps++;
    if (!suspect)
        return;
    if (epoch()->sums ? sum_diverges(watch, vote) : supersteps > rows + SPARE_SUPERSTEPS)
        divergence_fail(suspect->table);
    if (epoch()->sums || suspect->growth != VRT_ADDS ||
        (!epoch()->tracing && !divergence_suspected(vote->sums[VOTE_RUNS], rows)))
        return;
    if ((watch->traced & (watch->traced - 1)) == 0)
        renew_marks();
    watch->traced++;
}

void divergence_begin(void)
{
    feclearexcept(FE_OVERFLOW);
    if (epoch()->overflowed)
        feraiseexcept(FE_OVERFLOW);
}

static bool has_best_infinity(const Derived *derived)
{
    const Table *table = derived->table;
    for (VrtRow row = 0, end = derived->direction != 0 ? table_row_bound(table) : 0; row < end;
         row++)
        if (priority_of(derived, column_load(&table->columns[table->group], row)) == -INFINITY)
            return true;
    return false;
}

/* An infinity that came from the data, rather than from an overflow, is an answer like any other.
 */
void divergence_end(void)
{
    if (!fastest_growing() || !bsp_reduce_one(fetestexcept(FE_OVERFLOW), BSP_MAX))
        return;
    for (guint i = 0; i < epoch()->derived->len; i++)
        if (has_best_infinity(epoch()->derived->pdata[i]))
            divergence_fail(((Derived *)epoch()->derived->pdata[i])->table);
}
