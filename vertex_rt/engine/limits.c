#include "vertex_rt/engine/limits.h"

#include "bsp/exchange.h"
#include "vertex_rt/engine/rows.h"
#include "vertex_rt/engine/saving.h"
#include "vertex_rt/engine/supersteps.h"

typedef struct Limits {
    double deadline;
    GArray *partials;
} Limits;

PROGRAM_PART(Limits, limits, .partials = program_array(sizeof(Partial)))

void vrt_is_negated(VrtTable *table, const char *by)
{
    table_of(table)->negated_by = by;
}

void limits_start(void)
{
    limits()->deadline = bsp_now() + engine()->schedule.time_limit;
}

bool limits_exist(void)
{
    return schedule_has_limit(&engine()->schedule);
}

bool limits_time_is_up(void)
{
    return engine()->schedule.time_limit >= 0 && bsp_now() >= limits()->deadline;
}

const char *limits_exceeded(uint64_t supersteps, bool late)
{
    if (engine()->schedule.max_supersteps && supersteps > engine()->schedule.max_supersteps)
        return "--max-supersteps";
    return late ? "--time-limit" : NULL;
}

const GArray *limits_partials(void)
{
    return limits()->partials;
}

void limits_record(Partial partial)
{
    for (guint i = 0; i < limits()->partials->len; i++)
        if (g_str_equal(g_array_index(limits()->partials, Partial, i).table, partial.table))
            return;
    g_array_append_val(limits()->partials, partial);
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
        return table->traits & VRT_TALLY ? KNOWN_LOWER_BOUNDS : KNOWN_PENDING;
    default:
        return table->aggregate ? KNOWN_MEET_BOUNDS : KNOWN_SUBSET;
    }
}

static bool follows_negation(void)
{
    for (guint i = 0; i < limits()->partials->len; i++)
        if (g_array_index(limits()->partials, Partial, i).negated_by)
            return true;
    return false;
}

/* A table may be built on an earlier partial one, so only the first says where it is final. */
static Partial describe(const Derived *derived, const BspVote *vote, const char *flag)
{
    const Table *table = derived->table;
    Partial partial = {table->name, flag, table->negated_by, knowledge_of(table), NAN, NAN};
    if (engine()->loop || follows_negation())
        partial.knowledge = KNOWN_NOTHING;
    else if (partial.knowledge == KNOWN_PENDING)
        partial.figure = vote->sums[SUM_PENDING], partial.total = vote->sums[SUM_TOTAL];
    else if (epoch()->derived->len == 1 && !epoch()->merging && !limits()->partials->len &&
             !vote->sums[SUM_NEGATIVE] && isfinite(vote->least) &&
             table->columns[table->group].type != VRT_STRING &&
             (derived->direction > 0 || derived->growth != VRT_ADDS))
        partial.figure = derived->direction * vote->least + 0.0;
    return partial;
}

void limits_cut_epoch(void *unused, const char *flag)
{
    (void)unused;
    g_autofree BspVote *votes = g_new(BspVote, epoch()->derived->len);
    double waiting = 0;
    for (guint i = 0; i < epoch()->derived->len; i++) {
        votes[i] = measure(epoch()->derived->pdata[i]);
        waiting += votes[i].sums[SUM_WAITING];
    }
    if (waiting > 0)
        supersteps_last_checkpoint();
    for (guint i = 0; waiting > 0 && i < epoch()->derived->len; i++)
        limits_record(describe(epoch()->derived->pdata[i], &votes[i], flag));
    engine()->cuts += waiting > 0;
}
