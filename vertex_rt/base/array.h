/* Flat arrays that grow, on huge pages when they are large. All per-edge memory is one of these.
 *
 * The elements belong to the running program, and are freed when that ends, unless they are kept.
 */
#ifndef VRT_BASE_ARRAY_H
#define VRT_BASE_ARRAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    void *data;
    size_t capacity;          /* in elements */
    size_t width;             /* bytes per element */
    uint64_t fill;            /* what new elements hold; other than 0 only for widths 4 and 8 */
    void *mirror;             /* the address of a pointer that is kept equal to `data`, or NULL */
    struct ArrayBlock *block; /* by which the program owns `data`; NULL once that is kept */
    bool is_borrowed;
} Array;

/* Grows to exactly `capacity` elements, if it has fewer. Running out of memory is an error, which
 * leaves the array as it was. */
void array_reserve(Array *array, size_t capacity);

/* Likewise, for elements that are written before they are read: the new ones may hold anything. */
void array_make_room(Array *array, size_t capacity);

/* Like array_reserve(), but at least doubles, for repeated appends. */
void array_grow(Array *array, size_t needed);

static inline void array_ensure(Array *array, size_t needed)
{
    if (needed > array->capacity)
        array_grow(array, needed);
    if (needed && !array->data)
        __builtin_unreachable(); /* for static analysis */
}

/* The empty statement keeps GCC from deleting a function that does nothing but prefetch. */
static inline void prefetch(const void *address)
{
    __builtin_prefetch(address);
    __asm__ volatile("");
}

static inline void array_prefetch(const Array *array, size_t index)
{
    prefetch((const void *)((uintptr_t)array->data + index * array->width));
}

/* Sets the elements from `first` on to the fill value. */
void array_refill(Array *array, size_t first);
void array_refill_part(Array *array, size_t first, size_t end); /* but not from `end` on */

/* Gives the empty `array` the elements of `owner`, which must outlast that. Neither may change. */
void array_borrow(Array *array, const Array *owner);

/* Exchanges the contents of two arrays of one width. Each keeps its mirror. */
void array_swap(Array *a, Array *b);

/* Lets the elements outlast the program, also if they grow later. The caller must release them. */
void array_keep(Array *array);

/* Drops the elements from `capacity` on, which must be above 0. */
void array_shrink(Array *array, size_t capacity);

/* Frees the elements. The array stays usable. */
void array_release(Array *array);

#endif
