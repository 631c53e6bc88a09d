/* No barriers: rows are folded in as they arrive and run best first. Changes leave when a slice of
 * work is done, or when the rank has nothing else to do.
 *
 * A $sum never falls silent by itself, so it runs in phases. Each passes on the increments above a
 * threshold until there are none, and the next lowers the threshold. */
#include "vertex_rt/engine/engine.h"

#include "bsp/quiescence.h"

enum { SHORTEST_SLICE = 1 << 9, LONGEST_SLICE = 1 << 17 };
enum { SUM_PATIENCE = 16 };          /* a sum that converges still runs each row many times */
static const double phase_width = 1; /* in powers of two */

/* The more rows wait, the less it matters that news is late, and the more is gained by combining.
 */
static uint64_t slice(void)
{
    return CLAMP(engine.queue.size, SHORTEST_SLICE, LONGEST_SLICE);
}

typedef enum { REST_DONE, REST_FOR_CHECKPOINT, REST_LATE, REST_SUSPICIOUS } Rest;

/* A rank that wants a checkpoint, is out of time or suspects that there is no end, stops working
 * and waits for all to fall quiet. Returns the gravest reason of any. */
static Rest drain(uint64_t runs_before)
{
    for (Rest rest = REST_DONE;;) {
        if (divergence_suspected((double)(engine.runs - runs_before), (double)engine.rows))
            rest = REST_SUSPICIOUS;
        bool worked = rest == REST_DONE && best_first_run(slice()) > 0;
        uint64_t mailed = engine.mailed, waiting = engine.queue.size;
        if (worked)
            rest = limits_time_is_up() ? REST_LATE : saving_is_due() ? REST_FOR_CHECKPOINT : rest;
        superstep_ship();
        if (worked || engine.mailed != mailed || engine.queue.size != waiting) {
            bsp_flush();
            bsp_poll();
            progress_superstep(engine.supersteps, (double)engine.queue.size * bsp_size());
        } else if (bsp_await_quiescence()) {
            return (Rest)bsp_reduce_one(rest, BSP_MAX);
        }
    }
}

static Rest run_until_quiet(void)
{
    uint64_t runs_before = engine.runs;
    Rest rest = REST_LATE;
    saving_take_if_due();
    while (!engine.is_late && (rest = drain(runs_before)) == REST_FOR_CHECKPOINT)
        saving_take();
    engine.is_late = rest == REST_LATE;
    if (engine.is_late)
        limits_cut_epoch();
    return rest;
}

bool schedule_async(void)
{
    engine.limit = INFINITY;
    if (!engine.sums)
        return run_until_quiet() != REST_SUSPICIOUS;
    if (!engine.is_late && sweeps_settle())
        return true;
    for (BspVote measured = sums_measure(); !sums_settled(&measured); measured = sums_measure()) {
        engine.limit = measured.least + phase_width;
        Rest rest = run_until_quiet();
        if (rest == REST_LATE)
            break;
        if (rest == REST_SUSPICIOUS ||
            divergence_suspected(measured.sums[VOTE_RUNS] / SUM_PATIENCE, measured.sums[VOTE_ROWS]))
            return false;
    }
    return true;
}
