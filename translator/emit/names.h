/* C identifiers that stay as close to the user's names as C allows. */
#ifndef TRANSLATOR_EMIT_NAMES_H
#define TRANSLATOR_EMIT_NAMES_H

#include "translator/arena.h"

/* The identifiers of one scope. They also avoid those of the `outer` scope. */
typedef struct Names {
    GHashTable *taken; /* for each name, the last number that has been put after it */
    const struct Names *outer;
} Names;

Names *names_new(const Names *outer);
void names_reserve(Names *names, const char *name);

/* `wanted` itself, or if that is taken or means something to C, a variation of it. */
const char *names_claim(Names *names, const char *wanted);

#endif
