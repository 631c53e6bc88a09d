/* Values, and the operations on them that can fail. Part of the public interface: include s2bsp.h.
 *
 * `where` is always a position in the user's program, "file:line:column". */
#ifndef VRT_S2BSP_VALUES_H
#define VRT_S2BSP_VALUES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* `s2bsp run` and `build` define this for a program in C, as a digest of its own files. */
#ifdef VRT_SOURCE_DIGEST
__attribute__((weak)) const char vrt_source_digest[] = VRT_SOURCE_DIGEST;
#endif

typedef enum { VRT_INT, VRT_LONG, VRT_FLOAT, VRT_DOUBLE, VRT_STRING } VrtType;

/* Strings are interned: two are equal exactly if their pointers are. They last for the run. */
typedef const struct VrtText {
    uint64_t hash;
    size_t length;
    char bytes[]; /* followed by a NUL */
} * VrtString;

/* Both integer types travel as `i`, both floating types as `f`. */
typedef union {
    int64_t i;
    double f;
    VrtString s;
} VrtValue;

#define VRT_I(value) ((VrtValue){.i = (value)})
#define VRT_F(value) ((VrtValue){.f = (value)})
#define VRT_S(value) ((VrtValue){.s = (value)})
#define VRT_ROW(...) ((const VrtValue[]){__VA_ARGS__})

/* Stops the run on every rank with "where: error: message". */
_Noreturn void vrt_fail(const char *where, const char *format, ...)
    __attribute__((format(printf, 2, 3), cold));

/* $fail. It has a result only so that it can stand in an expression. */
_Noreturn VrtValue vrt_fail_with(VrtString message, const char *where) __attribute__((cold));

/* ---- Integers. All are computed in 64 bits; vrt_int() checks a result of type int. ---- */

static inline int64_t vrt_int(int64_t a, const char *where)
{
    if (a < INT32_MIN || a > INT32_MAX)
        vrt_fail(where, "integer overflow: %lld does not fit an int; use long", (long long)a);
    return a;
}

static inline int64_t vrt_add(int64_t a, int64_t b, const char *where)
{
    int64_t result;
    if (__builtin_add_overflow(a, b, &result))
        vrt_fail(where, "integer overflow in %lld + %lld", (long long)a, (long long)b);
    return result;
}

static inline int64_t vrt_subtract(int64_t a, int64_t b, const char *where)
{
    int64_t result;
    if (__builtin_sub_overflow(a, b, &result))
        vrt_fail(where, "integer overflow in %lld - %lld", (long long)a, (long long)b);
    return result;
}

static inline int64_t vrt_multiply(int64_t a, int64_t b, const char *where)
{
    int64_t result;
    if (__builtin_mul_overflow(a, b, &result))
        vrt_fail(where, "integer overflow in %lld * %lld", (long long)a, (long long)b);
    return result;
}

static inline int64_t vrt_divide(int64_t a, int64_t b, const char *where)
{
    if (b == 0)
        vrt_fail(where, "division by zero in %lld / 0", (long long)a);
    return b == -1 ? vrt_subtract(0, a, where) : a / b;
}

static inline int64_t vrt_mod(int64_t a, int64_t b, const char *where)
{
    if (b == 0)
        vrt_fail(where, "division by zero in %lld mod 0", (long long)a);
    return b == -1 ? 0 : a % b;
}

static inline int64_t vrt_abs(int64_t a, const char *where)
{
    return a < 0 ? vrt_subtract(0, a, where) : a;
}

static inline int64_t vrt_truncate(double a, const char *where)
{
    if (!(a >= -0x1p63 && a < 0x1p63))
        vrt_fail(where, "integer overflow: %g does not fit a long", a);
    return (int64_t)a;
}

static inline int64_t vrt_bit(int64_t place, const char *where)
{
    if (place < 0 || place > 63)
        vrt_fail(where, "$bit takes a place from 0 to 63, not %lld", (long long)place);
    return (int64_t)(UINT64_C(1) << place);
}

/* Takes the lowest bit out of `*bits`, and gives its place. Returns false if there is none. */
static inline bool vrt_next_bit(uint64_t *bits, int64_t *place)
{
    if (!*bits)
        return false;
    *place = __builtin_ctzll(*bits);
    *bits &= *bits - 1;
    return true;
}

