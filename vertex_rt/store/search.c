/* Finds rows of a sealed table by their leading columns. */
#include "vertex_rt/store/table.h"

#include <float.h>
#include <math.h>

enum { WORTH_SEARCHING = 4 }; /* rows */

/* A comparison of floats rounds its other side, by less than this share. */
static const double float_rounding = 2e-7;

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
    VrtSpan rows = vrt_round_rows(head, vertex);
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

static VrtSpan rows_between(const Column *column, VrtSpan rows, VrtValue first, VrtValue last)
{
    rows.row = bound(column, rows, (uint64_t)first.i, false);
    VrtRow near = MIN(rows.end - rows.row, WORTH_SEARCHING);
    if (near && (uint64_t)column_load(column, rows.row + near - 1).i > (uint64_t)last.i)
        rows.end = rows.row + near - 1;
    rows.end = bound(column, rows, (uint64_t)last.i, true);
    return rows;
}

static VrtValue loosened(double bound, double direction)
{
    return VRT_F(isfinite(bound) ? bound + direction * (fabs(bound) * float_rounding + FLT_MIN)
                                 : bound);
}

/* Rows are sorted by their bits, so the negative ones come last; if floating, in descending order.
 * A range on both sides of 0 is one stretch only where the rows are all on one side. */
VrtSpan vrt_rows_in(const VrtTable *table, VrtSpan rows, int position, const VrtRange *range)
{
    const Column *column = table_column((const Table *)table, position);
    bool floats = is_floating(column->type);
    VrtValue low = floats ? loosened(range->least, -1) : VRT_I(range->low);
    VrtValue high = floats ? loosened(range->most, 1) : VRT_I(range->high);
    if (range->failed || vrt_count(rows) <= WORTH_SEARCHING)
        return rows;
    if (floats ? low.f > high.f : low.i > high.i)
        return (VrtSpan){0, 0};
    if (column->space)
        return low.i < high.i ? rows
                              : rows_between(column, rows, column_probe(column, low),
                                             column_probe(column, low));
    if (low.i >= 0 || high.i < 0)
        return floats && high.i < 0 ? rows_between(column, rows, high, low)
                                    : rows_between(column, rows, low, high);
    if (column_load(column, rows.end - 1).i >= 0)
        return rows_between(column, rows, VRT_I(0), high);
    if (column_load(column, rows.row).i < 0)
        return floats ? rows_between(column, rows, VRT_F(-0.0), low)
                      : rows_between(column, rows, low, VRT_I(-1));
    return rows;
}
