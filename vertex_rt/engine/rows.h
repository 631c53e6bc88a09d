/* A row of the running epoch: its priority, its cost, and its way from waiting to running. */
#ifndef VRT_ENGINE_ROWS_H
#define VRT_ENGINE_ROWS_H

#include "vertex_rt/engine/state.h"

#include <math.h>

static inline double as_double(VrtValue value, VrtType type)
{
    return is_floating(type) ? value.f : (double)value.i;
}

/* A string's first bytes as a number, which never contradicts the order of the strings. */
static inline double start_of_string(VrtString text)
{
    uint64_t start = 0;
    if (text)
        memcpy(&start, text->bytes, MIN(text->length, sizeof start));
    return (double)GUINT64_FROM_BE(start);
}

/* Lower priorities run first. A table without an order runs ahead of all others. */
static inline double priority_of(const Derived *derived, VrtValue value)
{
    const Table *table = derived->table;
    if (derived->direction == 0)
        return -INFINITY;
    VrtType type = table->columns[table->group].type;
    return derived->direction *
               (type == VRT_STRING ? start_of_string(value.s) : as_double(value, type)) +
           0.0;
}

/* About how many messages running the row takes. */
static inline double row_cost(const Derived *derived, VrtRow row)
{
    if (!derived->scanned)
        return 1;
    return 1 +
           (double)vrt_count(vrt_rows(&derived->scanned->head, table_vertex(derived->table, row)));
}

static inline uint64_t key_of(double priority)
{
    return ordered_word(VRT_F(priority), true);
}

static inline void frontier_add(const Table *table, VrtRow row)
{
    array_ensure(&agenda()->frontier, agenda()->frontier_count + 1);
    ((Task *)agenda()->frontier.data)[agenda()->frontier_count++] = (Task){0, row, table->number};
}

static inline void prefetch_cell(const Table *table, VrtVertex vertex)
{
    array_prefetch(&table->state, vertex);
    if (table->width)
        array_prefetch(&table->columns[0].values, vertex);
}

/* Marks a waiting row as run, and returns the value for its compute(). */
static inline VrtValue engine_claim(Derived *derived, VrtRow row)
{
    Table *table = derived->table;
    tally()->never_run -= !(table->head.state[row] & ROW_RAN);
    tally()->runs++;
    table->head.state[row] = ROW_PRESENT | ROW_RAN;
    if (table->aggregate != VRT_SUM)
        return table->aggregate ? column_load(&table->columns[table->group], row) : VRT_I(0);
    VrtValue *pending = (VrtValue *)table->pending.data + row, increment = *pending;
    pending->i = 0;
    return table->traits & VRT_TALLY ? column_load(&table->columns[table->group], row) : increment;
}

#endif
