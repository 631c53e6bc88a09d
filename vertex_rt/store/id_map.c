#include "vertex_rt/store/id_map.h"

#include "vertex_rt/store/sort.h"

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

/* Returns how many ids are left to hash. */
static size_t widen_direct(IdMap *map)
{
    size_t below = 0, covered = 0, size = 0;
    for (int bits = 0; bits <= 64; bits++) {
        below += map->of_length[bits];
        if (bits <= LONGEST_DIRECT_ID && below * SPARSEST >> bits && map->of_length[bits])
            covered = below, size = (size_t)1 << bits;
    }
    array_reserve(&map->direct, size);
    return below - covered;
}

static void make_room(IdMap *map)
{
    Array old = {.width = sizeof(IdEntry)};
    size_t capacity = FIRST_ENTRIES;
    for (size_t left = widen_direct(map); capacity < 3 * left;)
        capacity *= 2;
    array_swap(&old, &map->entries);
    array_reserve(&map->entries, capacity);
    map->hashed = 0;
    for (const IdEntry *entry = old.data; entry < (IdEntry *)old.data + old.capacity; entry++)
        if (entry->vertex_plus_one)
            place(map, *entry);
    array_release(&old);
}

void id_map_add(IdMap *map, uint64_t id, VrtVertex vertex)
{
    map->of_length[id ? 64 - __builtin_clzll(id) : 0]++;
    place(map, (IdEntry){id, vertex + 1});
    if (2 * map->hashed > map->entries.capacity)
        make_room(map);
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
