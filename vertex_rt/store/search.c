/* Finds rows of a sealed table by their leading columns. */
#include "vertex_rt/store/table.h"

/* The first of `rows` whose stored word is at least `word`, or with `after`, more than it. */
static inline VrtRow bound(const Column *column, VrtSpan rows, uint64_t word, bool after)
{
    VrtRow low = rows.row;
    for (VrtRow count = rows.end - rows.row; count > 0;) {
        VrtRow half = count / 2;
        uint64_t found = (uint64_t)column_load(column, low + half).i;
        low += (after ? found <= word : found < word) ? count - half : 0;
        count = half;
    }
    return low;
}

VrtSpan vrt_rows_with(const VrtTable *head, VrtVertex vertex, int count, const VrtValue *values)
{
    const Table *table = (const Table *)head;
    VrtSpan rows = vrt_rows(head, vertex);
    for (int i = 0; i < count && vrt_any(rows); i++) {
        const Column *column = &table->columns[i];
        int64_t word = column_probe(column, values[i]).i;
        rows.row = bound(column, rows, (uint64_t)word, false);
        if (!vrt_any(rows) || column_load(column, rows.row).i != word)
            rows.end = rows.row;
        else if (rows.row + 1 == rows.end || column_load(column, rows.row + 1).i != word)
            rows.end = rows.row + 1;
        else
            rows.end = bound(column, rows, (uint64_t)word, true);
    }
    return rows;
}
