/* From ids to vertex numbers. Where small ids are dense they index an array, which is smaller and
 * faster than hashing them. All others are hashed, so memory follows the number of ids. */
#ifndef VRT_BASE_ID_MAP_H
#define VRT_BASE_ID_MAP_H

#include "vertex_rt/base/array.h"
#include "vertex_rt/base/value.h"

typedef struct {
    uint64_t id;
    uint32_t vertex_plus_one; /* 0 marks a free entry */
} IdEntry;

typedef struct {
    Array direct;  /* of a vertex plus 1, for each id below its capacity */
    Array entries; /* of IdEntry, by open addressing */
    size_t hashed;
    size_t of_length[65]; /* how many ids have so many bits */
} IdMap;

IdMap id_map_new(void);

/* The id must be new. */
void id_map_add(IdMap *map, uint64_t id, VrtVertex vertex);

/* The id must be there. */
void id_map_remove(IdMap *map, uint64_t id);

/* Writes the vertices in order of their ids. */
void id_map_list(const IdMap *map, VrtVertex *vertices);

void id_map_rename(IdMap *map, const VrtVertex *new_numbers);

static inline IdEntry *id_map_first_entry(const IdMap *map, uint64_t id)
{
    return (IdEntry *)map->entries.data + (hash_word(id) & (map->entries.capacity - 1));
}

static inline IdEntry *id_map_entry(const IdMap *map, uint64_t id)
{
    IdEntry *entry = id_map_first_entry(map, id), *entries = map->entries.data;
    while (entry->vertex_plus_one && entry->id != id)
        if (++entry == entries + map->entries.capacity)
            entry = entries;
    return entry;
}

/* VRT_NONE if the id is unknown. */
static inline VrtVertex id_map_find(const IdMap *map, uint64_t id)
{
    if (id < map->direct.capacity)
        return ((const uint32_t *)map->direct.data)[id] - 1;
    return id_map_entry(map, id)->vertex_plus_one - 1;
}

static inline void id_map_prefetch(const IdMap *map, uint64_t id)
{
    if (id < map->direct.capacity)
        prefetch((const uint32_t *)map->direct.data + id);
    else
        prefetch(id_map_first_entry(map, id));
}

#endif
