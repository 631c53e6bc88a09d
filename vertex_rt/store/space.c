#include "vertex_rt/store/space.h"

#include "vertex_rt/base/shard.h"

#include <inttypes.h>
#include <string.h>

enum { HUB_MENTIONS = 8, RARITIES = 33 };

GPtrArray *space_registry(void)
{
    ProgramState *program = &shard_here()->program;
    if (!program->spaces)
        program->spaces = program_list();
    return program->spaces;
}

/* Its arrays are the program's already. */
static void free_space(void *space)
{
    sharding_free(&((Space *)space)->sharding);
    g_free(((Space *)space)->borders);
    g_free(space);
}

static Space *new_space(SpaceKind kind)
{
    Space *space = program_own(g_new0(Space, 1), free_space);
    space->kind = kind;
    space->number = space_registry()->len;
    space->ids = (Array){.width = sizeof(VrtValue), .mirror = &space->head.ids};
    space->homes.width = sizeof(Home);
    space->map = id_map_new();
    space->sharding.ranks = (uint32_t)bsp_size();
    space->attached = program_list();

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

/* Made when first needed, since the number of ranks is settled after the spaces are declared. */
Border *space_border(Space *space, int rank)
{
    if (!space->borders)
        space->borders = g_new0(Border, bsp_size());
    space->borders[rank].mirrored.width = sizeof(VrtVertex);
    return &space->borders[rank];
}

/* An id outside the range can be looked up, so it needs an owner too. */
static int range_owner(const Space *space, int64_t id, uint32_t ranks)
{
    uint64_t share = ((uint64_t)space->high - (uint64_t)space->low) / ranks + 1;
    return (int)(((uint64_t)CLAMP(id, space->low, space->high) - (uint64_t)space->low) / share);
}

int space_other_owner(const Space *space, VrtValue id)
{
    uint32_t ranks = (uint32_t)bsp_size();
    if (ranks == 1 || space->kind == SPACE_SINGLE)
        return 0;
    if (space->kind == SPACE_REPLICATED)
        return bsp_rank();
    if (space->kind == SPACE_RANGE)
        return range_owner(space, id.i, ranks);
    return (int)((id.s->hash & UINT32_MAX) % ranks);
}

VrtVertex vrt_find_vertex(const VrtSpace *space, VrtValue id)
{
    return id_map_find(&((const Space *)space)->map, (uint64_t)id.i);
}

void space_reserve(Space *space, VrtVertex capacity)
{
    for (guint i = 0; i < space->attached->len; i++)
        array_reserve(space->attached->pdata[i], (size_t)capacity + 1);
    space->capacity = capacity;
}

static void grow_vertices(Space *space)
{
    uint64_t wanted = (uint64_t)space->capacity + space->capacity / 4 + 16;
    if (space->capacity == VRT_NONE - 1)
        vrt_fail(NULL, "rank %d has reached the limit of 2^32 vertices; use more ranks",
                 bsp_process());
    space_reserve(space, (VrtVertex)MIN(wanted, VRT_NONE - 1));
}

VrtVertex space_add_vertex(Space *space, VrtValue id)
{
    if (space->count == space->capacity)
        grow_vertices(space);
    VrtVertex vertex = space->count++;
    space->rank = bsp_rank();
    space->head.ids[vertex] = id;
    *space_home(space, vertex) = (Home){space_owner(space, id), VRT_NONE};
    if (space->kind == SPACE_RANGE && (id.i < space->low || id.i > space->high))
        space->has_stray_ids = true;
    id_map_add(&space->map, (uint64_t)id.i, vertex);
    return vertex;
}

VrtVertex vrt_vertex(VrtSpace *space, VrtValue id)
{
    return space_vertex(space_of(space), id);
}

/* Hubs go first, by powers of two, so that most messages land in a few cache lines. The others
 * stay in order of id, which keeps whatever locality the input has. */
static size_t placement(const Space *space, VrtVertex vertex, uint32_t mentions)
{
    int owner = space_home(space, vertex)->rank;
    size_t rarity = mentions >= HUB_MENTIONS ? (size_t)__builtin_clz(mentions) : RARITIES - 1;
    return (size_t)(owner == bsp_rank() ? 0 : owner + 1) * RARITIES + rarity;
}

static void rearrange(Array *array, VrtVertex count, const VrtVertex *new_numbers)
{
    Array moved = {.width = sizeof(uint64_t)};
    array_reserve(&moved, array->capacity);
    for (VrtVertex old = 0; old < count; old++)
        memcpy((uint64_t *)moved.data + new_numbers[old], (uint64_t *)array->data + old,
               sizeof(uint64_t));
    array_swap(array, &moved);
    array_release(&moved);
}

void space_renumber(Space *space, uint32_t *mentions)
{
    size_t places = ((size_t)bsp_size() + 1) * RARITIES;
    g_autofree VrtVertex *starts = g_new0(VrtVertex, places + 1);
    Array by_id = {.width = sizeof(VrtVertex)};
    for (VrtVertex old = 0; old < space->count; old++) {
        mentions[old] = (uint32_t)placement(space, old, mentions[old]);
        starts[mentions[old] + 1]++;
    }
    for (size_t place = 0; place < places; place++)
        starts[place + 1] += starts[place];
    for (int rank = 0; rank < bsp_size(); rank++) {
        space_border(space, rank)->first_proxy = starts[(rank + 1) * RARITIES];
        space_border(space, rank)->end_proxy = starts[(rank + 2) * RARITIES];
    }
    space->own_end = starts[RARITIES];
    space->proxy_end = space->count;
    array_reserve(&by_id, space->count);
    id_map_list(&space->map, by_id.data);
    for (const VrtVertex *old = by_id.data; old < (VrtVertex *)by_id.data + space->count; old++)
        mentions[*old] = starts[mentions[*old]]++;
    array_release(&by_id);
    rearrange(&space->ids, space->count, mentions);
    rearrange(&space->homes, space->count, mentions);
    id_map_rename(&space->map, mentions);
}
