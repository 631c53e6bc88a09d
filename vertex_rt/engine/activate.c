/* What follows from a changed row: a proxy's waits to be shipped, an own one waits to run. */
#include "vertex_rt/engine/activate.h"

#include "vertex_rt/engine/divergence.h"
#include "vertex_rt/engine/sounding.h"
#include "vertex_rt/store/merge.h"
#include "vertex_rt/store/pairs.h"

/* Increments that are large for the messages they take run first, by powers of two. */
static inline double sum_priority(VrtValue pending, VrtType type, double cost)
{
    return -(double)((uint64_t)VRT_F(as_double(pending, type) / cost).i >> 52 & 0x7ff);
}

/* A new row runs once however small it is, so that the rows that follow from it exist too. */
static __attribute__((noinline)) void add_increment(const Derived *derived, VrtRow row,
                                                    VrtValue increment, bool is_new)
{
    Table *table = derived->table;
    double cost = epoch()->mode == MODE_BSP ? 1 : row_cost(derived, row);
    const Column *column = &table->columns[table->group];
    VrtValue *pending = (VrtValue *)table->pending.data + row;
    double before = sum_priority(*pending, column->type, cost);
    if (!isfinite(as_double(column_load(column, row), column->type)) && epoch()->sums)
        divergence_fail(table);
    if (is_floating(column->type))
        pending->f += increment.f;
    else
        pending->i = vrt_add(pending->i, increment.i, table->where);
    double priority = sum_priority(*pending, column->type, cost);
    if (is_new || as_double(*pending, column->type) != 0)
        activate(table, row, key_of(is_new ? -INFINITY : priority), priority < before);
}

static inline void schedule_row(Derived *derived, VrtRow row, const VrtValue *values, bool is_new)
{
    Table *table = derived->table;
    tally()->rows += is_new;
    if (derived->runs_in_order)
        return;
    tally()->never_run += is_new;
    if (table->aggregate == VRT_SUM)
        add_increment(derived, row, values[table->group], is_new);
    else
        activate(table, row,
                 key_of(derived->direction != 0 ? priority_of(derived, values[table->group])
                                                : -INFINITY),
                 derived->direction != 0);
}

void engine_merge(Derived *derived, VrtVertex vertex, const VrtValue *values)
{
    Table *table = derived->table;
    if (derived->quick && engine_try_improve(derived, vertex, *values))
        return;
    if (epoch()->sounding) {
        sounding_note(epoch()->sounding, table->space, vertex);
        return;
    }
    epoch()->sent_negative |= derived->sums_doubles && values->f < 0;
    if (adds_in_supersteps(derived) && engine_try_add(derived, vertex, values->f))
        return;
    Merge merge = table_merge(table, vertex, values);
    if (merge.effect == MERGE_NOTHING)
        return;
    bool own = space_owns(table->space, vertex);
    if (merge.effect == MERGE_IMPROVED && epoch()->tracing)
        divergence_note_improvement(derived, merge.row, own);
    if (!own)
        mark_for_shipping(derived, vertex);
    else if (derived->compute &&
             !(merge.effect == MERGE_WITNESS && table->traits & VRT_IDLE_WITNESS))
        schedule_row(derived, merge.row, values, merge.effect == MERGE_ADDED);
}

void engine_activate_row(Derived *derived, VrtRow row)
{
    const Table *table = derived->table;
    VrtValue values[MOST_COLUMNS];
    if (!table->head.state[row])
        return;
    if (table->aggregate)
        values[table->group] = column_load(&table->columns[table->group], row);
    schedule_row(derived, row, values, true);
}

void engine_activate_increment(Derived *derived, VrtRow row, VrtValue increment)
{
    VrtValue values[MOST_COLUMNS];
    values[derived->table->group] = increment;
    schedule_row(derived, row, values, true);
}

void engine_activate_input(Derived *derived)
{
    for (VrtRow row = 0, end = table_row_bound(derived->table);
         derived->has_input && derived->compute && row < end; row++)
        engine_activate_row(derived, row);
}

void engine_add_pair(Derived *derived, VrtVertex vertex, VrtVertex partner)
{
    Table *table = derived->table;
    if (table->space->has_stray_ids)
        table_check_key(table, table->space->head.ids[vertex], table->where);
    VrtRow row = pairs_link(table, vertex, partner);
    if (derived->compute)
        schedule_row(derived, row, &VRT_I(partner), true);
}
