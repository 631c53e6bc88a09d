/* The first touch of a page from the kernel costs many times more than clearing one, most of all in
 * a virtual machine. So freed blocks are kept and handed out again. All but a small share go
 * back to the kernel before new memory is taken from it, so keeping them hardly raises the peak. */
#include "vertex_rt/base/pages.h"

#include "vertex_rt/base/shard.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

enum { MOST_KEPT = 32, KEPT_SHARE = 8 };

typedef struct {
    char *start;
    size_t size;
} Range;

struct Pages {
    Range kept[MOST_KEPT];
    size_t kept_bytes, mapped_bytes;
};

static Pages *pages(void)
{
    return shard_here()->pages;
}

Pages *pages_create(void)
{
    return g_new0(Pages, 1);
}

static Range *smallest_kept(size_t size)
{
    Range *best = NULL;
    for (Range *range = pages()->kept; range < pages()->kept + MOST_KEPT; range++)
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
    range->start += size;
    pages()->kept_bytes -= size;
    return range->start - size;
}

static void unmap(void *start, size_t size)
{
    munmap(start, size);
    pages()->mapped_bytes -= size < pages()->mapped_bytes ? size : pages()->mapped_bytes;
}

static void give_back(size_t size)
{
    for (; size && pages()->kept_bytes > pages()->mapped_bytes / KEPT_SHARE; size -= PAGES_UNIT)
        unmap(reuse(PAGES_UNIT), PAGES_UNIT);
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
    block = map_aligned(size);
    pages()->mapped_bytes += block ? size : 0;
    return block;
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
    if (!larger)
        return NULL;
    if (mremap(block, size, new_size, MREMAP_MAYMOVE | MREMAP_FIXED, larger) == MAP_FAILED) {
        munmap(larger, new_size);
        return NULL;
    }
    pages()->mapped_bytes += new_size - size;
    return larger;
}

/* Arrays fill from the front, and what they never reached is not worth keeping. */
static size_t touched_size(char *block, size_t size)
{
    size_t low = 0;
    for (size_t units = size / PAGES_UNIT; units > 0; units /= 2) {
        unsigned char resident = 0;
        if (mincore(block + (low + units / 2) * PAGES_UNIT, 1, &resident) == 0 && resident & 1)
            low += (units + 1) / 2;
    }
    return low * PAGES_UNIT;
}

void pages_free(void *block, size_t size)
{
    Range freed = {block, touched_size(block, size)};
    if (freed.size < size)
        unmap(freed.start + freed.size, size - freed.size);
    Range *slot = smallest_kept(0);
    if (slot->size)
        unmap(slot->start, slot->size);
    pages()->kept_bytes += freed.size - slot->size;
    *slot = freed;
}

void pages_keep_at_most(size_t size)
{
    while (pages()->kept_bytes > size)
        unmap(reuse(PAGES_UNIT), PAGES_UNIT);
}

void pages_destroy(Pages *destroyed)
{
    pages_keep_at_most(0);
    g_free(destroyed);
}
