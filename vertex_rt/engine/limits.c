#include "vertex_rt/engine/limits.h"

#include "vertex_rt/engine/saving.h"

static _Thread_local double deadline;
static _Thread_local GArray *partials;

void vrt_is_negated(VrtTable *table, const char *by)
{
    table_of(table)->negated_by = by;
}

void limits_start(void)
{
    deadline = bsp_now() + engine.schedule.time_limit;
    partials = g_array_new(FALSE, FALSE, sizeof(Partial));
}

bool limits_exist(void)
{
    return engine.schedule.max_supersteps || engine.schedule.time_limit >= 0;
}

bool limits_time_is_up(void)
{
    return engine.schedule.time_limit >= 0 && bsp_now() >= deadline;
}

const char *limits_exceeded(uint64_t supersteps, bool late)
{
    if (engine.schedule.max_supersteps && supersteps > engine.schedule.max_supersteps)
        return "--max-supersteps";
    return late ? "--time-limit" : NULL;
}

const GArray *limits_partials(void)
{
    return partials;
}

void limits_record(Partial partial)
{
    for (guint i = 0; i < partials->len; i++)
        if (g_str_equal(g_array_index(partials, Partial, i).table, partial.table))
            return;
    g_array_append_val(partials, partial);
}

/* ---- A recursive epoch ---- */

enum { SUM_WAITING, SUM_NEGATIVE, SUM_PENDING, SUM_TOTAL };

static bool has_negative_number(const Table *table)
{
    for (const Column *column = table->columns; column < table->columns + table->width; column++)
        for (VrtRow row = 0; !column->space && column->type != VRT_STRING && row < table->count;
             row++)
            if (as_double(column_load(column, row), column->type) < 0)
                return true;
    return false;
}

/* Collective: the vote's `least` is the best priority that waits. */
static BspVote measure(const Derived *derived)
{
    const Table *table = derived->table;
    const Column *column = table->aggregate ? &table->columns[table->group] : NULL;
    BspVote vote = {.least = INFINITY};
    for (VrtRow row = 0, end = table_row_bound(table); row < end; row++) {
        if (!table->head.state[row] || !space_owns(table->space, table_vertex(table, row)))
            continue;
        if (derived->runs_in_order ? row >= derived->ran : table->head.state[row] & ROW_QUEUED) {
            vote.sums[SUM_WAITING]++;
            vote.least = fmin(vote.least,
                              column ? priority_of(derived, column_load(column, row)) : -INFINITY);
        }
        if (table->aggregate == VRT_SUM && column) {
            vote.sums[SUM_PENDING] +=
                fabs(as_double(((VrtValue *)table->pending.data)[row], column->type));
            vote.sums[SUM_TOTAL] += fabs(as_double(column_load(column, row), column->type));
        }
    }
    vote.sums[SUM_NEGATIVE] = derived->scanned && has_negative_number(derived->scanned);
    bsp_end_superstep(&vote);
    return vote;
}

static Knowledge knowledge_of(const Table *table)
{
    switch (table->aggregate) {
    case VRT_MIN:
        return KNOWN_UPPER_BOUNDS;
    case VRT_MAX:
        return KNOWN_LOWER_BOUNDS;
    case VRT_SUM:
        return KNOWN_PENDING;
    default:
        return table->aggregate ? KNOWN_MEET_BOUNDS : KNOWN_SUBSET;
    }
}

static bool follows_negation(void)
{
    for (guint i = 0; i < partials->len; i++)
        if (g_array_index(partials, Partial, i).negated_by)
            return true;
    return false;
}

/* A table may be built on an earlier partial one, so only the first says where it is final. */
static Partial describe(const Derived *derived, const BspVote *vote, const char *flag)
{
    const Table *table = derived->table;
    Partial partial = {table->name, flag, table->negated_by, knowledge_of(table), NAN, NAN};
    if (engine.in_loop || follows_negation())
        partial.knowledge = KNOWN_NOTHING;
    else if (table->aggregate == VRT_SUM)
        partial.figure = vote->sums[SUM_PENDING], partial.total = vote->sums[SUM_TOTAL];
    else if (engine.derived->len == 1 && !engine.merging && !partials->len &&
             !vote->sums[SUM_NEGATIVE] && isfinite(vote->least) &&
             (derived->direction > 0 || derived->growth != VRT_ADDS))
        partial.figure = derived->direction * vote->least + 0.0;
    return partial;
}

bool limits_cut_epoch(void)
{
    const char *flag =
        limits_exceeded(engine.supersteps + (uint64_t)engine.depth + 1, engine.is_late);
    if (!flag)
        return false;
    g_autofree BspVote *votes = g_new(BspVote, engine.derived->len);
    double waiting = 0;
    for (guint i = 0; i < engine.derived->len; i++) {
        votes[i] = measure(engine.derived->pdata[i]);
        waiting += votes[i].sums[SUM_WAITING];
    }
    if (waiting > 0)
        saving_take_last();
    for (guint i = 0; waiting > 0 && i < engine.derived->len; i++)
        limits_record(describe(engine.derived->pdata[i], &votes[i], flag));
    engine.cuts += waiting > 0;
    return true;
}
