/* A value that is passed on unchanged along edges that run both ways ends up the same in a whole
 * component. So each rank first joins its vertices and proxies into classes, by union-find over its
 * own edges. Only one leader per class then takes part in the supersteps, with a link to each class
 * of another rank that shares a vertex with its own. At the end the members copy their leader. */
#include "vertex_rt/engine/merging.h"

#include "bsp/exchange.h"
#include "vertex_rt/base/sort.h"
#include "vertex_rt/engine/mail.h"
#include "vertex_rt/engine/sends.h"
#include "vertex_rt/engine/vote.h"
#include "vertex_rt/store/accounts.h"
#include "vertex_rt/store/cell_scan.h"
#include "vertex_rt/store/merge.h"

enum { OFFER, REPLY, LEVELS, RECENT_LINKS = 1024, LOOK_AHEAD = 16 };

typedef struct {
    uint64_t leader, home; /* the other leader's rank above its number there */
} Link;

typedef struct Merging {
    Derived *derived;
    Array leaders; /* per vertex */
    Array members; /* of VrtVertex: the own ones that are not leaders */
    size_t member_count;
    Array links;
    size_t link_count;
    Link recent[RECENT_LINKS];
} Merging;

PROGRAM_PART(Merging, merging, .leaders = {.width = sizeof(VrtVertex)},
             .members = {.width = sizeof(VrtVertex)}, .links = {.width = sizeof(Link)})

void vrt_passes_unchanged(const VrtFanOut *fan, bool both_ways)
{
    if (engine_may_merge() && (both_ways || symmetry_of(fan->edges, fan->targets).has_both_ways)) {
        epoch()->merging = fan;
        epoch()->by_number[fan->table->number].compute = NULL;
    }
}

/* ---- Classes ---- */

static inline VrtVertex find_leader(VrtVertex *leaders, VrtVertex vertex)
{
    while (leaders[vertex] != vertex)
        vertex = leaders[vertex] = leaders[leaders[vertex]];
    return vertex;
}

/* Every edge starts at an own vertex, so every class with an edge can have one as its leader. */
static inline VrtVertex join(const Space *space, VrtVertex *leaders, VrtVertex own, VrtVertex other)
{
    bool yields = other < own && space_owns(space, other);
    return leaders[yields ? own : other] = yields ? other : own;
}

static void join_along_edges(const VrtFanOut *fan, VrtVertex *leaders)
{
    const Space *space = fan->table->space;
    const VrtVertex *targets = fan->targets->values.data;
    const VrtRow *first = fan->edges->head.first;
    VrtVertex sources[VRT_LONGEST_RUN];
    for (VrtVertex start = 0, end; first[start] < fan->edges->count; start = end) {
        end = start + MIN(space->count - start, VRT_LONGEST_RUN);
        for (uint32_t i = 0, found = list_rows(first, start, end, sources); i < found; i++) {
            VrtVertex leader = find_leader(leaders, sources[i]);
            for (VrtRow row = first[sources[i]], last = first[sources[i] + 1]; row < last; row++)
                if (leaders[targets[row]] != leader)
                    leader = join(space, leaders, leader, find_leader(leaders, targets[row]));
        }
    }
}

static void find_classes(const VrtFanOut *fan)
{
    const Space *space = fan->table->space;
    array_make_room(&merging()->leaders, space->count);
    array_make_room(&merging()->members, (size_t)space->count + 1);
    VrtVertex *leaders = merging()->leaders.data, *members = merging()->members.data;
    size_t found = 0, own = 0;
    for (VrtVertex vertex = 0, count = space->count; vertex < count; vertex++)
        leaders[vertex] = vertex;
    join_along_edges(fan, leaders);
    for (VrtVertex vertex = 0, count = space->count; vertex < count; vertex++) {
        members[found] = vertex;
        found += leaders[vertex] != vertex;
    }
    for (size_t i = 0; i < found; i++) {
        VrtVertex member = members[own] = members[i];
        leaders[member] = find_leader(leaders, member);
        own += space_owns(space, member);
    }
    merging()->member_count = own;
}

static VrtVertex member_at(size_t index)
{
    return ((VrtVertex *)merging()->members.data)[index];
}

static VrtVertex leader_of(VrtVertex vertex)
{
    return ((VrtVertex *)merging()->leaders.data)[vertex];
}

/* ---- Links ---- */

/* Returns false for most repeats, of which there are many. */
static bool add_link(Link link)
{
    Link *recent =
        &merging()->recent[hash_word(link.leader * RECENT_LINKS + link.home) % RECENT_LINKS];
    if (recent->leader == link.leader && recent->home == link.home)
        return false;
    array_ensure(&merging()->links, merging()->link_count + 1);
    ((Link *)merging()->links.data)[merging()->link_count++] = *recent = link;
    return true;
}

