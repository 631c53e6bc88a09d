#include "vertex_rt/store/array.h"

#include "bsp/world.h"
#include "vertex_rt/s2bsp.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum { HUGE_PAGE = 2 << 20, SMALLEST_CAPACITY = 16 };

static bool is_mapped(size_t bytes)
{
    return bytes >= HUGE_PAGE / 2;
}

static size_t whole_pages(size_t bytes)
{
    return (bytes + HUGE_PAGE - 1) & ~(size_t)(HUGE_PAGE - 1);
}

static _Noreturn void out_of_memory(size_t bytes)
{
    vrt_fail(NULL, "rank %d is out of memory: it could not get %zu MB more", bsp_rank(),
             (bytes >> 20) + 1);
}

/* The kernel uses huge pages only in aligned ranges, so map one page more and trim. */
static char *map_aligned(size_t bytes)
{
    char *raw =
        mmap(NULL, bytes + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (raw == MAP_FAILED)
        out_of_memory(bytes);
    size_t before = whole_pages((uintptr_t)raw) - (uintptr_t)raw;
    if (before)
        munmap(raw, before);
    munmap(raw + before + bytes, HUGE_PAGE - before);
    madvise(raw + before, bytes, MADV_HUGEPAGE);
    return raw + before;
}

/* Like realloc, but new bytes are zero, and large blocks move by remapping their pages. */
static void *resize(void *old, size_t old_bytes, size_t bytes)
{
    if (!is_mapped(bytes)) {
        char *block = realloc(old, bytes);
        if (!block)
            out_of_memory(bytes);
        memset(block + old_bytes, 0, bytes - old_bytes);
        return block;
    }
    if (is_mapped(old_bytes) && whole_pages(old_bytes) == whole_pages(bytes))
        return old;
    char *block = map_aligned(whole_pages(bytes));
    if (is_mapped(old_bytes)) {
        if (mremap(old, whole_pages(old_bytes), whole_pages(bytes), MREMAP_MAYMOVE | MREMAP_FIXED,
                   block) == MAP_FAILED)
            out_of_memory(bytes);
    } else if (old) {
        memcpy(block, old, old_bytes);
        free(old);
    }
    return block;
}

static void publish(const Array *array)
{
    if (array->mirror)
        memcpy(array->mirror, &array->data, sizeof array->data);
}

void array_refill(Array *array, size_t first)
{
    size_t capacity = array->capacity;
    uint64_t fill = array->fill;
    if (first >= capacity)
        return;
    if (!fill) {
        memset((char *)array->data + first * array->width, 0, (capacity - first) * array->width);
    } else if (array->width == sizeof(uint32_t)) {
        for (uint32_t *data = array->data; first < capacity; first++)
            data[first] = (uint32_t)fill;
    } else {
        for (uint64_t *data = array->data; first < capacity; first++)
            data[first] = fill;
    }
}

void array_reserve(Array *array, size_t capacity)
{
    size_t old = array->capacity;
    if (capacity <= old)
        return;
    array->data = resize(array->data, old * array->width, capacity * array->width);
    array->capacity = capacity;
    if (array->fill)
        array_refill(array, old);
    publish(array);
}

void array_grow(Array *array, size_t needed)
{
    size_t doubled = array->capacity ? 2 * array->capacity : SMALLEST_CAPACITY;
    array_reserve(array, needed > doubled ? needed : doubled);
}

void array_swap(Array *a, Array *b)
{
    Array old_a = *a, old_b = *b;
    *a = old_b;
    *b = old_a;
    a->mirror = old_a.mirror;
    b->mirror = old_b.mirror;
    publish(a);
    publish(b);
}

void array_release(Array *array)
{
    size_t bytes = array->capacity * array->width;
    if (is_mapped(bytes))
        munmap(array->data, whole_pages(bytes));
    else
        free(array->data);
    array->data = NULL;
    array->capacity = 0;
    publish(array);
}
