/* Mattern's four-counter method. An idle rank joins a wave: a non-blocking sum of the packets sent
 * and received. One wave with equal sums proves nothing, since ranks count at different moments.
 * If the next wave confirms the same sums, no rank received anything between its two counts, so
 * all were idle when the first wave ended, with nothing in flight. */
#include "bsp/quiescence.h"

#include "bsp/exchange.h"
#include "bsp/internal.h"
#include "bsp/world.h"

enum { SENT, RECEIVED };

static void join_wave(void)
{
    bsp_packet_counts(bsp_self.wave.counts);
    bsp_join_reduction(bsp_self.wave.counts, 2, BSP_SUM);
    bsp_self.wave.running = true;
}

static bool wave_confirms(void)
{
    bool balanced = bsp_self.wave.counts[SENT] == bsp_self.wave.counts[RECEIVED];
    bool confirmed = balanced && bsp_self.wave.counts[SENT] == bsp_self.wave.balanced_at;
    bsp_self.wave.balanced_at = balanced && !confirmed ? bsp_self.wave.counts[SENT] : -1;
    bsp_self.wave.running = false;
    return confirmed;
}

static int64_t packets_received(void)
{
    int64_t counts[2];
    bsp_packet_counts(counts);
    return counts[RECEIVED];
}

bool bsp_await_quiescence(void)
{
    int64_t received = packets_received();
    for (unsigned turns = 0; bsp_size() > 1; bsp_pause(&turns)) {
        bool flushed = bsp_flush();
        bsp_poll();
        if (packets_received() != received)
            return false;
        if (!bsp_self.wave.running && flushed)
            join_wave();
        if (bsp_self.wave.running && bsp_reduction_done(bsp_self.wave.counts, 2) && wave_confirms())
            break;
    }
    bsp_next_superstep();
    return true;
}
