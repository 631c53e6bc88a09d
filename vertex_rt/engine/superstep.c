/* The end of a superstep: changed proxies go to their owners, and the ranks vote. */
#include "vertex_rt/engine/engine.h"

enum { LOOK_AHEAD = 16, TERMS_AT_ONCE = 128 };

/* A proxy keeps the best value that it has shipped, to stop worse ones. A sum starts afresh. */
static void ship(Derived *derived, VrtVertex proxy)
{
    Table *table = derived->table;
    VrtValue values[MOST_COLUMNS];
    values[0].i = 0;
    for (int i = 0; i < table->width; i++)
        values[i] = column_load(&table->columns[i], proxy);
    table->head.state[proxy] = table->aggregate == VRT_SUM ? 0 : ROW_PRESENT;
    if (table->aggregate == VRT_SUM)
        column_store(&table->columns[table->group], proxy, VRT_I(0));
    if (engine.tracing)
        engine.mark = ((uint64_t *)table->marks.data)[proxy];
    mail_row(derived, *space_home(table->space, proxy), proxy, values);
}

static void ship_listed(Derived *derived)
{
    const VrtVertex *proxies = derived->unshipped.data;
    for (size_t at = 0; at < derived->unshipped_count; at++) {
        if (at + LOOK_AHEAD < derived->unshipped_count) {
            prefetch_cell(derived->table, proxies[at + LOOK_AHEAD]);
            prefetch(space_home(derived->table->space, proxies[at + LOOK_AHEAD]));
        }
        ship(derived, proxies[at]);
    }
    derived->unshipped_count = 0;
}

/* Where most proxies change, or they are shipped only once, a scan costs less than a list. */
/* Ships the sums of a run of proxies that have one owner and know its numbers. Returns its end. */
static VrtVertex ship_terms(Table *table, VrtVertex first)
{
    const Home *homes = space_home(table->space, 0);
    VrtValue records[2 * TERMS_AT_ONCE], *to = records, *sums = table->columns->values.data;
    uint8_t *states = table->head.state;
    uint64_t channel = (uint64_t)table->number << 32;
    VrtVertex proxy = first, end = first + MIN(table->space->proxy_end - first, TERMS_AT_ONCE);
    for (int rank = homes[first].rank; proxy < end && homes[proxy].rank == rank; proxy++) {
        to[0].i = (int64_t)(channel | homes[proxy].vertex);
        to[1] = sums[proxy];
        to += 2 * (states[proxy] != 0);
        sums[proxy].i = states[proxy] = 0;
    }
    size_t size = (size_t)(to - records) * sizeof *to;
    if (size)
        memcpy(bsp_reserve(engine.depth, homes[first].rank, size), records, size);
    return proxy;
}

/* An epoch without recursion ships once, so it lists nothing and looks at every proxy. */
static void ship_all(Derived *derived)
{
    Table *table = derived->table;
    const Space *space = table->space;
    VrtVertex proxy = space->own_end;
    while (derived->sums_doubles && proxy < space->proxy_end)
        proxy = ship_terms(table, proxy);
    for (; proxy < space->count; proxy++)
        if (table->head.state[proxy] && !space_owns(space, proxy))
            ship(derived, proxy);
}

void superstep_ship(void)
{
    fan_out_deliver();
    for (guint i = 0; i < engine.derived->len; i++) {
        Derived *derived = engine.derived->pdata[i];
        if (derived->table->traits & VRT_CELLS)
            (engine.tracks_changes ? ship_listed : ship_all)(derived);
    }
}

static size_t rows_waiting(void)
{
    size_t count = engine.frontier_count + engine.queue.size + engine.mailed;
    for (guint i = 0; i < engine.derived->len; i++) {
        const Derived *derived = engine.derived->pdata[i];
        count += derived->runs_in_order ? derived->table->count - derived->ran : 0;
    }
    return count;
}

/* Rows still in flight when the votes are cast are counted by their sender. */
BspVote superstep_end(void)
{
    bsp_drain_lower_levels();
    superstep_ship();
    BspVote vote = {.least = MIN(best_first_least(), engine.least_mailed)};
    vote.sums[VOTE_WAITING] = (double)rows_waiting();
    vote.sums[VOTE_ROWS] = (double)engine.rows;
    vote.sums[VOTE_RUNS] = (double)engine.runs;
    vote.sums[VOTE_REPEATED_WORK] = (double)engine.repeated_work;
    vote.sums[VOTE_WORK] = (double)(engine_work() - engine.work_before);
    engine.work_before = engine_work();
    engine.mailed = engine.repeated_work = 0;
    engine.least_mailed = INFINITY;
    bsp_end_superstep(&vote);
    return vote;
}
