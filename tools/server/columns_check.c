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

/* Returns what is wrong with the value, or NULL. */
static const char *fault_of(const TableForm *form, const S2bspColumn *column, bool is_key,
                            int64_t row, VrtType type)
{
    if (type == VRT_STRING)
        return memchr((const char *)column->values + column->offsets[row], 0,
                      (size_t)(column->offsets[row + 1] - column->offsets[row]))
                   ? "has a NUL byte"
                   : NULL;
    if (is_floating((VrtType)column->type)) {
        double number = columns_value(column, row, VRT_DOUBLE).f;
        return isnan(number) ? "is NaN"
               : type == VRT_FLOAT && isinf((float)number) && !isinf(number)
                   ? "is too large for a float"
                   : NULL;
    }
    int64_t whole = columns_value(column, row, VRT_LONG).i;
    if (is_key && form->has_range && (whole < form->low || whole > form->high))
        return "is outside the key's range";
    return holds_exactly(type, whole) ? NULL : "does not fit the column's type";
}

void columns_check(const TableForm *form, const Rows *rows)
{
    int width = (int)strlen(form->types);
    if (rows->width > width || rows->width < width - (int)g_strv_length(form->defaults))
        report_usage("%s has %zu columns, but %d are appended", form->name, strlen(form->types),
                     rows->width);
    for (int c = 0; c < rows->width; c++) {
        const S2bspColumn *column = &rows->columns[c];
        VrtType type = (VrtType)(strchr(TYPE_LETTERS, form->types[c]) - TYPE_LETTERS),
                given = (VrtType)column->type;
        if ((type == VRT_STRING) != (given == VRT_STRING) ||
            (is_floating(given) && !is_floating(type)))
            report_usage("column %s of %s takes %s, not %s", form->columns[c], form->name,
                         a_type_name(type), a_type_name(given));
        for (int64_t row = 0; row < rows->count; row++) {
            const char *fault = fault_of(form, column, c == 0, row, type);
            if (fault)
                vrt_fail(NULL, "column %s of %s: the value in row %" PRId64 " %s", form->columns[c],
                         form->name, row + 1, fault);
        }
    }
}
