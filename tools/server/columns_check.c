#include "tools/server/columns_check.h"

#include "vertex_rt/base/number.h"
#include "vertex_rt/base/report.h"
#include "vertex_rt/session/columns.h"

#include <inttypes.h>
#include <math.h>

static bool holds_exactly(VrtType type, int64_t whole)
{
    double number = type == VRT_FLOAT ? (float)whole : (double)whole;
    return type == VRT_INT ? whole == (int32_t)whole
                           : type == VRT_LONG || (number < 0x1p63 && (int64_t)number == whole);
}

/* Returns what is wrong with the value, or NULL. `bounds` is NULL unless it is a key with a range.
 */
static const char *fault_of(const S2bspColumn *column, int64_t row, VrtType type,
                            const TableForm *bounds)
{
    if (type == VRT_STRING)
        return memchr((const char *)column->values + column->offsets[row], 0,
                      (size_t)(column->offsets[row + 1] - column->offsets[row]))
                   ? "has a NUL byte"
                   : NULL;
    bool is_real = is_floating((VrtType)column->type);
    VrtValue value;
    columns_read(column, (Stretch){(size_t)row, 1, 1}, is_real ? VRT_DOUBLE : VRT_LONG, &value, 1);
    const char *fault = is_real                        ? number_from_double(value.f, type, &value)
                        : holds_exactly(type, value.i) ? NULL
                                                       : "does not fit the column's type";
    return !fault && bounds && (value.i < bounds->low || value.i > bounds->high)
               ? "is outside the key's range"
               : fault;
}

/* Most columns are right by their type, or by one quick pass. */
static bool is_plainly_right(const S2bspColumn *column, int64_t rows, VrtType type)
{
    bool has_nan = false;
    if (column->type == S2BSP_STRING)
        return !memchr(column->values, 0, (size_t)column->offsets[rows]);
    if (column->type != S2BSP_DOUBLE || type != VRT_DOUBLE)
        return column->type == S2BSP_INT ? type != VRT_FLOAT
                                         : column->type == S2BSP_LONG && type == VRT_LONG;
    for (int64_t row = 0; row < rows; row++)
        has_nan |= isnan(((const double *)column->values)[row]) != 0;
    return !has_nan;
}

void columns_check(const TableForm *form, const Rows *rows, bool has_names, bool both_ways)
{
    int width = (int)strlen(form->types);
    if (rows->width > width || rows->width < width - (int)g_strv_length(form->defaults))
        report_usage("%s has %zu columns, but %d are appended", form->name, strlen(form->types),
                     rows->width);
    if (both_ways && (rows->width < 2 || form->types[0] != form->types[1]))
        report_usage("--undirected needs two columns of one type at the start of %s", form->name);
    for (int c = 0; c < rows->width && rows->count; c++) {
        const S2bspColumn *column = &rows->columns[c];
        const TableForm *bounds = c <= both_ways && form->has_range ? form : NULL;
        VrtType type = form->ids >> c & 1
                           ? has_names ? VRT_STRING : VRT_LONG
                           : (VrtType)(strchr(TYPE_LETTERS, form->types[c]) - TYPE_LETTERS);
        if (form->ids >> c & 1 && has_names && column->type <= S2BSP_LONG)
            continue; /* among names, an integer is one too, as in a file */
        if ((type == VRT_STRING) != (column->type == S2BSP_STRING))
            report_usage("column %s of %s takes %s, not %s", form->columns[c], form->name,
                         a_type_name(type), a_type_name((VrtType)column->type));
        if (!bounds && is_plainly_right(column, rows->count, type))
            continue;
        for (int64_t row = 0; row < rows->count; row++) {
            const char *fault = fault_of(column, row, type, bounds);
            if (fault)
                vrt_fail(NULL, "column %s of %s: the value in row %" PRId64 " %s", form->columns[c],
                         form->name, row + 1, fault);
        }
    }
}