static void send_pair(int level, int rank, VrtVertex theirs, VrtVertex leader)
{
    *(uint64_t *)bsp_reserve(level, rank, sizeof(uint64_t)) = (uint64_t)theirs << 32 | leader;
}

static void receive_pairs(void *context, int level, int source, const void *batch, size_t size)
{
    (void)context;
    for (const uint64_t *pair = batch, *end = pair + size / sizeof *pair; pair < end; pair++) {
        VrtVertex mine = leader_of((VrtVertex)(*pair >> 32)), theirs = (VrtVertex)*pair;
        if (add_link((Link){mine, (uint64_t)source << 32 | theirs}) && level == OFFER)
            send_pair(REPLY, source, theirs, mine);
    }
}

static void link_classes(const Space *space)
{
    memset(merging()->recent, 0xff, sizeof merging()->recent);
    bsp_listen(LEVELS, receive_pairs, NULL);
    for (VrtVertex vertex = space->own_end; vertex < space->count; vertex++)
        if (leader_of(vertex) != vertex && !space_owns(space, vertex))
            send_pair(OFFER, space_home(space, vertex)->rank, space_home(space, vertex)->vertex,
                      leader_of(vertex));
    bsp_end_superstep(NULL);
    epoch()->supersteps += LEVELS;
    sort_records(merging()->links.data, merging()->link_count, 2);
}

static void send_along_links(VrtTables *db, VrtVertex leader, VrtRow row, VrtValue value)
{
    (void)db, (void)row;
    const Link *link = merging()->links.data, *end = link + merging()->link_count;
    for (size_t count = merging()->link_count; count > 0; count /= 2)
        if (link[count / 2].leader < leader)
            link += (count + 1) / 2;
    for (uint64_t last = UINT64_MAX; link < end && link->leader == leader; last = link++->home)
        if (link->home != last) {
            vrt_messages++;
            mail_row(merging()->derived, (Home){(int32_t)(link->home >> 32), (VrtVertex)link->home},
                     leader, &value);
        }
}

/* ---- Values ---- */

/* Merges each own member's value into its leader's cell, or the other way round. */
SPECIALISED void exchange_values(Table *table, bool to_leaders, Grading grading)
{
    const VrtVertex *leaders = merging()->leaders.data;
    const VrtVertex *members = merging()->members.data;
    void *cells = cells_of(table);
    for (size_t i = 0, count = merging()->member_count; i < count; i++) {
        VrtVertex member = members[i], leader = leaders[member],
                  from = to_leaders ? member : leader, to = to_leaders ? leader : member;
        uint64_t old = cell_grade(grading, cells, to),
                 grade = fold_grades(grading, old, cell_grade(grading, cells, from));
        if (!table->head.state[from] || (grade == old && table->head.state[to]))
            continue;
        table->head.state[to] |= ROW_PRESENT;
        store_grade(grading, cells, to, grade);
    }
}

static void exchange_ungraded(Table *table, bool to_leaders)
{
    for (size_t i = 0, count = merging()->member_count; i < count; i++) {
        VrtVertex member = member_at(i), from = to_leaders ? member : leader_of(member),
                  to = to_leaders ? leader_of(member) : member;
        VrtValue value = column_load(table->columns, from);
        if (to_leaders && table->columns->type == VRT_STRING && i + LOOK_AHEAD < count)
            prefetch(column_load(table->columns, member_at(i + LOOK_AHEAD)).s);
        if (!table->head.state[from])
            continue;
        if (to_leaders) {
            table_merge(table, to, &value);
        } else {
            table->head.state[to] |= ROW_PRESENT;
            column_store(table->columns, to, value);
        }
    }
}

static void exchange(const VrtFanOut *fan, bool to_leaders)
{
    if (fan->grading.kind == CELLS_UNGRADED)
        exchange_ungraded(fan->table, to_leaders);
    FOR_MEET(fan->grading, exchange_values, fan->table, to_leaders);
}

BspVote merging_begin(void)
{
    Table *table = epoch()->merging->table;
    Derived *derived = merging()->derived = &epoch()->by_number[table->number];
    profile_begin("merging the vertices of", table);
    find_classes(epoch()->merging);
    exchange(epoch()->merging, true);
    link_classes(table->space);
    derived->compute = send_along_links;
    mail_listen();
    const Link *links = merging()->links.data;
    for (size_t i = 0; i < merging()->link_count; i++)
        if (i == 0 || links[i].leader != links[i - 1].leader)
            engine_activate_row(derived, (VrtRow)links[i].leader);
    return rules_end_superstep();
}

void merging_end(void)
{
    exchange(epoch()->merging, false);
    array_release(&merging()->leaders);
    array_release(&merging()->members);
    array_release(&merging()->links);
    merging()->link_count = 0;
    epoch()->merging = NULL;
}
