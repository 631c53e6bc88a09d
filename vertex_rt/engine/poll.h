/* What a rank does now and then within a superstep. */
#ifndef VRT_ENGINE_POLL_H
#define VRT_ENGINE_POLL_H

#include "bsp/exchange.h"
#include "vertex_rt/base/progress.h"
#include "vertex_rt/engine/state.h"

enum { WORK_BETWEEN_POLLS = 2048 };

/* Lets other ranks' messages in now and then, so that their senders need not wait. */
static inline void engine_poll(void)
{
    if (engine_work() >= tally()->next_poll) {
        bsp_poll();
        progress_tick();
        tally()->next_poll = engine_work() + WORK_BETWEEN_POLLS;
    }
}

#endif
