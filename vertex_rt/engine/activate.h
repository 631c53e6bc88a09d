/* The commonest changes of a cell, inline for the loops that make millions of them. */
#ifndef VRT_ENGINE_ACTIVATE_H
#define VRT_ENGINE_ACTIVATE_H

#include "vertex_rt/engine/engine.h"

static inline void mark_for_shipping(Derived *derived, VrtVertex proxy)
{
    uint8_t *state = &derived->table->head.state[proxy];
    if (*state & ROW_QUEUED || !engine.tracks_changes)
        return;
    *state |= ROW_QUEUED;
    array_ensure(&derived->unshipped, derived->unshipped_count + 1);
    ((VrtVertex *)derived->unshipped.data)[derived->unshipped_count++] = proxy;
}

/* A row whose priority has improved is queued again; its older task is skipped when it comes up. */
static inline __attribute__((always_inline)) void activate(Table *table, VrtRow row, uint64_t key,
                                                           bool improved)
{
    uint8_t *state = &table->head.state[row];
    bool waiting = *state & ROW_QUEUED;
    *state |= ROW_QUEUED;
    if (engine.mode != MODE_BSP) {
        if (improved || !waiting)
            queue_push(&engine.queue, (Task){key, row, table->number});
    } else if (!waiting) {
        frontier_add(table, row);
    }
}

/* The caller has written a better value, whose priority has this key, to the cell of a meet. Not
 * while tracing. */
static inline __attribute__((always_inline)) void
engine_cell_improved(Derived *derived, VrtVertex vertex, uint64_t key)
{
    Table *table = derived->table;
    bool is_new = !table->head.state[vertex];
    table->head.state[vertex] |= ROW_PRESENT;
    if (!space_owns(table->space, vertex)) {
        mark_for_shipping(derived, vertex);
    } else if (derived->compute) {
        engine.rows += is_new;
        engine.never_run += is_new;
        activate(table, vertex, key, derived->direction != 0);
    }
}

/* engine_merge() for a table that is `quick`, in the usual case that the value is better. */
static inline __attribute__((always_inline)) bool
engine_try_improve(Derived *derived, VrtVertex vertex, VrtValue value)
{
    Column *column = derived->table->columns;
    VrtValue old = column_load(column, vertex);
    bool lower = derived->table->aggregate == VRT_MIN, floating = column->type == VRT_DOUBLE;
    if (engine.tracing || (floating ? !(lower ? value.f < old.f : value.f > old.f)
                                    : !(lower ? value.i < old.i : value.i > old.i)))
        return false;
    column_store(column, vertex, floating ? VRT_F(value.f + 0.0) : value);
    engine_cell_improved(derived, vertex,
                         key_of(derived->direction * (floating ? value.f : (double)value.i) + 0.0));
    return true;
}

#endif
