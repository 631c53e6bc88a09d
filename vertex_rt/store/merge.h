/* Merging a row into a table: dropping duplicates, and applying the aggregate. */
#ifndef VRT_STORE_MERGE_H
#define VRT_STORE_MERGE_H

#include "vertex_rt/store/table.h"

typedef enum { MERGE_NOTHING, MERGE_ADDED, MERGE_IMPROVED, MERGE_WITNESS } MergeEffect;

typedef struct {
    MergeEffect effect;
    VrtRow row;
} Merge;

/* `values` is the row without its key. Only a table of cells takes a proxy for `vertex`. */
Merge table_merge(Table *table, VrtVertex vertex, const VrtValue *values);

/* A shorter way for the commonest case: a cell of a $min or $max without a witness gets a better
 * number. Returns MERGE_NOTHING in any other case, which table_merge() must then decide. */
static inline MergeEffect table_improve_cell(Table *table, VrtVertex vertex, VrtValue value)
{
    Column *column = table->columns;
    VrtValue old = column_load(column, vertex);
    bool lower = table->aggregate == VRT_MIN;
    if (column->type == VRT_DOUBLE ? !(lower ? value.f < old.f : value.f > old.f)
                                   : !(lower ? value.i < old.i : value.i > old.i))
        return MERGE_NOTHING;
    column_store(column, vertex, column->type == VRT_DOUBLE ? VRT_F(value.f + 0.0) : value);
    uint8_t state = table->head.state[vertex];
    table->head.state[vertex] = state | ROW_PRESENT;
    return state ? MERGE_IMPROVED : MERGE_ADDED;
}

/* For such a table: whether the value is sure to change nothing. */
static inline bool table_cell_is_as_good(const Table *table, VrtVertex vertex, VrtValue value)
{
    VrtValue old = column_load(table->columns, vertex);
    bool lower = table->aggregate == VRT_MIN;
    return (table->columns->type == VRT_DOUBLE ? (lower ? old.f <= value.f : old.f >= value.f)
                                               : (lower ? old.i <= value.i : old.i >= value.i)) &&
           table->head.state[vertex];
}

static inline bool table_suits_improve_cell(const Table *table)
{
    return table->traits & VRT_CELLS && table->width == 1 &&
           (table->aggregate == VRT_MIN || table->aggregate == VRT_MAX) &&
           table->columns->type != VRT_FLOAT && table->columns->type != VRT_STRING;
}

/* Stops the run if `id` is outside the table's range. `where` is the place to blame. */
void table_check_key(const Table *table, VrtValue id, const char *where);

/* `a + b` in the type of the table's $sum. */
VrtValue table_add(const Table *table, VrtValue a, VrtValue b);

/* Stops the run if cells that were written directly have a key out of range, or a NaN as a $sum. */
void table_check_rows(const Table *table);

#endif
