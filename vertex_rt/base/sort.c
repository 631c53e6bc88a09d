/* Radix sort from the most significant digit. Each pass takes its digit from the highest bits that
 * differ within the range, so constant bits cost nothing; short ranges go to insertion sort. */
#include "vertex_rt/base/sort.h"

#include "vertex_rt/base/shard.h"

#include <stdbool.h>
#include <string.h>

enum { SHORT_RANGE = 20, WIDEST_DIGIT = 8, KEPT_SCRATCH = 1 << 20 };

/* Inlined into sort_range() once per common width, so that copies become plain moves. */
#define SPECIALISED static inline __attribute__((always_inline))

static void sort_range(uint64_t *records, uint64_t *scratch, size_t count, size_t width,
                       size_t word);

SPECIALISED bool precedes(const uint64_t *a, const uint64_t *b, size_t width)
{
    for (size_t i = 0; i + 1 < width; i++)
        if (a[i] != b[i])
            return a[i] < b[i];
    return a[width - 1] < b[width - 1];
}

SPECIALISED void insertion_sort(uint64_t *records, size_t count, size_t width)
{
    uint64_t moving[WIDEST_RECORD];
    for (size_t i = 1; i < count; i++) {
        uint64_t *hole = records + i * width;
        memcpy(moving, hole, width * sizeof *hole);
        for (; hole > records && precedes(moving, hole - width, width); hole -= width)
            memcpy(hole, hole - width, width * sizeof *hole);
        memcpy(hole, moving, width * sizeof *hole);
    }
}

SPECIALISED void radix_sort(uint64_t *records, uint64_t *scratch, size_t count, size_t width,
                            size_t word)
{
    uint64_t differing = 0;
    for (; word < width; word++) {
        for (size_t i = 1; i < count; i++)
            differing |= records[i * width + word] ^ records[word];
        if (differing)
            break;
    }
    if (!differing)
        return;
    int bits = count >> WIDEST_DIGIT ? WIDEST_DIGIT : 64 - __builtin_clzll(count);
    int top = 64 - __builtin_clzll(differing), shift = top > bits ? top - bits : 0;
    size_t mask = ((size_t)1 << bits) - 1, ends[(1 << WIDEST_DIGIT) + 1];
    memset(ends, 0, (mask + 2) * sizeof *ends);
    for (size_t i = 0; i < count; i++)
        ends[(records[i * width + word] >> shift & mask) + 1]++;
    for (size_t digit = 0; digit < mask; digit++)
        ends[digit + 1] += ends[digit];
    for (const uint64_t *record = records; record < records + count * width; record += width)
        memcpy(scratch + ends[record[word] >> shift & mask]++ * width, record,
               width * sizeof *record);
    memcpy(records, scratch, count * width * sizeof *records);
    for (size_t digit = 0, start = 0; digit <= mask; start = ends[digit++])
        if (ends[digit] - start > SHORT_RANGE)
            sort_range(records + start * width, scratch, ends[digit] - start, width, word);
}

/* Leaves short ranges unsorted within themselves, for one insertion sort at the end. */
static void sort_range(uint64_t *records, uint64_t *scratch, size_t count, size_t width,
                       size_t word)
{
    if (width == 1)
        radix_sort(records, scratch, count, 1, word);
    else if (width == 2)
        radix_sort(records, scratch, count, 2, word);
    else if (width == 3)
        radix_sort(records, scratch, count, 3, word);
    else
        radix_sort(records, scratch, count, width, word);
}

PROGRAM_PART(SortScratch, sort_scratch, {.width = sizeof(uint64_t)})

void sort_records(uint64_t *records, size_t count, size_t width)
{
    if (count > SHORT_RANGE && width) {
        Array *scratch = &sort_scratch()->words;
        array_ensure(scratch, count * width);
        sort_range(records, scratch->data, count, width, 0);
        if (scratch->capacity > KEPT_SCRATCH)
            array_release(scratch);
    }
    if (width == 1)
        insertion_sort(records, count, 1);
    else if (width == 2)
        insertion_sort(records, count, 2);
    else if (width == 3)
        insertion_sort(records, count, 3);
    else if (width)
        insertion_sort(records, count, width);
}