/* ---- Integers that wrap round at 64 bits, for a value to look up that is checked later ---- */

static inline int64_t vrt_wrapping_add(int64_t a, int64_t b)
{
    return (int64_t)((uint64_t)a + (uint64_t)b);
}

static inline int64_t vrt_wrapping_subtract(int64_t a, int64_t b)
{
    return (int64_t)((uint64_t)a - (uint64_t)b);
}

static inline int64_t vrt_wrapping_multiply(int64_t a, int64_t b)
{
    return (int64_t)((uint64_t)a * (uint64_t)b);
}

/* ---- $range with a step. Its values are counted first, so that no last step can overflow. ---- */

typedef struct {
    int64_t next, step;
    uint64_t left;
} VrtSteps;

static inline VrtSteps vrt_steps(int64_t from, int64_t to, int64_t step, const char *where)
{
    if (step == 0)
        vrt_fail(where, "the step of $range is 0");
    if (step > 0 ? from >= to : from <= to)
        return (VrtSteps){from, step, 0};
    uint64_t distance = step > 0 ? (uint64_t)to - (uint64_t)from : (uint64_t)from - (uint64_t)to;
    uint64_t stride = step > 0 ? (uint64_t)step : 0 - (uint64_t)step;
    return (VrtSteps){from, step, (distance - 1) / stride + 1};
}

static inline bool vrt_next_step(VrtSteps *steps, int64_t *value)
{
    if (!steps->left)
        return false;
    *value = steps->next;
    steps->next = vrt_wrapping_add(steps->next, steps->step);
    steps->left--;
    return true;
}

/* ---- $hash and $random. A state starts at 0, and each argument is mixed into it in turn.
 * Users' results depend on these values, so they must never change. ---- */

