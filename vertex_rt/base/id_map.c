#include "vertex_rt/base/id_map.h"

#include "vertex_rt/base/sort.h"

/* An array with an id in one place of 16 takes no more room than a hash table a quarter full. */
enum { FIRST_ENTRIES = 64, SPARSEST = 16, LONGEST_DIRECT_ID = 32 };

IdMap id_map_new(void)
{
    IdMap map = {.direct = {.width = sizeof(uint32_t)}, .entries = {.width = sizeof(IdEntry)}};
    array_reserve(&map.entries, FIRST_ENTRIES);
    return map;
}

static void place(IdMap *map, IdEntry entry)
{
    if (entry.id < map->direct.capacity) {
        ((uint32_t *)map->direct.data)[entry.id] = entry.vertex_plus_one;
    } else {
        *id_map_entry(map, entry.id) = entry;
        map->hashed++;
    }
}

/* Returns how many ids are left to hash beside a direct array of `*size`. */
static size_t plan_direct(const IdMap *map, size_t *size)
{
    size_t below = 0, covered = 0;
    for (int bits = 0; bits <= 64; bits++) {
        below += map->of_length[bits];
        if (bits <= LONGEST_DIRECT_ID && below * SPARSEST >> bits && map->of_length[bits])
            covered = below, *size = (size_t)1 << bits;
    }
    return below - covered;
}

/* Allocates before it moves anything, so that running out of memory loses no id. */
static void make_room(IdMap *map)
{
    Array old = {.width = sizeof(IdEntry)};
    size_t capacity = FIRST_ENTRIES, direct = 0;
    for (size_t left = plan_direct(map, &direct); capacity < 3 * left;)
        capacity *= 2;
    array_reserve(&old, capacity);
    array_reserve(&map->direct, direct);
    array_swap(&old, &map->entries);
    map->hashed = 0;
    for (const IdEntry *entry = old.data; entry < (IdEntry *)old.data + old.capacity; entry++)
        if (entry->vertex_plus_one)
            place(map, *entry);
    array_release(&old);
}

static int length_of(uint64_t id)
{
    return id ? 64 - __builtin_clzll(id) : 0;
}

void id_map_add(IdMap *map, uint64_t id, VrtVertex vertex)
{
    map->of_length[length_of(id)]++;
    place(map, (IdEntry){id, vertex + 1});
    if (2 * map->hashed > map->entries.capacity)
        make_room(map);
}

/* The entries that follow a freed one are placed again, lest a search stop short of them. */
void id_map_remove(IdMap *map, uint64_t id)
{
    map->of_length[length_of(id)]--;
    if (id < map->direct.capacity) {
        ((uint32_t *)map->direct.data)[id] = 0;
        return;
    }
    IdEntry *entries = map->entries.data;
    size_t at = (size_t)(id_map_entry(map, id) - entries), mask = map->entries.capacity - 1;
    entries[at].vertex_plus_one = 0;
    map->hashed--;
    for (at = (at + 1) & mask; entries[at].vertex_plus_one; at = (at + 1) & mask) {
        IdEntry moved = entries[at];
        entries[at].vertex_plus_one = 0;
        *id_map_entry(map, moved.id) = moved;
    }
}

void id_map_list(const IdMap *map, VrtVertex *vertices)
{
    const uint32_t *direct = map->direct.data;
    const IdEntry *entries = map->entries.data;
    Array sorted = {.width = 2 * sizeof(uint64_t)};
    for (size_t id = 0; id < map->direct.capacity; id++)
        if (direct[id])
            *vertices++ = direct[id] - 1;
    array_reserve(&sorted, map->hashed);
    uint64_t *to = sorted.data;
    for (size_t i = 0; i < map->entries.capacity; i++)
        if (entries[i].vertex_plus_one) {
            *to++ = entries[i].id;
            *to++ = entries[i].vertex_plus_one - 1;
        }
    sort_records(sorted.data, map->hashed, 2);
    for (size_t i = 0; i < map->hashed; i++)
        *vertices++ = (VrtVertex)((uint64_t *)sorted.data)[2 * i + 1];
    array_release(&sorted);
}

void id_map_rename(IdMap *map, const VrtVertex *new_numbers)
{
    uint32_t *direct = map->direct.data;
    IdEntry *entries = map->entries.data;
    for (size_t id = 0; id < map->direct.capacity; id++)
        if (direct[id])
            direct[id] = new_numbers[direct[id] - 1] + 1;
    for (size_t i = 0; i < map->entries.capacity; i++)
        if (entries[i].vertex_plus_one)
            entries[i].vertex_plus_one = new_numbers[entries[i].vertex_plus_one - 1] + 1;
}
