/* The first touch of a page from the kernel costs many times more than clearing one, most of all in
 * a virtual machine. So freed blocks are kept and handed out again.
 *
 * A large block is whole huge pages. If no kept stretch is long enough for it, kept pages are moved
 * under its addresses, so keeping them does not raise the peak. Smaller blocks share huge pages. */
#include "vertex_rt/base/pages.h"

#include "vertex_rt/base/shard.h"

#include <stdint.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, LARGE = 2 * HUGE_PAGE, GRAIN = 16 << 10, MOST_KEPT = 128 };

typedef struct {
    char *start;
    size_t size;
} Range;

struct Pages {
    Range kept[MOST_KEPT]; /* no two of which touch */
    int count;
    bool is_frugal;
    Range clean; /* all zero: the rest of the last block that was made for small ones */
};

static Pages *pages(void)
{
    return shard_here()->pages;
}

Pages *pages_create(void)
{
    return g_new0(Pages, 1);
}

void pages_be_frugal(void)
{
    pages()->is_frugal = true;
}

size_t pages_rounded(size_t size)
{
    size_t unit = size > LARGE - GRAIN ? HUGE_PAGE : GRAIN;
    return (size + unit - 1) & ~(unit - 1);
}

/* ---- The kept ranges ---- */

static Range remove_kept(Range *range)
{
    Range removed = *range;
    *range = pages()->kept[--pages()->count];
    return removed;
}

static size_t gap_before(const char *start, size_t alignment)
{
    return (0 - (uintptr_t)start) % alignment;
}

static Range *smallest_kept(size_t size, size_t alignment)
{
    Range *best = NULL;
    for (Range *range = pages()->kept; range < pages()->kept + pages()->count; range++)
        if (range->size >= gap_before(range->start, alignment) + size &&
            (!best || range->size < best->size))
            best = range;
    return best;
}

static void unmap(Range range)
{
    if (range.size)
        munmap(range.start, range.size);
}

static void keep(Range freed)
{
    if (!freed.size)
        return;
    for (int i = pages()->count - 1; i >= 0; i--) {
        Range other = pages()->kept[i];
        if (other.start + other.size == freed.start || freed.start + freed.size == other.start) {
            remove_kept(&pages()->kept[i]);
            freed = (Range){MIN(other.start, freed.start), other.size + freed.size};
        }
    }
    if (pages()->count == MOST_KEPT)
        unmap(remove_kept(smallest_kept(0, 1)));
    pages()->kept[pages()->count++] = freed;
}

/* Returns NULL if no kept range has room. */
static char *take_kept(size_t size, size_t alignment)
{
    Range *found = smallest_kept(size, alignment);
    if (!found)
        return NULL;
    Range range = remove_kept(found);
    size_t gap = gap_before(range.start, alignment);
    keep((Range){range.start, gap});
    keep((Range){range.start + gap + size, range.size - gap - size});
    return range.start + gap;
}

/* ---- New blocks ---- */

/* The kernel uses huge pages only in aligned ranges, so map one page more and trim. */
static char *map_aligned(size_t size)
{
    char *raw =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (raw == MAP_FAILED)
        return NULL;
    size_t before = gap_before(raw, HUGE_PAGE);
    unmap((Range){raw, before});
    unmap((Range){raw + before + size, HUGE_PAGE - before});
    madvise(raw + before, size,
            pages()->is_frugal && size <= 2 * LARGE ? MADV_NOHUGEPAGE : MADV_HUGEPAGE);
    return raw + before;
}

/* Under a limit on addresses, the kept ranges may be all that is in the way. */
static char *map_new(size_t size)
{
    char *block = map_aligned(size);
    if (!block)
        pages_keep_at_most(0);
    return block ? block : map_aligned(size);
}

/* One at a time, since a block may lie in several of the kernel's mappings. That takes ever more of
 * those, and the kernel refuses, before it changes anything, once they are too many. */
static bool move_page(char *from, char *to, bool with_contents)
{
    if (mremap(from, HUGE_PAGE, HUGE_PAGE, MREMAP_MAYMOVE | MREMAP_FIXED, to) == MAP_FAILED) {
        if (with_contents)
            memcpy(to, from, HUGE_PAGE);
        munmap(from, HUGE_PAGE);
        return false;
    }
    return true;
}

static void fill_with_kept(char *start, size_t size, bool zeroed)
{
    for (char *page; size && (page = take_kept(HUGE_PAGE, HUGE_PAGE));
         start += HUGE_PAGE, size -= HUGE_PAGE)
        if (move_page(page, start, false) && zeroed)
            memset(start, 0, HUGE_PAGE);
}

static char *new_large(size_t size, bool zeroed)
{
    char *block = map_new(size);
    if (block)
        fill_with_kept(block, size, zeroed);
    return block;
}

static char *new_small(size_t size)
{
    Range *clean = &pages()->clean;
    if (clean->size < size) {
        char *block = new_large(2 * LARGE, true);
        if (!block)
            return NULL;
        size_t touched = MIN(gap_before(clean->start, HUGE_PAGE), clean->size);
        keep((Range){clean->start, touched});
        if (clean->size > touched)
            unmap((Range){clean->start + touched, clean->size - touched});
        *clean = (Range){block, 2 * LARGE};
    }
    clean->start += size;
    clean->size -= size;
    return clean->start - size;
}

static char *reuse(size_t size)
{
    return take_kept(size, size >= LARGE ? HUGE_PAGE : 1);
}

void *pages_allocate(size_t size, bool zeroed)
{
    char *block = reuse(size);
    if (block)
        return zeroed ? memset(block, 0, size) : block;
    return size >= LARGE ? new_large(size, zeroed) : new_small(size);
}

void *pages_grow(void *block, size_t size, size_t new_size, bool zeroed)
{
    char *larger = size < LARGE ? pages_allocate(new_size, zeroed) : map_new(new_size);
    if (!larger)
        return NULL;
    if (size < LARGE) {
        memcpy(larger, block, size);
        pages_free(block, size);
        return larger;
    }
    for (size_t at = 0; at < size; at += HUGE_PAGE)
        move_page((char *)block + at, larger + at, true);
    fill_with_kept(larger + size, new_size - size, zeroed);
    return larger;
}

/* Arrays fill from the front, and what they never reached is not worth keeping. */
static size_t touched_size(char *block, size_t size)
{
    size_t low = 0;
    for (size_t units = size / HUGE_PAGE; units > 0; units /= 2) {
        unsigned char resident = 0;
        if (mincore(block + (low + units / 2) * HUGE_PAGE, 1, &resident) == 0 && resident & 1)
            low += (units + 1) / 2;
    }
    return low * HUGE_PAGE;
}

void pages_free(void *block, size_t size)
{
    size_t touched = pages()->is_frugal ? 0 : size < LARGE ? size : touched_size(block, size);
    unmap((Range){(char *)block + touched, size - touched});
    keep((Range){block, touched});
}

void pages_keep_at_most(size_t size)
{
    size_t kept = 0;
    for (int i = 0; i < pages()->count; i++)
        kept += pages()->kept[i].size;
    while (kept > size) {
        Range range = remove_kept(smallest_kept(0, 1));
        size_t excess = MIN(range.size, pages_rounded(kept - size));
        unmap((Range){range.start + range.size - excess, excess});
        keep((Range){range.start, range.size - excess});
        kept -= excess;
    }
}

void pages_destroy(Pages *destroyed)
{
    pages_keep_at_most(0);
    unmap(destroyed->clean);
    g_free(destroyed);
}
