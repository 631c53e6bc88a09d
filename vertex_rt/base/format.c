/* Numbers as text. */
#include "vertex_rt/base/number.h"

#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static size_t format_integer(char *text, int64_t value)
{
    char digits[LONGEST_NUMBER], *first = digits + sizeof digits;
    uint64_t magnitude = value < 0 ? 0 - (uint64_t)value : (uint64_t)value;
    do
        *--first = (char)('0' + magnitude % 10);
    while (magnitude /= 10);
    if (value < 0)
        *--first = '-';
    size_t length = (size_t)(digits + sizeof digits - first);
    memcpy(text, first, length);
    return length;
}

#ifdef __SIZEOF_INT128__
__extension__ typedef unsigned __int128 Wide;

/* As %g writes `digits` times 10^`exponent`, for a number below 10^15 and not whole. */
static size_t write_decimal(char *text, uint64_t digits, int exponent)
{
    char figures[LONGEST_NUMBER], *to = text;
    for (; digits % 10 == 0; digits /= 10)
        exponent++;
    int count = (int)format_integer(figures, (int64_t)digits), before_point = count + exponent;
    bool scientific = before_point < -3;
    int whole = scientific ? 1 : before_point;
    for (int place = whole > 0 ? 0 : whole - 1; place < count; place++) {
        if (place == whole)
            *to++ = '.';
        *to++ = place < 0 ? '0' : figures[place];
    }
    if (scientific) {
        *to++ = 'e', *to++ = '-';
        *to++ = (char)('0' + (1 - before_point) / 10),
        *to++ = (char)('0' + (1 - before_point) % 10);
    }
    return (size_t)(to - text);
}

/* What the loop below gives, for the positive doubles whose 17 digits can be computed exactly in
 * 128 bits. Returns 0 for others, and for powers of two, whose neighbours are not equally far. */
static size_t format_exactly(char *text, double value)
{
    if (!(value > 1e-10 && value < 1e15))
        return 0;
    int binary, scale = 16 - (int)floor(log10(value));
    uint64_t mantissa = (uint64_t)ldexp(frexp(value, &binary), DBL_MANT_DIG), gap = 1;
    int shift = DBL_MANT_DIG - binary - scale;
    for (int i = 0; i < scale; i++)
        gap *= 5;
    Wide exact = (Wide)mantissa * gap; /* value times 10^scale, in units of 2^-shift */
    uint64_t whole = shift > 0 ? (uint64_t)(exact >> shift) : 0;
    if (!(mantissa & (mantissa - 1)) || whole < UINT64_C(10000000000000000) ||
        whole >= UINT64_C(100000000000000000))
        return 0;
    for (uint64_t step = 100;; step /= 10) {
        uint64_t down = whole - whole % step;
        Wide below = exact - ((Wide)down << shift), above = ((Wide)step << shift) - below;
        bool up = above < below || (above == below && down / step % 2);
        if (2 * (up ? above : below) < gap || step == 1)
            return write_decimal(text, down + up * step, -scale);
    }
}
#else
#define format_exactly(text, value) 0
#endif

/* Any shorter form shows when the type's guaranteed digits are printed, since %g drops trailing
 * zeros. That fails only for subnormal numbers, which have fewer digits. */
static size_t format_floating(char *text, double value, bool narrow)
{
    if (fabs(value) < (narrow ? 1e7 : 1e15) && value == (double)(int64_t)value)
        return format_integer(text, (int64_t)value);
    size_t sign = value < 0, exact = narrow ? 0 : format_exactly(text + sign, fabs(value));
    if (exact) {
        text[0] = sign ? '-' : text[0];
        return sign + exact;
    }
    int digits = fabs(value) < (narrow ? FLT_MIN : DBL_MIN) ? 1 : narrow ? FLT_DIG : DBL_DIG;
    for (;; digits++) {
        int length = snprintf(text, LONGEST_NUMBER, "%.*g", digits, value);
        if (digits == DBL_DECIMAL_DIG ||
            (narrow ? strtof(text, NULL) : strtod(text, NULL)) == value)
            return (size_t)length;
    }
}

size_t format_number(char text[LONGEST_NUMBER], VrtValue value, VrtType type)
{
    if (type == VRT_FLOAT)
        return format_floating(text, (float)value.f, true);
    return type == VRT_DOUBLE ? format_floating(text, value.f, false)
                              : format_integer(text, value.i);
}

VrtString vrt_format(VrtValue value, VrtType type)
{
    char text[LONGEST_NUMBER];
    return type == VRT_STRING ? value.s : vrt_string(text, format_number(text, value, type));
}
