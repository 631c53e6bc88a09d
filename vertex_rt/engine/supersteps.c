#include "vertex_rt/engine/supersteps.h"

#include "vertex_rt/base/series.h"
#include "vertex_rt/engine/limits.h"
#include "vertex_rt/s2bsp.h"
#include "vertex_rt/trace/recorder.h"

bool supersteps_run(const Stepper *stepper, void *context, const uint64_t *count, uint64_t stride)
{
    while (stepper->has_work(context)) {
        const char *flag = limits_exceeded(*count + stride, supersteps()->is_late);
        if (flag) {
            stepper->cut(context, flag);
            break;
        }
        supersteps_checkpoint_if_due();
        if (!stepper->run(context))
            return false;
    }
    return true;
}

void supersteps_barrier(BspVote *vote, uint64_t active)
{
    Supersteps *loop = supersteps();
    vote->sums[VOTE_ACTIVE] = (double)active;
    vote->sums[VOTE_MESSAGES] = (double)(vrt_messages - loop->messages_before);
    vote->sums[VOTE_DUE] = supersteps_want_checkpoint();
    vote->sums[VOTE_LATE] = limits_time_is_up();
    loop->messages_before = vrt_messages;
    bsp_end_superstep(vote);
    loop->checkpoint_due = vote->sums[VOTE_DUE] > 0;
    loop->is_late = vote->sums[VOTE_LATE] > 0;
    if (loop->hooks->deliver)
        loop->hooks->deliver();
    if (trace_is_on())
        loop->hooks->observe(vote);
    if (vote->sums[VOTE_ACTIVE] > 0 || vote->sums[VOTE_MESSAGES] > 0)
        series_add(vote->sums[VOTE_ACTIVE], vote->sums[VOTE_MESSAGES]);
}

bool supersteps_want_checkpoint(void)
{
    return supersteps_can_be_saved() && checkpoint_is_due();
}

void supersteps_checkpoint(void)
{
    Supersteps *loop = supersteps();
    loop->checkpoint_due = false;
    checkpoint_take(loop->is_partial || !supersteps_can_be_saved() ? NULL : loop->hooks->saver());
}

void supersteps_checkpoint_if_due(void)
{
    if (supersteps()->checkpoint_due)
        supersteps_checkpoint();
}

void supersteps_last_checkpoint(void)
{
    if (checkpoint_is_on())
        supersteps_checkpoint();
    supersteps()->is_partial = true;
}
