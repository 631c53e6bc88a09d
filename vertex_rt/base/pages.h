/* Blocks of memory on huge pages. Sizes come from pages_rounded(), and new bytes are zero. Both
 * allocating calls return NULL, and change nothing, when memory has run out. */
#ifndef VRT_BASE_PAGES_H
#define VRT_BASE_PAGES_H

#include <stdbool.h>
#include <stddef.h>

enum { PAGES_SMALLEST = 128 << 10 }; /* below which malloc() is better */

/* A shard's freed blocks, which are kept for reuse. */
typedef struct Pages Pages;

Pages *pages_create(void);
void pages_destroy(Pages *destroyed);
void pages_keep_at_most(size_t size);

/* For one of many threads that need only some scratch: it keeps no block, and takes small pages. */
void pages_be_frugal(void);

/* Sizes are rounded by the first. Unless `zeroed`, new bytes may hold anything. */
size_t pages_rounded(size_t size);
void *pages_allocate(size_t size, bool zeroed);
void *pages_grow(void *block, size_t size, size_t new_size, bool zeroed);
void pages_free(void *block, size_t size);

#endif
