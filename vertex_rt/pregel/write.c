/* Rows of output stay on the rank that wrote them until they are printed. */
#include "vertex_rt/base/number.h"
#include "vertex_rt/pregel/pregel.h"
#include "vertex_rt/store/merge.h"

PregelField pregel_long_field(int64_t value)
{
    return (PregelField){VRT_LONG, VRT_I(value)};
}

PregelField pregel_double_field(double value)
{
    return (PregelField){VRT_DOUBLE, VRT_F(value)};
}

PregelField pregel_string_field(const char *value)
{
    return (PregelField){VRT_STRING, VRT_S(vrt_c_string(value, NULL))};
}

/* Integers widen to fractions, and nothing else converts. */
static VrtValue converted(const Table *table, const Column *column, PregelField field)
{
    if (field.type == VRT_LONG && is_floating(column->type))
        return VRT_F((double)field.value.i);
    if (is_floating(field.type) != is_floating(column->type) ||
        (field.type == VRT_STRING) != (column->type == VRT_STRING))
        vrt_fail(NULL, "pregel_write() is given %s, but %s needs %s for '%s'",
                 a_type_name(field.type), table->name, a_type_name(column->type), column->name);
    return column->type == VRT_INT ? VRT_I(vrt_int(field.value.i, NULL)) : field.value;
}

void pregel_write_row(PregelOutput output, const PregelField *fields, size_t count)
{
    VrtValue row[MOST_COLUMNS];
    require_phase("pregel_write", PHASE_RUNNING);
    if (!output)
        vrt_fail(NULL, "pregel_write() is given an output that setup() has not made");
    Table *table = worker()->outputs[output->number];
    if (count != (size_t)table->width)
        vrt_fail(NULL, "pregel_write() needs %d value%s for %s, not %zu", table->width,
                 table->width == 1 ? "" : "s", table->name, count);
    for (size_t c = 0; c < count; c++)
        row[c] = converted(table, &table->columns[c], fields[c]);
    if (!worker()->replaying)
        table_merge(table, VRT_ONLY_VERTEX, row);
}
