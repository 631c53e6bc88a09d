#include "vertex_rt/session/columns.h"

_Static_assert((int)S2BSP_INT == (int)VRT_INT && (int)S2BSP_STRING == (int)VRT_STRING,
               "the types are numbered alike");

VrtValue columns_value(const S2bspColumn *column, int64_t row, VrtType type)
{
    const void *values = column->values;
    if (column->type == S2BSP_STRING)
        return VRT_S(vrt_string((const char *)values + column->offsets[row],
                                (size_t)(column->offsets[row + 1] - column->offsets[row])));
    int64_t whole = column->type == S2BSP_INT    ? ((const int32_t *)values)[row]
                    : column->type == S2BSP_LONG ? ((const int64_t *)values)[row]
                                                 : 0;
    if (!is_floating(type))
        return VRT_I(whole);
    double number = column->type == S2BSP_FLOAT    ? ((const float *)values)[row]
                    : column->type == S2BSP_DOUBLE ? ((const double *)values)[row]
                                                   : (double)whole;
    return VRT_F((type == VRT_FLOAT ? (float)number : number) + 0.0);
}

static VrtValue value_at(const Result *result, size_t row, int column)
{
    return result->rows[row * result->stride + (size_t)column];
}

static void add_numbers(Message *message, const Result *result, int column, VrtType type)
{
    size_t width = type_width((S2bspType)type);
    Column numbers = {
        .type = type,
        .values = {.data = message_add_room(message, result->count * width), .width = width}};
    for (size_t row = 0; numbers.values.data && row < result->count; row++)
        column_store(&numbers, row, value_at(result, row, column));
    message_add_room(message, 0);
}

static void add_strings(Message *message, const Result *result, int column)
{
    size_t size = 0;
    for (size_t row = 0; row < result->count; row++)
        size += value_at(result, row, column).s->length;
    char *bytes = message_add_room(message, size);
    for (size_t row = 0; bytes && row < result->count; row++)
        bytes = mempcpy(bytes, value_at(result, row, column).s->bytes,
                        value_at(result, row, column).s->length);
    int64_t *offsets = message_add_room(message, (result->count + 1) * sizeof *offsets);
    for (size_t row = 0; offsets && row <= result->count; row++)
        offsets[row] =
            row ? offsets[row - 1] + (int64_t)value_at(result, row - 1, column).s->length : 0;
}

void columns_add_result(Message *message, const Result *result)
{
    message_add_number(message, (int64_t)result->count);
    message_add_number(message, table_arity(result->table));
    for (int c = 0; c < table_arity(result->table); c++) {
        const Column *column = table_column(result->table, c);
        message_add_text(message, result->names ? result->names[c] : column->name);
        message_add_number(message, column->type);
        if (column->type == VRT_STRING)
            add_strings(message, result, c);
        else
            add_numbers(message, result, c, column->type);
    }
}
