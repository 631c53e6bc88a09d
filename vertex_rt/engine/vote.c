/* The end of a superstep: changed proxies go to their owners, and the ranks vote. */
#include "vertex_rt/engine/vote.h"

#include "bsp/exchange.h"
#include "vertex_rt/base/progress.h"
#include "vertex_rt/engine/best_first.h"
#include "vertex_rt/engine/fan_out.h"
#include "vertex_rt/engine/goals.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/engine/pairing.h"
#include "vertex_rt/engine/rows.h"
#include "vertex_rt/engine/saving.h"
#include "vertex_rt/engine/spread_hubs.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/cell_scan.h"

enum { LOOK_AHEAD = 16 };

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
    if (table->pending.data) /* which vrt_try_adding() keeps for proxies too */
        ((VrtValue *)table->pending.data)[proxy].i = 0;
    if (epoch()->tracing)
        epoch()->mark = ((uint64_t *)table->marks.data)[proxy];
    mail_row(derived, *space_home(table->space, proxy), proxy, values);
}

static void ship_listed(Derived *derived)
{
    const VrtVertex *proxies = derived->unshipped.data;
    for (size_t at = derived->quick ? mail_best_values(derived) : 0; at < derived->unshipped_count;
         at++) {
        if (at + LOOK_AHEAD < derived->unshipped_count) {
            prefetch_cell(derived->table, proxies[at + LOOK_AHEAD]);
            prefetch(space_home(derived->table->space, proxies[at + LOOK_AHEAD]));
        }
        if (derived->shape.has_strings && at + LOOK_AHEAD / 2 < derived->unshipped_count)
            prefetch(column_load(derived->table->columns, proxies[at + LOOK_AHEAD / 2]).s);
        ship(derived, proxies[at]);
    }
    derived->unshipped_count = 0;
}

/* Where most proxies change, or they are shipped only once, a scan costs less than a list. The
 * cells of a stretch then travel without their addresses. */
static void ship_border(Table *table, int rank)
{
    const Border *border = space_border(table->space, rank);
    for (VrtVertex first = border->first_proxy, count;
         (first = next_cell(table->head.state, first, border->end_proxy)) < border->end_proxy;
         first += count) {
        count = MIN(border->end_proxy - first, VRT_LONGEST_RUN);
        mail_border(table, rank, first, count);
        if (table->width)
            memset((double *)table->columns->values.data + first, 0, count * sizeof(double));
        memset(table->head.state + first, 0, count);
    }
}

/* An epoch without recursion ships once, so it lists nothing and looks at every proxy. */
static void ship_all(Derived *derived)
{
    Table *table = derived->table;
    const Space *space = table->space;
    bool by_border = derived->sums_doubles || (derived->marks && !derived->ledger);
    for (int step = 1; by_border && step < bsp_size(); step++)
        ship_border(table, (bsp_rank() + step) % bsp_size());
    VrtVertex first = by_border ? space->proxy_end : space->own_end, found[VRT_LONGEST_RUN];
    while (bsp_size() > 1 &&
           (first = next_cell(table->head.state, first, space->count)) < space->count) {
        VrtVertex end = first + MIN(space->count - first, VRT_LONGEST_RUN);
        for (uint32_t i = 0, count = list_cells(table->head.state, first, end, found); i < count;
             i++)
            if (!space_owns(space, found[i]))
                ship(derived, found[i]);
        first = end;
    }
}

void rules_merge_batches(void)
{
    for (guint i = 0; i < epoch()->derived->len; i++)
        pairing_merge(epoch()->derived->pdata[i]);
}

static void send_to_mirrors(void)
{
    spread_hubs_flush();
    fan_out_flush();
}

static void ship_rows(void)
{
    fan_out_deliver();
    for (guint i = 0; i < epoch()->derived->len; i++) {
        Derived *derived = epoch()->derived->pdata[i];
        if (derived->table->traits & VRT_CELLS && !derived->table->is_fetched)
            (epoch()->tracks_changes ? ship_listed : ship_all)(derived);
        pairing_ship(derived);
    }
}

void rules_ship(void)
{
    send_to_mirrors();
    ship_rows();
}

void rules_ship_last(void)
{
    send_to_mirrors();
    bsp_drain_lower_levels();
    ship_rows();
}

static size_t rows_waiting(void)
{
    size_t count = agenda()->frontier_count + agenda()->queue.size + tally()->mailed;
    for (guint i = 0; i < epoch()->derived->len; i++) {
        const Derived *derived = epoch()->derived->pdata[i];
        count += derived->runs_in_order ? derived->table->count - derived->ran : 0;
        count += derived->own_pairs.touched_count;
    }
    return count;
}

static void cast(BspVote *vote)
{
    uint64_t active = tally()->runs + tally()->visits, before = tally()->active_before;
    tally()->active_before = active;
    supersteps_barrier(vote, active - before);
}

void rules_count_as_superstep(void)
{
    cast(&(BspVote){0});
}

/* Rows still in flight when the votes are cast are counted by their sender. */
BspVote rules_end_superstep(void)
{
    Account *before = profile_begin("exchanging and waiting", NULL);
    rules_ship_last();
    BspVote vote = {.least = MIN(best_first_least(), tally()->least_mailed)};
    vote.sums[VOTE_WAITING] = (double)rows_waiting();
    vote.sums[VOTE_MAILED] = (double)tally()->mailed;
    vote.sums[VOTE_NEW] = (double)tally()->never_run;
    vote.sums[VOTE_ROWS] = (double)tally()->rows;
    vote.sums[VOTE_RUNS] = (double)tally()->runs;
    vote.sums[VOTE_REPEATED_WORK] = (double)tally()->repeated_work;
    vote.sums[VOTE_WORK] = (double)(engine_work() - tally()->work_before);
    tally()->work_before = engine_work();
    tally()->mailed = tally()->repeated_work = 0;
    tally()->least_mailed = INFINITY;
    vote.sums[VOTE_PAUSED] = saving()->is_pausing;
    goals_vote(&vote);
    cast(&vote);
    if (goals_are_met(&vote))
        vote.sums[VOTE_WAITING] = 0;
    profile_resume(before);
    progress_superstep(epoch()->supersteps + 1, vote.sums[VOTE_WAITING]);
    return vote;
}
