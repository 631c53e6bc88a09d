/* Hashing and ordering of values. */
#ifndef VRT_BASE_VALUE_H
#define VRT_BASE_VALUE_H

#include "vertex_rt/s2bsp.h"

#define SIGN_BIT (UINT64_C(1) << 63)

static inline bool is_floating(VrtType type)
{
    return type == VRT_FLOAT || type == VRT_DOUBLE;
}

static inline const char *type_name(VrtType type)
{
    static const char *const names[] = {"int", "long", "float", "double", "String"};
    return names[type];
}

/* Every bit of the result depends on every bit of `word`. */
static inline uint64_t hash_word(uint64_t word)
{
    word = (word ^ word >> 32) * UINT64_C(0x9e3779b97f4a7c15);
    word = (word ^ word >> 29) * UINT64_C(0xbf58476d1ce4e5b9);
    return word ^ word >> 32;
}

/* The same on every rank, unlike a string's address. See wire_value_words() on the early return. */
static inline uint64_t word_of_value(VrtValue value, bool is_string)
{
    if (!is_string)
        return (uint64_t)value.i;
    return value.s->hash;
}

/* Maps a number to a word such that unsigned order of the words is the numbers' order. */
static inline uint64_t ordered_word(VrtValue value, bool floating)
{
    uint64_t bits = (uint64_t)value.i;
    return floating && bits & SIGN_BIT ? ~bits : bits ^ SIGN_BIT;
}

static inline VrtValue ordered_value(uint64_t word, bool floating)
{
    return VRT_I((int64_t)(floating && !(word & SIGN_BIT) ? ~word : word ^ SIGN_BIT));
}

static inline int compare_values(VrtValue a, VrtValue b, VrtType type)
{
    if (is_floating(type))
        return (a.f > b.f) - (a.f < b.f);
    return type == VRT_STRING ? vrt_compare(a.s, b.s) : (a.i > b.i) - (a.i < b.i);
}

#endif
