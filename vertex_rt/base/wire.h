/* Values as they travel between ranks: a word each, and for a string its length and its bytes. */
#ifndef VRT_BASE_WIRE_H
#define VRT_BASE_WIRE_H

#include "vertex_rt/s2bsp_values.h"

#include <glib.h>
#include <string.h>

/* Of a table, and of any message. */
enum { MOST_COLUMNS = 64, MOST_FIELDS = 256 };

typedef struct {
    int count;
    bool has_strings;
    bool is_string[MOST_FIELDS];
} Shape;

static inline void shape_add(Shape *shape, bool is_string)
{
    g_assert(shape->count < MOST_FIELDS);
    shape->is_string[shape->count++] = is_string;
    shape->has_strings |= is_string;
}

/* GCC 14.2 turns `is_string ? 1 + length : 1` into a product, and so follows a number as a pointer.
 */
static inline size_t wire_value_words(VrtValue value, bool is_string)
{
    if (!is_string)
        return 1;
    return 1 + (value.s->length + 7) / 8;
}

static inline VrtValue *wire_put_value(VrtValue *to, VrtValue value, bool is_string)
{
    size_t words = wire_value_words(value, is_string);
    if (is_string) {
        to->i = (int64_t)value.s->length;
        for (size_t word = 1; word < words;
             word++) /* a string is stored with zeros up to a word's end */
            memcpy(to + word, value.s->bytes + (word - 1) * sizeof *to, sizeof *to);
    } else {
        *to = value;
    }
    return to + words;
}

static inline VrtValue wire_take_value(const VrtValue **from, bool is_string)
{
    VrtValue value = **from;
    if (is_string)
        value.s = vrt_string((const char *)(*from + 1), (size_t)value.i);
    *from += wire_value_words(value, is_string);
    return value;
}

static inline size_t wire_words(const Shape *shape, const VrtValue *values)
{
    size_t words = shape->has_strings ? 0 : (size_t)shape->count;
    for (int i = 0; shape->has_strings && i < shape->count; i++)
        words += wire_value_words(values[i], shape->is_string[i]);
    return words;
}

static inline void wire_put(VrtValue *to, const Shape *shape, const VrtValue *values)
{
    if (!shape->has_strings && shape->count == 1) {
        *to = *values;
        return;
    }
    for (int i = 0; i < shape->count; i++)
        to = wire_put_value(to, values[i], shape->is_string[i]);
}

/* Returns the values: in place if there are no strings, otherwise in `buffer`. */
static inline const VrtValue *wire_take(const VrtValue **from, const Shape *shape, VrtValue *buffer)
{
    const VrtValue *start = *from;
    if (!shape->has_strings) {
        *from += shape->count;
        return start;
    }
    for (int i = 0; i < shape->count; i++)
        buffer[i] = wire_take_value(from, shape->is_string[i]);
    return buffer;
}

#endif
