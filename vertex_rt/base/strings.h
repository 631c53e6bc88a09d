/* The pool of interned strings, beyond what s2bsp_values.h offers. */
#ifndef VRT_BASE_STRINGS_H
#define VRT_BASE_STRINGS_H

#include "vertex_rt/base/value.h"

enum { LONGEST_STRING = 1 << 30 }; /* that a rule may make */

/* A shard's pool. */
typedef struct Strings Strings;

Strings *strings_create(void);
void strings_destroy(Strings *strings);

/* Between programs: frees strings that `mark_used` does not give to strings_mark(). That is done
 * `now`, or else only if the pool has doubled since the last time. */
typedef struct StringMarks StringMarks;

void strings_sweep(void (*mark_used)(void *context, StringMarks *marks), void *context, bool now);
void strings_mark(StringMarks *marks, VrtString text);

/* A string's hash starts as its length, and takes its bytes as words, the last filled with zeros.
 * It is the same on every rank, since it decides which rank owns a string key. */
static inline uint64_t string_hash_step(uint64_t hash, uint64_t word)
{
    return hash_word(hash + word) + 1;
}

/* A string as it travels, which is its length and then its bytes, and where to put it once
 * interned. */
typedef struct {
    const uint64_t *words;
    VrtValue *result;
    uint64_t hash;
} WireString;

/* Like vrt_string() for each, but their cache misses overlap. */
void strings_intern_all(WireString *strings, size_t count);

/* Likewise for many, which the shard's helpers look up. */
void strings_intern_in_crew(WireString *strings, size_t count);

/* Like vrt_string(), but NULL if this rank has never met the text. */
VrtString string_if_known(const char *bytes, size_t length);

#endif
