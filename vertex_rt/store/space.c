#include "vertex_rt/store/space.h"

#include "vertex_rt/store/sort.h"

#include <inttypes.h>

enum { BLOCKS_PER_RANK = 48, HUB_MENTIONS = 8, FIRST_ENTRIES = 64 };

GPtrArray *space_registry(void)
{
    static _Thread_local GPtrArray *spaces;
    if (!spaces)
        spaces = g_ptr_array_new();
    return spaces;
}

static Space *new_space(SpaceKind kind)
{
    Space *space = g_new0(Space, 1);
    space->kind = kind;
    space->number = space_registry()->len;
    space->ids = (Array){.width = sizeof(VrtValue), .mirror = &space->head.ids};
    space->homes.width = sizeof(Home);
    space->entries.width = sizeof(IdEntry);
    space->attached = g_ptr_array_new();
    array_reserve(&space->entries, FIRST_ENTRIES);
    space_attach(space, &space->ids);
    space_attach(space, &space->homes);
    g_ptr_array_add(space_registry(), space);
    if (kind == SPACE_SINGLE || kind == SPACE_REPLICATED)
        vrt_vertex(&space->head, VRT_I(0));
    return space;
}

VrtSpace *vrt_hashed_space(VrtType type)
{
    Space *space = new_space(SPACE_HASHED);
    space->of_strings = type == VRT_STRING;
    return &space->head;
}

VrtSpace *vrt_range_space(int64_t low, int64_t high, const char *where)
{
    if (low > high)
        vrt_fail(where, "the range %" PRId64 "..%" PRId64 " is empty", low, high);
    Space *space = new_space(SPACE_RANGE);
    space->low = low;
    space->high = high;
    return &space->head;
}

VrtSpace *vrt_single_space(void)
{
    return &new_space(SPACE_SINGLE)->head;
}

VrtSpace *vrt_replicated_space(void)
{
    return &new_space(SPACE_REPLICATED)->head;
}

void space_attach(Space *space, Array *array)
{
    if (!g_ptr_array_find(space->attached, array, NULL))
        g_ptr_array_add(space->attached, array);
    array_reserve(array, (size_t)space->capacity + 1);
}

void space_detach(Space *space, Array *array)
{
    g_ptr_array_remove_fast(space->attached, array);
    array_release(array);
}

/* Each run of `ranks` consecutive blocks is dealt out one to a rank, from a hashed start. Dense ids
 * are so balanced exactly, and ids with a stride are balanced as by any hash. */
static int hashed_owner(uint64_t block, uint32_t ranks)
{
    uint32_t start = (uint32_t)((hash_word(block / ranks) >> 32) * ranks >> 32);
    uint32_t owner = start + (uint32_t)(block % ranks);
    return (int)(owner < ranks ? owner : owner - ranks);
}

/* An id outside the range can be looked up, so it needs an owner too. */
static int range_owner(const Space *space, int64_t id, uint32_t ranks)
{
    uint64_t share = ((uint64_t)space->high - (uint64_t)space->low) / ranks + 1;
    return (int)(((uint64_t)CLAMP(id, space->low, space->high) - (uint64_t)space->low) / share);
}

int space_owner(const Space *space, VrtValue id)
{
    uint32_t ranks = (uint32_t)bsp_size();
    if (ranks == 1 || space->kind == SPACE_SINGLE)
        return 0;
    if (space->kind == SPACE_REPLICATED)
        return bsp_rank();
    if (space->kind == SPACE_RANGE)
        return range_owner(space, id.i, ranks);
    if (space->of_strings)
        return (int)((id.s->hash & UINT32_MAX) % ranks);
    return hashed_owner((uint64_t)id.i >> space->block_bits, ranks);
}

/* Neighbours often have close ids, so larger blocks mean fewer messages. Takes the largest size at
 * which no block holds more than a small part of a rank's share. */
int space_choose_block_bits(uint64_t *sample, size_t count, int ranks)
{
    size_t most = count / ((size_t)ranks * BLOCKS_PER_RANK);
    int bits = most >= 4 ? 63 : 0;
    sort_records(sample, count, 1);
    for (size_t i = 0; bits && i + most < count; i++) {
        uint64_t difference = sample[i] ^ sample[i + most];
        bits = MIN(bits, difference ? 63 - __builtin_clzll(difference) : 0);
    }
    return bits;
}

