#include "vertex_rt/base/number.h"

#include "vertex_rt/base/value.h"

#include <errno.h>

#include <glib.h>
#include <math.h>

#include <stdlib.h>
#include <string.h>

enum { EXACT_DIGITS = 15, SAFE_DIGITS = 18, USUAL_DIGITS = 6 };

const char *a_type_name(VrtType type)
{
    static const char *const names[] = {"an int", "a long", "a float", "a double", "a String"};
    return names[type];
}

static const char *parse_integer(const char *at, const char *end, VrtType type, VrtValue *value)
{
    bool negative = at < end && *at == '-', overflow = false;
    uint64_t magnitude = 0, most = (type == VRT_INT ? INT32_MAX : (uint64_t)INT64_MAX) + negative;
    at += at < end && (*at == '-' || *at == '+');
    if (at == end)
        return "is not an integer";
    for (const char *safe = at + MIN(end - at, SAFE_DIGITS);
         at < safe && (unsigned)(*at - '0') < 10; at++)
        magnitude = magnitude * 10 + (unsigned)(*at - '0');
    for (; at < end; at++) {
        if (!g_ascii_isdigit(*at))
            return "is not an integer";
        overflow |= __builtin_mul_overflow(magnitude, 10, &magnitude);
        overflow |= __builtin_add_overflow(magnitude, (unsigned)(*at - '0'), &magnitude);
    }
    if (overflow || magnitude > most)
        return type == VRT_INT ? "does not fit in 32 bits" : "does not fit in 64 bits";
    value->i = (int64_t)(negative ? 0 - magnitude : magnitude);
    return NULL;
}

/* Clinger's fast path: few digits over a power of ten are one correctly rounded division. */
static bool parse_short_decimal(const char *at, const char *end, double *result)
{
    bool negative = at < end && *at == '-', after_point = false;
    int64_t mantissa = 0, scale = 1;
    int digits = 0;
    for (at += negative; at < end; at++) {
        if (*at == '.' && !after_point) {
            after_point = true;
        } else if (g_ascii_isdigit(*at) && digits++ < EXACT_DIGITS) {
            mantissa = mantissa * 10 + (*at - '0');
            scale *= after_point ? 10 : 1;
        } else {
            return false;
        }
    }
    *result = (double)(negative ? -mantissa : mantissa) / (double)scale;
    return digits > 0;
}

static const char *parse_floating(const char *text, size_t length, VrtType type, VrtValue *value)
{
    if (type == VRT_DOUBLE && parse_short_decimal(text, text + length, &value->f))
        return NULL;
    g_autofree char *copy = g_strndup(text, length);
    char *end;
    errno = 0;
    value->f = (type == VRT_FLOAT ? strtof(copy, &end) : strtod(copy, &end)) + 0.0;
    if (!length || end != copy + length || isnan(value->f) || strpbrk(copy, "xX \t\n\v\f\r"))
        return "is not a number";
    return errno == ERANGE && isinf(value->f) ? "is too large" : NULL;
}

const char *parse_value(const char *text, size_t length, VrtType type, VrtValue *value)
{
    if (type == VRT_STRING) {
        value->s = vrt_string(text, length);
        return NULL;
    }
    if (is_floating(type))
        return parse_floating(text, length, type, value);
    return parse_integer(text, text + length, type, value);
}

/* Whether the tools that write an integer so may have dropped digits. `shown` of its `places` are
 * written. printf's %g and spreadsheets keep six, from 7 and from 12 places on. R and Java write as
 * many as it takes, and all of these hold the number in a double. */
static bool looks_rounded(double number, int shown, int places, const char *exponent)
{
    bool is_spreadsheets = exponent[0] == 'E' && exponent[1] == '+' && places > 11;
    if (fabs(number) > 0x1p53)
        return shown > 1 || is_spreadsheets;
    if (shown >= places || places <= USUAL_DIGITS)
        return false;
    return is_spreadsheets || shown == USUAL_DIGITS || (shown > USUAL_DIGITS && places > 11);
}

const char *parse_integer_with_exponent(const char *text, size_t length, VrtType type,
                                        VrtValue *value)
{
    VrtValue real;
    const char *at = text;
    int shown = 0, significant = 0, places = 0;
    if (parse_floating(text, length, VRT_DOUBLE, &real) || !isfinite(real.f))
        return "is not an integer";
    for (; at < text + length && g_ascii_tolower(*at) != 'e'; at++) {
        shown += g_ascii_isdigit(*at) && (shown || *at != '0');
        significant = *at > '0' && *at <= '9' ? shown : significant;
    }
    for (uint64_t rest = (uint64_t)MIN(fabs(real.f), 0x1p63); rest; rest /= 10)
        places++;
    if (at == text + length || significant > places)
        return "is not an integer";
    if (looks_rounded(real.f, shown, places, at))
        return "looks rounded; have the ids written with all their digits";
    if (type == VRT_INT ? real.f < INT32_MIN || real.f > INT32_MAX : fabs(real.f) >= 0x1p63)
        return type == VRT_INT ? "does not fit in 32 bits" : "does not fit in 64 bits";
    value->i = (int64_t)real.f;
    return NULL;
}

const char *number_from_integer(int64_t number, VrtType type, VrtValue *value)
{
    *value = type == VRT_FLOAT    ? VRT_F((float)number)
             : type == VRT_DOUBLE ? VRT_F((double)number)
                                  : VRT_I(number);
    return type == VRT_INT && number != (int32_t)number ? "does not fit in 32 bits" : NULL;
}

const char *number_from_double(double number, VrtType type, VrtValue *value)
{
    if (isnan(number))
        return "is NaN, which stands for a null";
    if (is_floating(type)) {
        value->f = (type == VRT_FLOAT ? (float)number : number) + 0.0;
        return isinf(value->f) && !isinf(number) ? "is too large for a float" : NULL;
    }
    if (!(fabs(number) < 0x1p53))
        return "is a float that is too large to be an exact integer";
    return number == trunc(number) ? number_from_integer((int64_t)number, type, value)
                                   : "is not an integer";
}

bool may_be_grouped(const char *text, size_t length, char mark)
{
    size_t sign = length && (*text == '-' || *text == '+');
    if (length < sign + 5 || length > sign + 7 || text[length - 4] != mark || text[sign] == '0')
        return false;
    for (size_t i = sign; i < length; i++)
        if (i != length - 4 && !g_ascii_isdigit(text[i]))
            return false;
    return true;
}

VrtValue vrt_parse(VrtString text, VrtType type, const char *where)
{
    const char *start = text->bytes, *end = start + text->length;
    VrtValue value;
    while (start < end && g_ascii_isspace(*start))
        start++;
    while (start < end && g_ascii_isspace(end[-1]))
        end--;
    const char *problem = parse_value(start, (size_t)(end - start), type, &value);
    if (problem)
        vrt_fail(where, "cannot make %s: \"%.60s\" %s", a_type_name(type), text->bytes, problem);
    return value;
}
