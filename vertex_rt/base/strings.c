#include "vertex_rt/base/strings.h"

#include "bsp/tasks.h"
#include "vertex_rt/base/array.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/value.h"

#include <glib.h>
#include <string.h>

enum { POOL_BLOCK = 1 << 16, SPARE_BYTES = 1 << 20, FEWEST_SLOTS = 16, LOOK_AHEAD = 32 };
enum { STRINGS_AT_ONCE = 256, STRINGS_PER_TASK = 8 * STRINGS_AT_ONCE };

struct Strings {
    Array slots; /* of VrtString, by open addressing */
    size_t count;
    GArray *blocks; /* of Array. The last one is being filled, from its end. */
    size_t block_left;
    size_t bytes, bytes_after_sweep;
};

static inline Strings *pool(void)
{
    return shard_here()->strings;
}

Strings *strings_create(void)
{
    Strings *strings = g_new(Strings, 1);
    *strings = (Strings){.slots = {.width = sizeof(VrtString)},
                         .blocks = g_array_new(FALSE, FALSE, sizeof(Array))};
    g_array_set_clear_func(strings->blocks, (GDestroyNotify)array_release);
    return strings;
}

void strings_destroy(Strings *strings)
{
    array_release(&strings->slots);
    g_array_unref(strings->blocks);
    g_free(strings);
}

