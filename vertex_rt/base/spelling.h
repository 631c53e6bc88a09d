/* Finds the word that a user has probably meant. It needs nothing else of the runtime, and so
 * serves the translator too. */
#ifndef VRT_BASE_SPELLING_H
#define VRT_BASE_SPELLING_H

#include <stddef.h>

/* The one of `count` names that is nearest to `word`, or NULL if none is near. */
const char *spelling_nearest(const char *word, const char *const *names, size_t count);

#endif
