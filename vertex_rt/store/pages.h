/* Large blocks of memory, on huge pages. Sizes are multiples of PAGES_UNIT, and new bytes are zero.
 * Both allocating calls return NULL when memory has run out. */
#ifndef VRT_STORE_PAGES_H
#define VRT_STORE_PAGES_H

#include <stddef.h>

enum { PAGES_UNIT = 2 << 20 };

void *pages_allocate(size_t size);
void *pages_grow(void *block, size_t size, size_t new_size);
void pages_free(void *block, size_t size);

#endif
