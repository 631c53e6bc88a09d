/* No barriers: rows are folded in as they arrive and run best first. Changes leave when a slice of
 * work is done, or when the rank has nothing else to do.
 *
 * A $sum never falls silent by itself, so it runs in phases. Each passes on the increments above a
 * threshold until there are none, and the next lowers the threshold. */
#include "bsp/exchange.h"
#include "bsp/quiescence.h"
#include "vertex_rt/base/progress.h"
#include "vertex_rt/engine/best_first.h"
#include "vertex_rt/engine/divergence.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/engine/schedules.h"
#include "vertex_rt/engine/state.h"
#include "vertex_rt/engine/sums.h"
#include "vertex_rt/engine/vote.h"

#include <math.h>

enum { SHORTEST_SLICE = 1 << 9, LONGEST_SLICE = 1 << 17 };
enum { SUM_PATIENCE = 16 };          /* a sum that converges still runs each row many times */
static const double phase_width = 1; /* in powers of two */

/* The more rows wait, the less it matters that news is late, and the more is gained by combining.
 */
static uint64_t slice(void)
{
    return CLAMP(agenda()->queue.size, SHORTEST_SLICE, LONGEST_SLICE);
}

typedef enum { REST_DONE, REST_FOR_CHECKPOINT, REST_LATE, REST_SUSPICIOUS } Rest;

/* A rank that wants a checkpoint, is out of time or suspects that there is no end, stops working
 * and waits for all to fall quiet. Returns the gravest reason of any. */
static Rest drain(uint64_t runs_before)
{
    for (Rest rest = REST_DONE;;) {
        if (divergence_suspected((double)(tally()->runs - runs_before), (double)tally()->rows))
            rest = REST_SUSPICIOUS;
        bool worked = rest == REST_DONE && best_first_run(slice()) > 0;
        uint64_t mailed = tally()->mailed, waiting = agenda()->queue.size;
        if (worked)
            rest = limits_time_is_up()            ? REST_LATE
                   : supersteps_want_checkpoint() ? REST_FOR_CHECKPOINT
                                                  : rest;
        rules_ship();
        if (worked || tally()->mailed != mailed || agenda()->queue.size != waiting) {
            bsp_flush();
            bsp_poll();
            progress_superstep(epoch()->supersteps, (double)agenda()->queue.size * bsp_size());
        } else if (bsp_await_quiescence()) {
            return (Rest)bsp_reduce_one(rest, BSP_MAX);
        }
    }
}

static Rest run_until_quiet(void)
{
    uint64_t runs_before = tally()->runs;
    Rest rest = REST_LATE;
    supersteps_checkpoint_if_due();
    while (!supersteps()->is_late && (rest = drain(runs_before)) == REST_FOR_CHECKPOINT)
        supersteps_checkpoint();
    supersteps()->is_late = rest == REST_LATE;
    if (supersteps()->is_late)
        limits_cut_epoch(NULL, limits_exceeded(0, true));
    return rest;
}

bool schedule_async(void)
{
    agenda()->limit = INFINITY;
    if (!epoch()->sums)
        return run_until_quiet() != REST_SUSPICIOUS;
    if (!supersteps()->is_late && sweeps_settle())
        return true;
    for (BspVote measured = sums_measure(); !sums_settled(&measured); measured = sums_measure()) {
        agenda()->limit = measured.least + phase_width;
        Rest rest = run_until_quiet();
        if (rest == REST_LATE)
            break;
        if (rest == REST_SUSPICIOUS ||
            divergence_suspected(measured.sums[VOTE_RUNS] / SUM_PATIENCE, measured.sums[VOTE_ROWS]))
            return false;
    }
    return true;
}
