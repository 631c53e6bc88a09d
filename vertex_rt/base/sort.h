/* Sorting of fixed-width records. */
#ifndef VRT_BASE_SORT_H
#define VRT_BASE_SORT_H

#include "vertex_rt/base/array.h"

#include <stddef.h>
#include <stdint.h>

enum { WIDEST_RECORD = 72 };

/* Room that is reused from one sort to the next. */
typedef struct SortScratch {
    Array words;
} SortScratch;

/* Sorts `count` records of `width` words each, comparing words as unsigned, from the left. */
void sort_records(uint64_t *records, size_t count, size_t width);

#endif
