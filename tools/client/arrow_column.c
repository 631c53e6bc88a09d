#include "tools/client/arrow_column.h"

#include <stdlib.h>
#include <string.h>

enum { VIEW_BYTES = 16, LONGEST_IN_VIEW = 12, DECIMAL_BYTES = 16 };

const char gathered_no_memory[] = "does not fit in memory";

/* ---- Formats. A dictionary's indices have the column's own, and its values another. ---- */

static const char *format_of_values(const ArrowSchema *schema)
{
    return schema->dictionary ? schema->dictionary->format : schema->format;
}

static bool is_among(const char *format, const char *letters)
{
    return format[0] && !format[1] && strchr(letters, format[0]);
}

static bool is_integer(const char *format)
{
    return is_among(format, "bcCsSiIlL");
}

/* "d:precision,scale" is a decimal of 128 bits, as is one that ends in ",128". Returns -1 for any
 * other format. */
static int scale_of(const char *format)
{
    const char *comma = strncmp(format, "d:", 2) == 0 ? strchr(format, ',') : NULL;
    char *end = NULL;
    long scale = comma ? strtol(comma + 1, &end, 10) : -1;
    return scale >= 0 && scale <= 38 && (!*end || !strcmp(end, ",128")) ? (int)scale : -1;
}

static bool is_text(const char *format)
{
    return is_among(format, "uUzZ") || !strcmp(format, "vu") || !strcmp(format, "vz");
}

static S2bspType type_of(const char *format)
{
    return is_text(format)                               ? S2BSP_STRING
           : is_integer(format) || scale_of(format) == 0 ? S2BSP_LONG
                                                         : S2BSP_DOUBLE;
}

bool arrow_has_numbers(const ArrowSchema *schema)
{
    const char *format = format_of_values(schema);
    return is_integer(format) || is_among(format, "fg") || scale_of(format) >= 0;
}

bool arrow_is_readable(const ArrowSchema *schema)
{
    return (!schema->dictionary ||
            (is_integer(schema->format) && !schema->dictionary->dictionary)) &&
           (arrow_has_numbers(schema) || is_text(format_of_values(schema)) ||
            is_among(format_of_values(schema), "n"));
}

const char *arrow_type_name(const ArrowSchema *schema)
{
    static const char *const names[][2] = {{"td", "a date"},
                                           {"tt", "a time"},
                                           {"ts", "a timestamp"},
                                           {"t", "a duration"},
                                           {"+s", "a struct"},
                                           {"+m", "a map"},
                                           {"+u", "a union"},
                                           {"+r", "run-end encoded"},
                                           {"+", "a list"},
                                           {"e", "a 16-bit float"},
                                           {"d", "a decimal of other than 128 bits"},
                                           {"w", "bytes of a fixed size"}};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++)
        if (!strncmp(format_of_values(schema), names[i][0], strlen(names[i][0])))
            return names[i][1];
    return "unknown";
}

/* ---- Values. `at` counts from the start of the buffers. ---- */

static inline bool bit_at(const void *bits, int64_t at)
{
    return ((const uint8_t *)bits)[at / 8] >> at % 8 & 1;
}

static inline bool is_null(const ArrowArray *array, int64_t at)
{
    return !array->n_buffers ||
           (array->null_count && array->buffers[0] && !bit_at(array->buffers[0], at));
}

/* An unsigned value that is too large comes out negative. */
static inline int64_t integer_at(char format, const void *values, int64_t at)
{
    switch (format) {
    case 'b':
        return bit_at(values, at);
    case 'c':
        return ((const int8_t *)values)[at];
    case 'C':
        return ((const uint8_t *)values)[at];
    case 's':
        return ((const int16_t *)values)[at];
    case 'S':
        return ((const uint16_t *)values)[at];
    case 'i':
        return ((const int32_t *)values)[at];
    case 'I':
        return ((const uint32_t *)values)[at];
    default:
        return ((const int64_t *)values)[at];
    }
}

/* A view is a length, and the bytes or else their first four, their buffer and their place in it.
 */
