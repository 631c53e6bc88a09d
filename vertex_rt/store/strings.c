/* The pool of interned strings, and the language's operations on strings. */
#include "vertex_rt/store/strings.h"

#include "vertex_rt/store/array.h"
#include "vertex_rt/store/value.h"

#include <glib.h>
#include <string.h>

enum { LONGEST_STRING = 1 << 30, POOL_BLOCK = 1 << 16 };

static _Thread_local struct {
    Array slots; /* of VrtString, by open addressing */
    size_t count;
    GSList *blocks;
    size_t block_left;
} pool = {.slots = {.width = sizeof(VrtString)}};

/* The same on every rank, since it decides which rank owns a string key. */
static uint64_t hash_bytes(const char *bytes, size_t length)
{
    uint64_t hash = length;
    for (size_t at = 0; at < length; at += 8) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, MIN(8, length - at));
        hash = hash_word(hash + word) + 1;
    }
    return hash;
}

static VrtString *find_slot(const Array *slots, uint64_t hash, const char *bytes, size_t length)
{
    VrtString *table = slots->data;
    for (size_t at = hash >> 16;; at++) {
        VrtString *slot = &table[at & (slots->capacity - 1)], text = *slot;
        if (!text ||
            (text->hash == hash && text->length == length && !memcmp(text->bytes, bytes, length)))
            return slot;
    }
}

static void grow_pool(void)
{
    Array larger = {.width = sizeof(VrtString)};
    array_grow(&larger, 2 * pool.slots.capacity);
    for (size_t i = 0; i < pool.slots.capacity; i++) {
        VrtString text = ((VrtString *)pool.slots.data)[i];
        if (text)
            *find_slot(&larger, text->hash, text->bytes, text->length) = text;
    }
    array_swap(&pool.slots, &larger);
    array_release(&larger);
}

static struct VrtText *allocate_text(size_t length)
{
    size_t size = (sizeof(struct VrtText) + length + 8) & ~(size_t)7;
    if (size > pool.block_left) {
        Array block = {.width = 1};
        array_reserve(&block, MAX(size, POOL_BLOCK));
        pool.blocks = g_slist_prepend(pool.blocks, block.data);
        pool.block_left = block.capacity;
    }
    pool.block_left -= size;
    return (void *)((char *)pool.blocks->data + pool.block_left);
}

VrtString vrt_string(const char *bytes, size_t length)
{
    if (2 * pool.count >= pool.slots.capacity)
        grow_pool();
    uint64_t hash = hash_bytes(bytes, length);
    VrtString *slot = find_slot(&pool.slots, hash, bytes, length);
    if (!*slot) {
        struct VrtText *text = allocate_text(length);
        text->hash = hash;
        text->length = length;
        memcpy(text->bytes, bytes, length);
        *slot = text;
        pool.count++;
    }
    return *slot;
}

VrtString string_if_known(const char *bytes, size_t length)
{
    return pool.count ? *find_slot(&pool.slots, hash_bytes(bytes, length), bytes, length) : NULL;
}

VrtString vrt_c_string(const char *text, const char *where)
{
    if (!text)
        vrt_fail(where, "the C function returned NULL for a String");
    return vrt_string(text, strlen(text));
}

VrtString vrt_concat(VrtString a, VrtString b, const char *where)
{
    if (a->length + b->length > LONGEST_STRING)
        vrt_fail(where, "the joined string is longer than the limit of 1 GB");
    g_autoptr(GString) joined = g_string_new_len(a->bytes, (gssize)a->length);
    g_string_append_len(joined, b->bytes, (gssize)b->length);
    return vrt_string(joined->str, joined->len);
}

int vrt_compare(VrtString a, VrtString b)
{
    int order = a == b ? 0 : memcmp(a->bytes, b->bytes, MIN(a->length, b->length));
    return order ? order : (a->length > b->length) - (a->length < b->length);
}

VrtString vrt_least_s(VrtString a, VrtString b)
{
    return vrt_compare(a, b) < 0 ? a : b;
}

VrtString vrt_greatest_s(VrtString a, VrtString b)
{
    return vrt_compare(a, b) > 0 ? a : b;
}

bool vrt_next_piece(VrtString text, VrtString separator, size_t *offset, VrtString *piece,
                    const char *where)
{
    if (!separator->length)
        vrt_fail(where, "cannot split at an empty separator");
    if (*offset > text->length)
        return false;
    const char *start = text->bytes + *offset;
    const char *end = memmem(start, text->length - *offset, separator->bytes, separator->length);
    size_t length = end ? (size_t)(end - start) : text->length - *offset;
    *piece = vrt_string(start, length);
    *offset += length + separator->length;
    return true;
}

void vrt_split(VrtString text, VrtString separator, int count, VrtString *pieces, const char *where)
{
    size_t offset = 0;
    for (int i = 0; i < count; i++)
        if (!vrt_next_piece(text, separator, &offset, &pieces[i], where))
            vrt_fail(where, "$split needs %d pieces, but \"%.60s\" has %d", count, text->bytes, i);
}