static inline IdEntry *find_entry(const Space *space, VrtValue id)
{
    IdEntry *entry = space_first_entry(space, id), *entries = space->entries.data;
    while (entry->vertex_plus_one && entry->id != id.i)
        if (++entry == entries + space->entries.capacity)
            entry = entries;
    return entry;
}

VrtVertex vrt_find_vertex(const VrtSpace *space, VrtValue id)
{
    return find_entry((const Space *)space, id)->vertex_plus_one - 1;
}

static void grow_entries(Space *space)
{
    Array old = {.width = sizeof(IdEntry)};
    array_swap(&old, &space->entries);
    array_reserve(&space->entries, 2 * old.capacity);
    for (const IdEntry *entry = old.data; entry < (IdEntry *)old.data + old.capacity; entry++)
        if (entry->vertex_plus_one)
            *find_entry(space, VRT_I(entry->id)) = *entry;
    array_release(&old);
}

static void grow_vertices(Space *space)
{
    uint64_t wanted = (uint64_t)space->capacity + space->capacity / 4 + 16;
    if (space->capacity == VRT_NONE - 1)
        vrt_fail(NULL, "rank %d has reached the limit of 2^32 vertices; use more ranks",
                 bsp_process());
    space->capacity = (VrtVertex)MIN(wanted, VRT_NONE - 1);
    for (guint i = 0; i < space->attached->len; i++)
        array_reserve(space->attached->pdata[i], (size_t)space->capacity + 1);
}

static __attribute__((noinline)) VrtVertex add_vertex(Space *space, IdEntry *entry, VrtValue id)
{
    if (space->count == space->capacity)
        grow_vertices(space);
    VrtVertex vertex = space->count++;
    *entry = (IdEntry){id.i, vertex + 1};
    space->head.ids[vertex] = id;
    *space_home(space, vertex) = (Home){space_owner(space, id), VRT_NONE};
    if (space->kind == SPACE_RANGE && (id.i < space->low || id.i > space->high))
        space->has_stray_ids = true;
    if (2 * (size_t)space->count > space->entries.capacity)
        grow_entries(space);
    return vertex;
}

VrtVertex vrt_vertex(VrtSpace *space, VrtValue id)
{
    IdEntry *entry = find_entry(space_of(space), id);
    return entry->vertex_plus_one ? entry->vertex_plus_one - 1
                                  : add_vertex(space_of(space), entry, id);
}

/* Hubs go first, by powers of two, so that most messages land in a few cache lines. The others
 * stay in order of id, which keeps whatever locality the input has. */
static uint64_t placement(const Space *space, VrtVertex vertex, uint32_t mentions)
{
    int owner = space_home(space, vertex)->rank;
    uint64_t rarity = mentions >= HUB_MENTIONS ? (uint64_t)__builtin_clz(mentions) : 32;
    return (uint64_t)(owner == bsp_rank() ? 0 : owner + 1) << 8 | rarity;
}

void space_renumber(Space *space, uint32_t *mentions)
{
    Array order = {.width = 3 * sizeof(uint64_t)};
    array_reserve(&order, space->count);
    uint64_t(*records)[3] = order.data;
    for (VrtVertex old = 0; old < space->count; old++) {
        records[old][0] = placement(space, old, mentions[old]);
        records[old][1] = (uint64_t)space->head.ids[old].i;
        records[old][2] = (uint64_t)space_home(space, old)->rank << 32 | old;
    }
    sort_records(order.data, space->count, 3);
    space->own_end = 0;
    space->proxy_end = space->count;
    for (VrtVertex vertex = 0; vertex < space->count; vertex++) {
        int owner = (int)(records[vertex][2] >> 32);
        mentions[(uint32_t)records[vertex][2]] = vertex;
        space->head.ids[vertex].i = (int64_t)records[vertex][1];
        *space_home(space, vertex) = (Home){owner, VRT_NONE};
        space->own_end += owner == bsp_rank();
    }
    IdEntry *entries = space->entries.data;
    for (size_t i = 0; i < space->entries.capacity; i++)
        if (entries[i].vertex_plus_one)
            entries[i].vertex_plus_one = mentions[entries[i].vertex_plus_one - 1] + 1;
    array_release(&order);
}