static const char *text_at(const char *format, const ArrowArray *array, int64_t at, size_t *length)
{
    if (*format != 'v') {
        char width = *format == 'u' || *format == 'z' ? 'i' : 'l';
        int64_t start = integer_at(width, array->buffers[1], at);
        *length = (size_t)(integer_at(width, array->buffers[1], at + 1) - start);
        return *length ? (const char *)array->buffers[2] + start : "";
    }
    const int32_t *view = (const int32_t *)array->buffers[1] + at * (VIEW_BYTES / 4);
    *length = (size_t)view[0];
    return view[0] <= LONGEST_IN_VIEW ? (const char *)(view + 1)
                                      : (const char *)array->buffers[2 + view[2]] + view[3];
}

static bool make_room(Buffer *buffer, size_t more)
{
    if (more < buffer->capacity - buffer->size)
        return true;
    size_t capacity = 2 * buffer->size + more + 1;
    char *larger = realloc(buffer->bytes, capacity);
    if (larger)
        *buffer = (Buffer){larger, buffer->size, capacity};
    return larger != NULL;
}

/* There must be room. */
static inline void put(Buffer *buffer, const void *bytes, size_t size)
{
    memcpy(buffer->bytes + buffer->size, bytes, size);
    buffer->size += size;
}

static const char *add_text(Gathered *column, const char *format, const ArrowArray *array,
                            int64_t at)
{
    size_t length;
    const char *bytes = text_at(format, array, at, &length);
    if (!make_room(&column->values, length))
        return gathered_no_memory;
    put(&column->values, bytes, length);
    put(&column->offsets, &(int64_t){(int64_t)column->values.size}, sizeof(int64_t));
    return NULL;
}

static const char *add_decimal(Gathered *column, int scale, const void *values, int64_t at)
{
    int64_t halves[2];
    long double unit = 1;
    memcpy(halves, (const char *)values + at * DECIMAL_BYTES, sizeof halves);
    for (int i = 0; i < scale; i++)
        unit *= 10;
    bool is_short = halves[1] == -(halves[0] < 0);
    long double whole = is_short ? halves[0] : halves[1] * 0x1p64L + (uint64_t)halves[0];
    if (scale)
        put(&column->values, &(double){(double)(whole / unit)}, sizeof(double));
    else
        put(&column->values, halves, sizeof *halves);
    return scale || is_short ? NULL : "does not fit in 64 bits";
}

static inline const char *add_number(Gathered *column, char format, const void *values, int64_t at)
{
    if (format == 'f' || format == 'g') {
        double number = format == 'f' ? ((const float *)values)[at] : ((const double *)values)[at];
        put(&column->values, &number, sizeof number);
        return NULL;
    }
    int64_t whole = integer_at(format, values, at);
    put(&column->values, &whole, sizeof whole);
    return format == 'L' && whole < 0 ? "does not fit in 64 bits" : NULL;
}

const char *gathered_add(Gathered *column, const ArrowArray *array, int64_t first, int64_t count)
{
    const char *format = format_of_values(column->schema);
    const ArrowArray *values = column->schema->dictionary ? array->dictionary : array;
    bool has_text = is_text(format);
    int scale = scale_of(format);
    if (!make_room(has_text ? &column->offsets : &column->values,
                   (size_t)(count + 1) * sizeof count))
        return gathered_no_memory;
    if (has_text && !column->offsets.size)
        put(&column->offsets, &(int64_t){0}, sizeof count);
    for (int64_t row = array->offset + first; count-- > 0; row++, column->rows++) {
        int64_t at = row;
        if (is_null(array, row) || *format == 'n')
            return "is null";
        if (values != array)
            at = values->offset + integer_at(*column->schema->format, array->buffers[1], row);
        const char *fault = values != array && is_null(values, at) ? "is null"
                            : has_text   ? add_text(column, format, values, at)
                            : scale >= 0 ? add_decimal(column, scale, values->buffers[1], at)
                                         : add_number(column, *format, values->buffers[1], at);
        if (fault)
            return fault;
    }
    return NULL;
}

S2bspColumn gathered_column(const Gathered *column)
{
    return (S2bspColumn){column->schema->name, type_of(format_of_values(column->schema)),
                         column->values.bytes,
                         (const int64_t *)(const void *)column->offsets.bytes};
}

void gathered_free(Gathered *column)
{
    free(column->values.bytes);
    free(column->offsets.bytes);
}
