#include "vertex_rt/pregel/pointers.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Lower addresses cannot be told from ordinary numbers, and the heap never has them. */
#define LOWEST_ADDRESS (UINT64_C(1) << 40)

typedef struct {
    uint64_t start, end;
} Range;

GArray *mapped_ranges(void)
{
    GArray *ranges = g_array_new(FALSE, FALSE, sizeof(Range));
    g_autofree char *maps = NULL;
    g_file_get_contents("/proc/self/maps", &maps, NULL, NULL);
    for (char *at = maps; at && *at; at += strcspn(at, "\n"), at += *at != 0) {
        Range range = {.start = g_ascii_strtoull(at, &at, 16)};
        range.end = g_ascii_strtoull(at + 1, &at, 16);
        if (range.start >= LOWEST_ADDRESS && at[1] == 'r')
            g_array_append_val(ranges, range);
    }
    return ranges;
}

static int compare_with_range(const void *address, const void *range)
{
    return (*(const uint64_t *)address >= ((const Range *)range)->end) -
           (*(const uint64_t *)address < ((const Range *)range)->start);
}

bool holds_pointer(const GArray *ranges, const void *bytes, size_t size)
{
    for (size_t at = 0; ranges->len && at + sizeof(uint64_t) <= size; at += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, (const char *)bytes + at, sizeof word);
        if (word >= LOWEST_ADDRESS && word % sizeof word == 0 &&
            bsearch(&word, ranges->data, ranges->len, sizeof(Range), compare_with_range))
            return true;
    }
    return false;
}
