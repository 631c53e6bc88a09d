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

/* Applies the aggregate to a row and another of its group. */
void table_combine(Table *table, VrtRow row, const VrtValue *values);

/* Stops the run if `id` is outside the table's range. `where` is the place to blame. */
void table_check_key(const Table *table, VrtValue id, const char *where);

/* `a + b` in the type of the table's $sum. */
VrtValue table_add(const Table *table, VrtValue a, VrtValue b);

/* Stops the run if cells that were written directly have a key out of range, or a NaN as a $sum. */
void table_check_rows(const Table *table);

/* A row's values without its key, in stored form. A NaN stops the run. */
void table_stored_row(const Table *table, const VrtValue *values, VrtValue *stored);

#endif
