/* Vertex spaces: which rank owns an id, and this rank's numbering of the ids that it has met. */
#ifndef VRT_STORE_SPACE_H
#define VRT_STORE_SPACE_H

#include "bsp/world.h"
#include "vertex_rt/base/id_map.h"
#include "vertex_rt/store/sharding.h"

#include <glib.h>

typedef enum { SPACE_HASHED, SPACE_RANGE, SPACE_SINGLE, SPACE_REPLICATED } SpaceKind;

/* Where a vertex lives. `vertex` is the owner's number for it, or VRT_NONE until that is known. */
typedef struct {
    int32_t rank;
    VrtVertex vertex;
} Home;

/* What a rank shares with one other. Both number their proxies for each other in order of asking.
 */
typedef struct {
    VrtVertex first_proxy, end_proxy; /* those for its vertices that loading made */
    Array mirrored; /* of VrtVertex: the own vertices that its loading made proxies for */
    size_t mirrored_count;
} Border;

typedef struct {
    VrtSpace head;
    SpaceKind kind;
    bool of_strings;
    int64_t low, high;
    Sharding sharding;
    uint32_t number;
    int32_t rank; /* bsp_rank(), once there is a vertex */
    VrtVertex count, capacity;
    /* Vertices below own_end are this rank's, and those from there to proxy_end are proxies.
     * Later ones, made by rules, can be either. */
    VrtVertex own_end, proxy_end;
    VrtVertex linked;   /* proxies below this know their owner's number */
    bool has_borders;   /* whether the proxies that loading made have been linked */
    bool splits_hubs;   /* whether that is expected; see sharding.h */
    bool is_lent;       /* by the catalogue, and so sharded and numbered already */
    bool has_stray_ids; /* whether a range space has met an id outside its range */
    Array ids, homes;   /* per vertex */
    IdMap map;
    Border *borders;     /* per rank; see space_border() */
    GPtrArray *attached; /* of Array: each has an element per vertex, and one more */
} Space;

static inline Space *space_of(VrtSpace *space)
{
    return (Space *)space;
}

/* All spaces, by number. */
GPtrArray *space_registry(void);

/* Makes `array` grow with the space. */
void space_attach(Space *space, Array *array);
void space_detach(Space *space, Array *array);

/* Sizes the attached arrays for so many vertices, which is no fewer than before. */
void space_reserve(Space *space, VrtVertex capacity);

Border *space_border(Space *space, int rank);

int space_other_owner(const Space *space, VrtValue id);

static inline int space_owner(const Space *space, VrtValue id)
{
    if (space->kind == SPACE_HASHED && !space->of_strings)
        return sharding_owner(&space->sharding, (uint64_t)id.i);
    return space_other_owner(space, id);
}

VrtVertex space_add_vertex(Space *space, VrtValue id);

/* vrt_vertex(), inline. */
static inline VrtVertex space_vertex(Space *space, VrtValue id)
{
    VrtVertex vertex = id_map_find(&space->map, (uint64_t)id.i);
    return vertex != VRT_NONE ? vertex : space_add_vertex(space, id);
}

static inline Home *space_home(const Space *space, VrtVertex vertex)
{
    return (Home *)space->homes.data + vertex;
}

static inline bool space_owns(const Space *space, VrtVertex vertex)
{
    return vertex < space->own_end ||
           (vertex >= space->proxy_end && space_home(space, vertex)->rank == space->rank);
}

/* The first own vertex from `vertex` on, or the number of vertices. */
static inline VrtVertex space_next_own(const Space *space, VrtVertex vertex)
{
    if (vertex < space->own_end)
        return vertex;
    for (vertex = MAX(vertex, space->proxy_end);
         vertex < space->count && !space_owns(space, vertex);)
        vertex++;
    return vertex;
}

/* Renumbers the vertices: own ones first, then proxies by owner; within each, the most often
 * mentioned first. Overwrites each of `mentions` with the vertex's new number. No attached array
 * may hold anything yet. */
void space_renumber(Space *space, uint32_t *mentions);

#endif
