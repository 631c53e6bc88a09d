/* Where the group is the vertex and k is small, each vertex has a chain of its rows from worst to
 * best, and most candidates lose against the first. Any other table is cut back whenever it has
 * doubled. */
#include "vertex_rt/store/best_rows.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/value.h"
#include "vertex_rt/store/merge.h"

#include <math.h>

enum { LONGEST_CHAIN = 64, FEWEST_ROWS_TO_CUT = 1 << 16 };

typedef struct {
    VrtRow worst;
    uint32_t length;
} Chain;

typedef struct BestRows {
    int column; /* of the limit, after the key */
    int64_t limit;
    Array chains; /* per vertex */
    Array better; /* of VrtRow, per row */
    size_t next_cut;
} BestRows;

void vrt_keep_best(VrtTable *head, int column, int64_t limit)
{
    Table *table = table_of(head);
    table->best = PROGRAM_NEW(BestRows, column - table->keyed, limit, {.width = sizeof(Chain)},
                              {.width = sizeof(VrtRow)}, FEWEST_ROWS_TO_CUT);
}

void best_rows_clear(Table *table)
{
    space_detach(table->space, &table->best->chains);
    array_release(&table->best->better);
    table->best->next_cut = FEWEST_ROWS_TO_CUT;
}

static inline int compare_with_row(const Table *table, const VrtValue *values, VrtRow row)
{
    int order = 0;
    for (int i = 1; !order && i < table->width; i++) {
        const Column *column = &table->columns[i];
        order = compare_values(column->type == VRT_FLOAT ? VRT_F((float)values[i].f) : values[i],
                               column_value(column, row), column->type);
    }
    return order;
}

/* A full chain gives up its worst row for the new one. */
static __attribute__((noinline)) void add_to_chain(Table *table, VrtVertex vertex,
                                                   const VrtValue *values)
{
    BestRows *best = table->best;
    VrtValue stored[MOST_COLUMNS];
    table_stored_row(table, values, stored);
    array_ensure(&best->better, (size_t)table->count + 1);
    Chain *chain = (Chain *)best->chains.data + vertex;
    VrtRow *better = best->better.data, *link = &chain->worst, row = chain->worst;
    int order = -1;
    for (uint32_t passed = 0;
         passed < chain->length && (order = compare_with_row(table, values, *link)) < 0; passed++)
        link = &better[*link];
    if (order == 0)
        return;
    if (chain->length < best->limit) {
        row = table_append(table, vertex, stored);
        chain->length++;
    } else {
        for (int i = 0; i < table->width; i++)
            column_store(&table->columns[i], row, stored[i]);
        if (link == &better[row])
            return;
        chain->worst = better[row];
    }
    better[row] = *link;
    *link = row;
}

/* A NaN goes on, to be refused. */
static inline bool loses_at_once(const Table *table, const Chain *chain, const VrtValue *values)
{
    if (chain->length < table->best->limit)
        return false;
    for (int i = 1; i < table->width; i++)
        if (is_floating(table->columns[i].type) && isnan(values[i].f))
            return false;
    return compare_with_row(table, values, chain->worst) >= 0;
}

static __attribute__((noinline)) void append_and_cut(Table *table, VrtVertex vertex,
                                                     const VrtValue *values)
{
    BestRows *best = table->best;
    VrtValue stored[MOST_COLUMNS];
    table_stored_row(table, values, stored);
    table_append(table, vertex, stored);
    if (table->count < best->next_cut)
        return;
    rank_drop_losers(table, best->column);
    best->next_cut = MAX(2 * (size_t)table->count, FEWEST_ROWS_TO_CUT);
}

void best_rows_offer(Table *table, VrtVertex vertex, const VrtValue *values)
{
    BestRows *best = table->best;
    if (best->column > 0 || best->limit > LONGEST_CHAIN || best->limit < 1) {
        append_and_cut(table, vertex, values);
        return;
    }
    if (!best->chains.data)
        space_attach(table->space, &best->chains);
    if (!loses_at_once(table, (Chain *)best->chains.data + vertex, values))
        add_to_chain(table, vertex, values);
}