static uint64_t hash_bytes(const char *bytes, size_t length)
{
    uint64_t hash = length;
    for (size_t at = 0; at < length; at += 8) {
        uint64_t word = 0;
        memcpy(&word, bytes + at, MIN(8, length - at));
        hash = string_hash_step(hash, word);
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

static inline VrtString *first_slot(const Array *slots, uint64_t hash)
{
    return (VrtString *)slots->data + (hash >> 16 & (slots->capacity - 1));
}

/* For a string that the slots lack. */
static void place(const Array *slots, VrtString text)
{
    VrtString *slot = first_slot(slots, text->hash);
    while (*slot)
        slot = slot + 1 < (VrtString *)slots->data + slots->capacity ? slot + 1 : slots->data;
    *slot = text;
}

static void grow_pool(void)
{
    Array larger = {.width = sizeof(VrtString)}, *slots = &pool()->slots;
    array_grow(&larger, 2 * slots->capacity);
    array_keep(&larger);
    for (size_t i = 0; i < slots->capacity; i++) {
        VrtString text = ((VrtString *)slots->data)[i];
        prefetch(((VrtString *)slots->data)[(i + LOOK_AHEAD) & (slots->capacity - 1)]);
        if (text)
            place(&larger, text);
    }
    array_swap(slots, &larger);
    array_release(&larger);
}

static Array *block_at(guint index)
{
    return &g_array_index(pool()->blocks, Array, index);
}

static struct VrtText *allocate_text(size_t length)
{
    Strings *strings = pool();
    size_t size = (sizeof(struct VrtText) + length + 8) & ~(size_t)7;
    if (size > strings->block_left) {
        Array block = {.width = 1};
        array_reserve(&block, MAX(size, POOL_BLOCK));
        array_keep(&block);
        g_array_append_val(strings->blocks, block);
        strings->block_left = block.capacity;
        strings->bytes += block.capacity;
    }
    strings->block_left -= size;
    return (void *)((char *)block_at(strings->blocks->len - 1)->data + strings->block_left);
}

static VrtString intern(uint64_t hash, const char *bytes, size_t length)
{
    if (3 * pool()->count >= pool()->slots.capacity)
        grow_pool();
    VrtString *slot = find_slot(&pool()->slots, hash, bytes, length);
    if (!*slot) {
        struct VrtText *text = allocate_text(length);
        text->hash = hash;
        text->length = length;
        memcpy(text->bytes, bytes, length);
        *slot = text;
        pool()->count++;
    }
    return *slot;
}

VrtString vrt_string(const char *bytes, size_t length)
{
    return intern(hash_bytes(bytes, length), bytes, length);
}

static inline bool has_words(VrtString text, const WireString *wanted)
{
    uint64_t differs = text->length ^ wanted->words[0], word;
    for (size_t at = 0; !differs && at < text->length; at += sizeof word) {
        memcpy(&word, text->bytes + at, sizeof word);
        differs = word ^ wanted->words[1 + at / sizeof word];
    }
    return !differs;
}

/* Gives NULL to those that the slots lack. Each pass fetches what the next one reads. */
static void find_all(const Array *slots, WireString *strings, size_t count)
{
    for (WireString *string = strings; string < strings + count; string++) {
        string->hash = string->words[0];
        for (size_t word = 1; word <= (string->words[0] + 7) / 8; word++)
            string->hash = string_hash_step(string->hash, string->words[word]);
        prefetch(first_slot(slots, string->hash));
    }
    for (const WireString *string = strings; string < strings + count; string++)
        prefetch(*first_slot(slots, string->hash));
    for (const WireString *string = strings; string < strings + count; string++) {
        VrtString text = *first_slot(slots, string->hash);
        string->result->s = text && text->hash == string->hash && has_words(text, string)
                                ? text
                                : *find_slot(slots, string->hash, (const char *)(string->words + 1),
                                             string->words[0]);
    }
}

static const Array *open_slots(void)
{
    if (!pool()->slots.capacity)
        grow_pool();
    return &pool()->slots;
}

static void intern_new(const WireString *strings, size_t count)
{
    for (const WireString *string = strings; string < strings + count; string++)
        if (!string->result->s)
            string->result->s =
                intern(string->hash, (const char *)(string->words + 1), string->words[0]);
}

void strings_intern_all(WireString *strings, size_t count)
{
    find_all(open_slots(), strings, count);
    intern_new(strings, count);
}

typedef struct {
    const Array *slots;
    WireString *strings;
    size_t count;
} Finding;

static void find_stretch(void *context, size_t index)
{
    const Finding *finding = context;
    size_t end = MIN(finding->count, (index + 1) * STRINGS_PER_TASK);
    for (size_t at = index * STRINGS_PER_TASK; at < end; at += STRINGS_AT_ONCE)
        find_all(finding->slots, finding->strings + at, MIN(end - at, STRINGS_AT_ONCE));
}

void strings_intern_in_crew(WireString *strings, size_t count)
{
    bsp_share((count + STRINGS_PER_TASK - 1) / STRINGS_PER_TASK, find_stretch,
              &(Finding){open_slots(), strings, count});
    intern_new(strings, count);
}

VrtString string_if_known(const char *bytes, size_t length)
{
    return pool()->count ? *find_slot(&pool()->slots, hash_bytes(bytes, length), bytes, length)
                         : NULL;
}

/* ---- Sweeping. Strings never move, so a block stays whole if any string in it is in use. ---- */

static int compare_blocks(const void *a, const void *b)
{
    uintptr_t left = (uintptr_t)((const Array *)a)->data,
              right = (uintptr_t)((const Array *)b)->data;
    return (left > right) - (left < right);
}

static guint block_of(VrtString text)
{
    guint low = 0;
    for (guint count = pool()->blocks->len; count > 1; count -= count / 2)
        if ((uintptr_t)block_at(low + count / 2)->data <= (uintptr_t)text)
            low += count / 2;
    return low;
}

void strings_mark(StringMarks *marks, VrtString text)
{
    ((bool *)marks)[block_of(text)] = true;
}

static void drop_unmarked_slots(const bool *marked)
{
    Array fewer = {.width = sizeof(VrtString)}, *slots = &pool()->slots;
    VrtString *texts = slots->data;
    size_t count = 0;
    for (size_t i = 0; i < slots->capacity; i++)
        if (texts[i] && marked[block_of(texts[i])])
            texts[count++] = texts[i];
    array_reserve(&fewer, (size_t)1 << g_bit_storage(2 * count + FEWEST_SLOTS));
    array_keep(&fewer);
    for (size_t i = 0; i < count; i++)
        place(&fewer, texts[i]);
    pool()->count = count;
    array_swap(slots, &fewer);
    array_release(&fewer);
}

void strings_sweep(void (*mark_used)(void *context, StringMarks *marks), void *context, bool now)
{
    Strings *strings = pool();
    if (strings->bytes <= (now ? 0 : 2 * strings->bytes_after_sweep) + SPARE_BYTES)
        return;
    g_autofree bool *marked = g_new0(bool, strings->blocks->len);
    g_array_sort(strings->blocks, compare_blocks);
    mark_used(context, (StringMarks *)marked);
    drop_unmarked_slots(marked);
    for (guint i = strings->blocks->len; i-- > 0;)
        if (!marked[i]) {
            strings->bytes -= block_at(i)->capacity;
            g_array_remove_index_fast(strings->blocks, i);
        }
    strings->block_left = 0;
    strings->bytes_after_sweep = strings->bytes;
}
