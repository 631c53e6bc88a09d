/* Sorting of fixed-width records. */
#ifndef VRT_STORE_SORT_H
#define VRT_STORE_SORT_H

#include <stddef.h>
#include <stdint.h>

enum { WIDEST_RECORD = 72 };

/* Sorts `count` records of `width` words each, comparing words as unsigned, from the left. */
void sort_records(uint64_t *records, size_t count, size_t width);

#endif
