/* What follows from a changed row. The commonest changes of a cell are inline, for the loops that
 * make millions of them. */
#ifndef VRT_ENGINE_ACTIVATE_H
#define VRT_ENGINE_ACTIVATE_H

#include "vertex_rt/engine/rows.h"

/* Merges a row into an own vertex or a proxy's cell, and schedules what that changes. */
void engine_merge(Derived *derived, VrtVertex vertex, const VrtValue *values);

/* Schedules the rows that a recursive table was given as input. */
void engine_activate_input(Derived *derived);

/* Schedules a row as if it were new, if it exists. */
void engine_activate_row(Derived *derived, VrtRow row);

/* Likewise for a sum of which only `increment` has yet to be passed on. */
void engine_activate_increment(Derived *derived, VrtRow row, VrtValue increment);

/* Adds a new pair to an own vertex, and schedules it. */
void engine_add_pair(Derived *derived, VrtVertex vertex, VrtVertex partner);

static inline void mark_for_shipping(Derived *derived, VrtVertex proxy)
{
    uint8_t *state = &derived->table->head.state[proxy];
    if (*state & ROW_QUEUED || !epoch()->tracks_changes)
        return;
    *state |= ROW_QUEUED;
    array_ensure(&derived->unshipped, derived->unshipped_count + 1);
    ((VrtVertex *)derived->unshipped.data)[derived->unshipped_count++] = proxy;
}

/* A row whose priority has improved is queued again; its older task is skipped when it comes up. */
static inline __attribute__((always_inline)) void activate(Table *table, VrtRow row, uint64_t key,
                                                           bool improved)
{
    Engine *own = engine(); /* read before a store of a byte, which could change any pointer */
    uint8_t *state = &table->head.state[row];
    bool waiting = *state & ROW_QUEUED;
    *state |= ROW_PRESENT | ROW_QUEUED;
    if (own->epoch.mode != MODE_BSP) {
        if (improved || !waiting)
            queue_push(&own->agenda.queue, (Task){key, row, table->number});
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
    bool is_new = !table->head.state[vertex], is_own = space_owns(table->space, vertex);
    if (is_own && derived->compute) {
        tally()->rows += is_new;
        tally()->never_run += is_new;
        activate(table, vertex, key, derived->direction != 0);
        return;
    }
    table->head.state[vertex] |= ROW_PRESENT;
    if (!is_own)
        mark_for_shipping(derived, vertex);
}

/* engine_merge() for a table that is `quick`, in the usual case that the value is better. */
static inline __attribute__((always_inline)) bool
engine_try_improve(Derived *derived, VrtVertex vertex, VrtValue value)
{
    Column *column = derived->table->columns;
    VrtValue old = column_load(column, vertex);
    bool lower = derived->table->aggregate == VRT_MIN, floating = column->type == VRT_DOUBLE;
    if (epoch()->tracing || (floating ? !(lower ? value.f < old.f : value.f > old.f)
                                      : !(lower ? value.i < old.i : value.i > old.i)))
        return false;
    column_store(column, vertex, floating ? VRT_F(value.f + 0.0) : value);
    engine_cell_improved(derived, vertex,
                         key_of(derived->direction * (floating ? value.f : (double)value.i) + 0.0));
    return true;
}

/* engine_merge() for a table that `marks` vertices. */
static inline __attribute__((always_inline)) bool engine_try_mark(Derived *derived,
                                                                  VrtVertex vertex)
{
    if (epoch()->tracing || epoch()->sounding)
        return false;
    if (!vrt_has(&derived->table->head, vertex))
        engine_cell_improved(derived, vertex, key_of(-INFINITY));
    return true;
}

/* engine_merge() for a table that `counts`, in the usual case of a term above 0 that fits. A
 * tally's compute() gets the total, so no increment is kept. */
static inline __attribute__((always_inline)) bool engine_try_count(Derived *derived,
                                                                   VrtVertex vertex, int64_t term)
{
    Table *table = derived->table;
    int64_t *total = (int64_t *)table->columns->values.data + vertex;
    if (term <= 0 || *total > INT64_MAX - term || epoch()->sounding)
        return false;
    *total += term;
    engine_cell_improved(derived, vertex, 0);
    return true;
}

/* Whether the table is a recursive $sum of doubles whose rows need no priority. */
static inline bool adds_in_supersteps(const Derived *derived)
{
    return derived->sums_doubles && derived->compute && epoch()->sums &&
           epoch()->mode == MODE_BSP && !derived->table->space->has_stray_ids;
}

/* Around a stretch in which rows run: lets the rules add to the waiting rows of such a table. */
static inline void allow_adding(Derived *derived, bool is_allowed)
{
    Table *table = derived->table;
    is_allowed = is_allowed && adds_in_supersteps(derived);
    if (derived->sums_doubles) {
        table->pending.mirror = is_allowed ? &table->head.increments : NULL;
        table->head.increments = is_allowed ? table->pending.data : NULL;
    }
}

/* engine_merge() for such a table, in the usual case that the sum stays finite. */
static inline __attribute__((always_inline)) bool engine_try_add(Derived *derived, VrtVertex vertex,
                                                                 double term)
{
    Table *table = derived->table;
    double *sum = (double *)table->columns->values.data + vertex;
    uint8_t state = table->head.state[vertex];
    if (!isfinite(*sum + term))
        return false;
    *sum += term;
    table->head.state[vertex] |= ROW_PRESENT;
    if (!space_owns(table->space, vertex)) {
        mark_for_shipping(derived, vertex);
        return true;
    }
    double pending = ((double *)table->pending.data)[vertex] += term;
    tally()->rows += !state;
    tally()->never_run += !state;
    if (!(state & ROW_QUEUED) && (!state || pending != 0)) {
        table->head.state[vertex] |= ROW_QUEUED;
        frontier_add(table, vertex);
    }
    return true;
}

#endif
