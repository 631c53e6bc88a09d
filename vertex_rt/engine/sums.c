/* Increments are added to the totals as they arrive, so what is
 * pending is only what has yet to be passed on. */
#include "vertex_rt/engine/sums.h"

#include "bsp/exchange.h"
#include "vertex_rt/engine/best_first.h"
#include "vertex_rt/engine/divergence.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/engine/vote.h"

#include <math.h>

/* An integer sum is exact, so any increment of one counts as infinite. */
static void measure_table(const Table *table, BspVote *vote)
{
    const Column *column = &table->columns[table->group];
    const VrtValue *pending = table->pending.data;
    if (!is_floating(column->type)) {
        vote->sums[VOTE_PENDING] += agenda()->frontier_count + agenda()->queue.size ? INFINITY : 0;
        return;
    }
    for (VrtRow row = 0, end = table_row_bound(table); row < end; row++)
        if (table->head.state[row]) {
            vote->sums[VOTE_PENDING] += fabs(pending[row].f);
            vote->sums[VOTE_TOTAL] += fabs(column_load(column, row).f);
        }
}

/* Nothing can stop while rows are new, so the pass over all rows is spared until then. */
BspVote sums_measure(void)
{
    BspVote vote = {.least = best_first_least()};
    vote.sums[VOTE_ROWS] = (double)tally()->rows;
    vote.sums[VOTE_RUNS] = (double)tally()->runs;
    vote.sums[VOTE_NEW] = (double)bsp_reduce_one((int64_t)tally()->never_run, BSP_SUM);
    for (guint i = 0; i < epoch()->derived->len && vote.sums[VOTE_NEW] == 0; i++)
        measure_table(((Derived *)epoch()->derived->pdata[i])->table, &vote);
    bsp_end_superstep(&vote);
    return vote;
}

bool sums_settled(const BspVote *measured)
{
    const double *sums = measured->sums;
    if (isinf(sums[VOTE_TOTAL]))
        divergence_fail(((Derived *)epoch()->derived->pdata[0])->table);
    return sums[VOTE_NEW] == 0 &&
           sums[VOTE_PENDING] <= engine()->schedule.tolerance * sums[VOTE_TOTAL];
}