/* The mixing is that of SplitMix64. */
static inline uint64_t vrt_mix_i(uint64_t state, int64_t value)
{
    state = (state + UINT64_C(0x9e3779b97f4a7c15)) ^ (uint64_t)value;
    state = (state ^ state >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    state = (state ^ state >> 27) * UINT64_C(0x94d049bb133111eb);
    return state ^ state >> 31;
}

/* Equal numbers mix alike: 2.0 as 2, and -0.0 as 0. */
uint64_t vrt_mix_f(uint64_t state, double value);
uint64_t vrt_mix_s(uint64_t state, VrtString value);

static inline int64_t vrt_mixed_long(uint64_t state)
{
    return (int64_t)(state >> 1);
}

static inline double vrt_mixed_fraction(uint64_t state)
{
    return (double)(state >> 11) * 0x1p-53;
}

/* ---- Ranges of numbers, with both ends included ---- */

typedef enum {
    VRT_EQUAL,
    VRT_UNEQUAL,
    VRT_BELOW,
    VRT_AT_MOST,
    VRT_ABOVE,
    VRT_AT_LEAST
} VrtRelation;

typedef struct {
    int64_t low, high;  /* for integers */
    double least, most; /* for floating values */
    bool failed;        /* a bound could not be computed, so the range rules nothing out */
} VrtRange;

static inline VrtRange vrt_any_value(void)
{
    return (VrtRange){INT64_MIN, INT64_MAX, -__builtin_inf(), __builtin_inf(), false};
}

/* Each takes out values that do not stand in the relation to `bound`. */
static inline void vrt_bound_i(VrtRange *range, VrtRelation relation, int64_t bound)
{
    if ((relation == VRT_EQUAL || relation >= VRT_ABOVE) && bound >= range->low)
        range->low = bound + (relation == VRT_ABOVE && bound < INT64_MAX);
    if (relation != VRT_UNEQUAL && relation < VRT_ABOVE && bound <= range->high)
        range->high = bound - (relation == VRT_BELOW && bound > INT64_MIN);
}

static inline void vrt_bound_f(VrtRange *range, VrtRelation relation, double bound)
{
    if ((relation == VRT_EQUAL || relation >= VRT_ABOVE) && bound > range->least)
        range->least = bound;
    if (relation != VRT_UNEQUAL && relation < VRT_ABOVE && bound < range->most)
        range->most = bound;
}

/* Arithmetic for a bound. Where it would stop the run, it marks the range as failed. */
static inline int64_t vrt_try_add(int64_t a, int64_t b, VrtRange *range)
{
    range->failed |= __builtin_add_overflow(a, b, &a);
    return a;
}

static inline int64_t vrt_try_subtract(int64_t a, int64_t b, VrtRange *range)
{
    range->failed |= __builtin_sub_overflow(a, b, &a);
    return a;
}

static inline int64_t vrt_try_multiply(int64_t a, int64_t b, VrtRange *range)
{
    range->failed |= __builtin_mul_overflow(a, b, &a);
    return a;
}

static inline int64_t vrt_try_divide(int64_t a, int64_t b, VrtRange *range)
{
    range->failed |= b == 0;
    return b == 0 || b == -1 ? vrt_try_subtract(0, a, range) : a / b;
}

static inline int64_t vrt_try_mod(int64_t a, int64_t b, VrtRange *range)
{
    range->failed |= b == 0;
    return b == 0 || b == -1 ? 0 : a % b;
}

static inline int64_t vrt_try_abs(int64_t a, VrtRange *range)
{
    return a < 0 ? vrt_try_subtract(0, a, range) : a;
}

/* ---- Order. A NaN is passed on, so that storing it can report it. ---- */

static inline bool vrt_is_finite(double a)
{
    return __builtin_isfinite(a);
}

static inline int64_t vrt_least_i(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

static inline int64_t vrt_greatest_i(int64_t a, int64_t b)
{
    return a > b ? a : b;
}

static inline double vrt_least_f(double a, double b)
{
    return a < b || __builtin_isnan(a) ? a : b;
}

static inline double vrt_greatest_f(double a, double b)
{
    return a > b || __builtin_isnan(a) ? a : b;
}

/* ---- Strings ---- */

VrtString vrt_string(const char *bytes, size_t length);
VrtString vrt_c_string(const char *text, const char *where); /* stops the run on NULL */
VrtString vrt_concat(VrtString a, VrtString b, const char *where);

/* Bytewise: negative, zero or positive. */
int vrt_compare(VrtString a, VrtString b);
VrtString vrt_least_s(VrtString a, VrtString b);
VrtString vrt_greatest_s(VrtString a, VrtString b);

VrtString vrt_format(VrtValue value, VrtType type);
VrtValue vrt_parse(VrtString text, VrtType type, const char *where);

/* Sets `piece` to the text from `*offset` up to the next separator, and moves `*offset` past it.
 * Returns false when no piece is left. */
bool vrt_next_piece(VrtString text, VrtString separator, size_t *offset, VrtString *piece,
                    const char *where);

/* The first `count` pieces of `text`. Stops the run if it has fewer. */
void vrt_split(VrtString text, VrtString separator, int count, VrtString *pieces,
               const char *where);

/* Likewise, but of exactly `limit` pieces if that is above 0: the last holds the rest of the text,
 * and those that the text lacks are empty. */
void vrt_split_into(VrtString text, VrtString separator, int64_t limit, int count,
                    VrtString *pieces, const char *where);

/* ---- Strings as UTF-8 text. Places count characters, from 0. Tests give 1 or 0. ---- */

int64_t vrt_char_count(VrtString text);
int64_t vrt_index_of(VrtString text, VrtString part); /* -1 if there is none */
int64_t vrt_contains(VrtString text, VrtString part);
int64_t vrt_starts_with(VrtString text, VrtString part);
int64_t vrt_ends_with(VrtString text, VrtString part);
int64_t vrt_is_number(VrtString text); /* digits, perhaps after a minus */
VrtString vrt_upper(VrtString text);
VrtString vrt_lower(VrtString text);
VrtString vrt_trim(VrtString text);
VrtString vrt_substring(VrtString text, int64_t from, int64_t to, const char *where);
VrtString vrt_replace(VrtString text, VrtString part, VrtString replacement, const char *where);

/* With a regular expression, which is compiled when it is first used. */
int64_t vrt_matches(VrtString text, VrtString pattern, const char *where);
VrtString vrt_extract(VrtString text, VrtString pattern, int64_t group, const char *where);
VrtString vrt_replace_all(VrtString text, VrtString pattern, VrtString replacement,
                          const char *where);

#endif
