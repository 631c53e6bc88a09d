#include "vertex_rt/base/array.h"

#include "vertex_rt/base/pages.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/shortage.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SMALLEST_CAPACITY = 16, FILL_PIECE = 2048 };

typedef struct ArrayBlock {
    Owned head;
    void *data;
    size_t bytes;
} ArrayBlock;

static bool is_mapped(size_t bytes)
{
    return bytes >= PAGES_SMALLEST;
}

static _Noreturn void out_of_memory(size_t bytes)
{
    char cause[64];
    snprintf(cause, sizeof cause, "could not get %zu MB", (bytes >> 20) + 1);
    shortage_fail(cause);
}

/* Like realloc, but new bytes may be `zeroed`. */
static void *resize(void *old, size_t old_bytes, size_t bytes, bool zeroed)
{
    if (is_mapped(old_bytes))
        return pages_rounded(old_bytes) == pages_rounded(bytes)
                   ? old
                   : pages_grow(old, pages_rounded(old_bytes), pages_rounded(bytes), zeroed);
    char *block =
        is_mapped(bytes) ? pages_allocate(pages_rounded(bytes), zeroed) : calloc(bytes, 1);
    if (block && old) {
        memcpy(block, old, old_bytes);
        free(old);
    }
    return block;
}

static void free_bytes(void *data, size_t bytes)
{
    if (is_mapped(bytes))
        pages_free(data, pages_rounded(bytes));
    else
        free(data);
}

static void destroy_block(Owned *owned)
{
    ArrayBlock *block = (ArrayBlock *)owned;
    free_bytes(block->data, block->bytes);
    g_free(block);
}

static ArrayBlock *new_block(void)
{
    ArrayBlock *block = g_new(ArrayBlock, 1);
    *block = (ArrayBlock){.head.destroy = destroy_block};
    program_adopt(&block->head);
    return block;
}

static void publish(const Array *array)
{
    if (array->mirror)
        memcpy(array->mirror, &array->data, sizeof array->data);
}

void array_refill(Array *array, size_t first)
{
    array_refill_part(array, first, array->capacity);
}

void array_refill_part(Array *array, size_t first, size_t end)
{
    size_t capacity = end < array->capacity ? end : array->capacity;
    uint64_t fill = array->fill;
    if (first >= capacity)
        return;
    if (!fill) {
        memset((char *)array->data + first * array->width, 0, (capacity - first) * array->width);
        return;
    }
    /* One piece is written by element, and the rest copied from it. */
    char *start = (char *)array->data + first * array->width;
    size_t size = (capacity - first) * array->width, piece = size < FILL_PIECE ? size : FILL_PIECE;
    uint32_t narrow = (uint32_t)fill;
    for (size_t at = 0; at < piece; at += array->width)
        if (array->width == sizeof narrow)
            memcpy(start + at, &narrow, sizeof narrow);
        else
            memcpy(start + at, &fill, sizeof fill);
    for (size_t at = piece; at < size; at += piece)
        memcpy(start + at, start, size - at < piece ? size - at : piece);
}

static void enlarge(Array *array, size_t capacity, bool zeroed)
{
    size_t old = array->capacity;
    if (!array->data && !array->block)
        array->block = new_block();
    void *data = resize(array->data, old * array->width, capacity * array->width, zeroed);
    if (!data)
        out_of_memory(capacity * array->width);
    if (array->block) {
        array->block->data = data;
        array->block->bytes = capacity * array->width;
    }
    array->data = data;
    array->capacity = capacity;
    publish(array);
}

void array_reserve(Array *array, size_t capacity)
{
    size_t old = array->capacity;
    if (capacity <= old)
        return;
    enlarge(array, capacity, !array->fill);
    if (array->fill)
        array_refill(array, old);
}

void array_make_room(Array *array, size_t capacity)
{
    if (capacity > array->capacity)
        enlarge(array, capacity, false);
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

void array_borrow(Array *array, const Array *owner)
{
    array->data = owner->data;
    array->capacity = owner->capacity;
    array->is_borrowed = true;
    publish(array);
}

void array_keep(Array *array)
{
    if (array->block)
        program_disown(&array->block->head);
    g_clear_pointer(&array->block, g_free);
}

void array_shrink(Array *array, size_t capacity)
{
    Array smaller = {.width = array->width, .fill = array->fill};
    if (capacity >= array->capacity)
        return;
    array_reserve(&smaller, capacity);
    if (smaller.data)
        memcpy(smaller.data, array->data, capacity * array->width);
    if (!array->block)
        array_keep(&smaller);
    array_swap(array, &smaller);
    array_release(&smaller);
}

void array_release(Array *array)
{
    array_keep(array);
    if (!array->is_borrowed)
        free_bytes(array->data, array->capacity * array->width);
    array->is_borrowed = false;
    array->data = NULL;
    array->capacity = 0;
    publish(array);
}
