#include "vertex_rt/session/columns.h"

#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/shortage.h"

#include <inttypes.h>
#include <stdio.h>

_Static_assert((int)S2BSP_INT == (int)VRT_INT && (int)S2BSP_STRING == (int)VRT_STRING,
               "the types are numbered alike");

static inline __attribute__((always_inline)) void read_numbers(const void *values, S2bspType given,
                                                               Stretch rows, VrtType type,
                                                               VrtValue *to, size_t step)
{
    for (size_t i = 0, row = rows.first; i < rows.count; i++, row += rows.stride, to += step) {
        int64_t whole = given == S2BSP_INT    ? ((const int32_t *)values)[row]
                        : given == S2BSP_LONG ? ((const int64_t *)values)[row]
                                              : 0;
        double number = given == S2BSP_FLOAT    ? ((const float *)values)[row]
                        : given == S2BSP_DOUBLE ? ((const double *)values)[row]
                                                : (double)whole;
        if (is_floating(type))
            to->f = (type == VRT_FLOAT ? (float)number : number) + 0.0;
        else
            to->i = given <= S2BSP_LONG ? whole : (int64_t)number;
    }
}

static void read_integers_as_names(const S2bspColumn *column, Stretch rows, VrtValue *to,
                                   size_t step)
{
    read_numbers(column->values, column->type, rows, VRT_LONG, to, step);
    for (size_t i = 0; i < rows.count; i++, to += step) {
        char digits[sizeof "-9223372036854775808"];
        to->s = vrt_string(digits, (size_t)snprintf(digits, sizeof digits, "%" PRId64, to->i));
    }
}

void columns_read(const S2bspColumn *column, Stretch rows, VrtType type, VrtValue *to, size_t step)
{
    if (type == VRT_STRING && column->type != S2BSP_STRING)
        read_integers_as_names(column, rows, to, step);
    else if (column->type == S2BSP_INT)
        read_numbers(column->values, S2BSP_INT, rows, type, to, step);
    else if (column->type != S2BSP_STRING)
        read_numbers(column->values, column->type, rows, type, to, step);
    else
        for (size_t i = 0, row = rows.first; i < rows.count; i++, row += rows.stride)
            to[i * step].s = vrt_string((const char *)column->values + column->offsets[row],
                                        (size_t)(column->offsets[row + 1] - column->offsets[row]));
}

Fields columns_map(const char *path)
{
    GError *error = NULL;
    GMappedFile *file = g_mapped_file_new(path, FALSE, &error);
    if (!file && program_own(error, (GDestroyNotify)g_error_free) &&
        error->code == G_FILE_ERROR_NOMEM)
        shortage_fail("could not hold the appended rows");
    if (!file)
        vrt_fail(NULL, "cannot read the appended rows: %s", error->message);
    const char *start =
        g_mapped_file_get_contents(program_own(file, (GDestroyNotify)g_mapped_file_unref));
    return (Fields){0, start, start + g_mapped_file_get_length(file)};
}

/* A result's rows, all at once. */
typedef struct {
    Array values;
    size_t count, arity;
} Answer;

static Answer read_answer(const Result *result)
{
    Shape shape = shape_of_row(result->table, 0);
    Answer answer = {
        {.width = sizeof(VrtValue)}, row_stream_count(result->rows), (size_t)shape.count};
    array_reserve(&answer.values, answer.count * answer.arity);
    VrtValue *to = answer.values.data;
    for (const VrtValue *row; (row = row_stream_next(result->rows));)
        for (int c = 0; c < shape.count; c++, to++)
            if (shape.is_string[c])
                to->s = vrt_string(row[c].s->bytes, row[c].s->length);
            else
                *to = row[c];
    return answer;
}

static VrtValue value_at(const Answer *answer, size_t row, int column)
{
    return ((const VrtValue *)answer->values.data)[row * answer->arity + (size_t)column];
}

static void add_numbers(Message *message, const Answer *answer, int column, VrtType type)
{
    size_t width = type_width((S2bspType)type);
    Column numbers = {
        .type = type,
        .values = {.data = message_add_room(message, answer->count * width), .width = width}};
    for (size_t row = 0; numbers.values.data && row < answer->count; row++)
        column_store(&numbers, row, value_at(answer, row, column));
    message_add_room(message, 0);
}

static void add_strings(Message *message, const Answer *answer, int column)
{
    size_t size = 0;
    for (size_t row = 0; row < answer->count; row++)
        size += value_at(answer, row, column).s->length;
    char *bytes = message_add_room(message, size);
    for (size_t row = 0; bytes && row < answer->count; row++)
        bytes = mempcpy(bytes, value_at(answer, row, column).s->bytes,
                        value_at(answer, row, column).s->length);
    int64_t *offsets = message_add_room(message, (answer->count + 1) * sizeof *offsets);
    for (size_t row = 0; offsets && row <= answer->count; row++)
        offsets[row] =
            row ? offsets[row - 1] + (int64_t)value_at(answer, row - 1, column).s->length : 0;
}

void columns_add_result(Message *message, const Result *result)
{
    Answer answer = read_answer(result);
    message_add_number(message, (int64_t)answer.count);
    message_add_number(message, table_arity(result->table));
    for (int c = 0; c < table_arity(result->table); c++) {
        const Column *column = table_column(result->table, c);
        message_add_text(message, result->names ? result->names[c] : column->name);
        message_add_number(message, column->type);
        if (column->type == VRT_STRING)
            add_strings(message, &answer, c);
        else
            add_numbers(message, &answer, c, column->type);
    }
    array_release(&answer.values);
}
