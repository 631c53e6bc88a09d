/* The first touch of a page from the kernel costs many times more than clearing one, most of all in
 * a virtual machine. So freed blocks are kept and handed out again. They go back to the kernel
 * before any new memory is taken from it, so keeping them does not raise the peak. */
#include "vertex_rt/store/pages.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

enum { MOST_KEPT = 32 };

typedef struct {
    char *start;
    size_t size;
} Range;

static _Thread_local Range kept[MOST_KEPT];

static Range *smallest_kept(size_t size)
{
    Range *best = NULL;
    for (Range *range = kept; range < kept + MOST_KEPT; range++)
        if (range->size >= size && (!best || range->size < best->size))
            best = range;
    return best;
}

static void *reuse(size_t size)
{
    Range *range = smallest_kept(size);
    if (!range)
        return NULL;
    range->size -= size;
    return range->start + range->size;
}

static void give_back(size_t size)
{
    for (Range *range; size && (range = smallest_kept(1));) {
        size_t part = size < range->size ? size : range->size;
        munmap(reuse(part), part);
        size -= part;
    }
}

/* The kernel uses huge pages only in aligned ranges, so map one page more and trim. */
static char *map_aligned(size_t size)
{
    char *raw =
        mmap(NULL, size + PAGES_UNIT, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (raw == MAP_FAILED)
        return NULL;
    size_t before = (0 - (uintptr_t)raw) % PAGES_UNIT;
    if (before)
        munmap(raw, before);
    munmap(raw + before + size, PAGES_UNIT - before);
    madvise(raw + before, size, MADV_HUGEPAGE);
    return raw + before;
}

void *pages_allocate(size_t size)
{
    void *block = reuse(size);
    if (block)
        return memset(block, 0, size);
    give_back(size);
    return map_aligned(size);
}

void *pages_grow(void *block, size_t size, size_t new_size)
{
    char *larger = reuse(new_size);
    if (larger) {
        memcpy(larger, block, size);
        memset(larger + size, 0, new_size - size);
        pages_free(block, size);
        return larger;
    }
    give_back(new_size - size);
    larger = map_aligned(new_size);
    if (!larger ||
        mremap(block, size, new_size, MREMAP_MAYMOVE | MREMAP_FIXED, larger) == MAP_FAILED)
        return NULL;
    return larger;
}

void pages_free(void *block, size_t size)
{
    Range *slot = smallest_kept(0);
    if (slot->size)
        munmap(slot->start, slot->size);
    *slot = (Range){block, size};
}
