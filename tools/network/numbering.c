/* Moves the network from names to numbers. A rank's nodes have consecutive numbers, so giving a
 * node its number places it. It stays where its name is, unless the network is partitioned: rank 0
 * then gathers the edges, and gives each part to one rank. */
#include "tools/network/partition.h"
#include "tools/network/state.h"
#include "vertex_rt/base/strings.h"

#include <string.h>

enum { NODES_PER_PART = 2000, USUAL_MOST_PARTS = 64 };

typedef struct Numbering {
    Array numbers; /* of uint32_t, per name */
    VrtHop *ask, *gather, *enrol, *renumber, *place, *connect;
    /* If the network is partitioned; only rank 0 fills them: */
    GArray *arcs;
    VrtString *names; /* by the first numbers */
} Numbering;

static uint32_t *number_of(const VrtTables *db, VrtVertex name)
{
    return (uint32_t *)db->numbering->numbers.data + name;
}

static VrtVertex numbered(VrtTables *db, int64_t number)
{
    return vrt_vertex(db->numbers, VRT_I(number));
}

/* ---- Messages ---- */

static void take_edge(VrtTables *db, VrtVertex from, const VrtValue *message)
{
    Edge edge = {from, numbered(db, message[0].i), (uint32_t)message[1].i};
    vrt_put_resolved(db->known.table, from, &VRT_I(edge.to));
    array_ensure(&db->crossing, db->crossing_count + 1);
    ((Edge *)db->crossing.data)[db->crossing_count++] = edge;
}

static void send_edge(VrtTables *db, int64_t from, int64_t to, int level)
{
    vrt_send(db->numbering->connect, numbered(db, from), VRT_ROW(VRT_I(to), VRT_I(level)));
}

static void take_arc(VrtTables *db, VrtVertex master, const VrtValue *arc)
{
    (void)master;
    g_array_append_val(db->numbering->arcs, arc->i);
}

/* Runs at an edge's target, and is told the number of its source. */
static void complete_edge(VrtTables *db, VrtVertex target, const VrtValue *source)
{
    if (db->numbering->arcs)
        vrt_send(db->numbering->gather, VRT_ONLY_VERTEX,
                 &VRT_I(source->i << 32 | *number_of(db, target)));
    else
        send_edge(db, source->i, *number_of(db, target), 0);
}

static void take_name(VrtTables *db, VrtVertex vertex, const VrtValue *name)
{
    *node_at(db, vertex) = (Node){name->s, .distance = FAR};
}

static void take_enrolment(VrtTables *db, VrtVertex master, const VrtValue *node)
{
    (void)master;
    db->numbering->names[node[0].i] = node[1].s;
}

static void take_number(VrtTables *db, VrtVertex name, const VrtValue *number)
{
    *number_of(db, name) = (uint32_t)number->i;
}

static void declare_hops(VrtTables *db)
{
    VrtSpace *master = vrt_single_space();
    db->numbering->ask = vrt_hop(db->names, 1, "i", complete_edge);
    db->numbering->gather = vrt_hop(master, 2, "i", take_arc);
    db->numbering->enrol = vrt_hop(master, 1, "is", take_enrolment);
    db->numbering->renumber = vrt_hop(db->names, 1, "i", take_number);
    db->numbering->place = vrt_hop(db->numbers, 1, "s", take_name);
    db->numbering->connect = vrt_hop(db->numbers, 2, "ii", take_edge);
}

/* ---- Numbers ---- */

/* Each rank gets `share` numbers. */
static void set_range(VrtTables *db, int64_t share)
{
    if (share * bsp_size() > INT32_MAX)
        vrt_fail(NULL, "the network is past the limit of 2^31 nodes");
    vrt_set_range(db->numbers, 0, MAX(share, 1) * bsp_size() - 1);
    vrt_attach(db->numbers, &db->nodes);
}

static int64_t count_own_names(VrtTables *db)
{
    int64_t count = 0;
    FOR_EACH_OWN (name, db->names)
        count++;
    return count;
}

static void number_from(VrtTables *db, int64_t first)
{
    FOR_EACH_OWN (name, db->names)
        *number_of(db, name) = (uint32_t)first++;
}

static void send_edges_to_targets(VrtTables *db)
{
    FOR_EACH_OWN (name, db->names)
        for (VrtSpan edges = vrt_rows(db->edges.table, name); edges.row < edges.end; edges.row++)
            vrt_send(db->numbering->ask, db->edges.partner[edges.row],
                     &VRT_I(*number_of(db, name)));
}

static void number_in_place(VrtTables *db)
{
    int64_t share = bsp_reduce_one(count_own_names(db), BSP_MAX);
    set_range(db, share);
    number_from(db, share * bsp_rank());
    begin_epoch("numbering", 2, TABLES(db->known.table));
    send_edges_to_targets(db);
    vrt_end_epoch();
}

/* Returns how many nodes there are. */
static int64_t gather_network(VrtTables *db)
{
    int64_t own = count_own_names(db), total = 0;
    for (int rank = 0; rank < bsp_size(); rank++) {
        if (rank == bsp_rank())
            number_from(db, total);
        total += bsp_reduce_one(rank == bsp_rank() ? own : 0, BSP_SUM);
    }
    db->numbering->arcs = g_array_new(FALSE, FALSE, sizeof(uint64_t));
    db->numbering->names = g_new0(VrtString, bsp_rank() == 0 ? total + 1 : 1);
    begin_epoch("partitioning", 2, NULL);
    FOR_EACH_OWN (name, db->names)
        vrt_send(db->numbering->enrol, VRT_ONLY_VERTEX,
                 VRT_ROW(VRT_I(*number_of(db, name)), vrt_id(db->names, name)));
    send_edges_to_targets(db);
    vrt_end_epoch();
    return total;
}

static int rank_of(const Partition *partition, int64_t node)
{
    return partition->place_of[partition->part_of[node]] * bsp_size() / partition->parts;
}

/* Returns each node's place among those of its rank, and the most that a rank has. */
static int64_t *count_places(const Partition *partition, int64_t nodes, int64_t *share)
{
    g_autofree int64_t *counts = g_new0(int64_t, bsp_size());
    int64_t *places = g_new0(int64_t, nodes + 1);
    for (int64_t node = 0; node < nodes; node++) {
        places[node] = counts[rank_of(partition, node)]++;
        *share = MAX(*share, places[node] + 1);
    }
    return places;
}

static int number_by_parts(VrtTables *db)
{
    int64_t total = gather_network(db), nodes = bsp_rank() == 0 ? total : 0, share = 0;
    int64_t usual = MAX(CLAMP(total / NODES_PER_PART, 2, USUAL_MOST_PARTS), bsp_size());
    g_autoptr(GArray) gathered = g_steal_pointer(&db->numbering->arcs);
    const uint64_t *arcs = (const uint64_t *)(void *)gathered->data;
    Partition *partition = partition_graph(arcs, gathered->len, (size_t)nodes,
                                           request.parts ? request.parts : (int)usual);
    g_autofree int64_t *numbers = count_places(partition, nodes, &share);
    int levels = (int)bsp_reduce_one(partition->levels, BSP_MAX);
    set_range(db, share = bsp_reduce_one(share, BSP_MAX));
    begin_epoch("numbering", 2, TABLES(db->known.table));
    for (int64_t node = 0; node < nodes; node++) {
        numbers[node] += share * rank_of(partition, node);
        vrt_send(db->numbering->renumber, vrt_vertex(db->names, VRT_S(db->numbering->names[node])),
                 &VRT_I(numbers[node]));
    }
    for (guint i = 0; i < gathered->len; i++) {
        uint32_t from = (uint32_t)(arcs[i] >> 32), to = (uint32_t)arcs[i];
        send_edge(db, numbers[from], numbers[to],
                  partition->level_of[partition->part_of[from]][partition->part_of[to]]);
    }
    vrt_end_epoch();
    partition_free(partition);
    g_clear_pointer(&db->numbering->names, g_free);
    return levels;
}

/* ---- Rules and attributes ---- */

/* A node that is in no edge can have no match. */
static void send_rules(VrtTables *db)
{
    for (guint i = 0; i < request.rules->rules->len; i++) {
        NodeRule rule = g_array_index(request.rules->rules, NodeRule, i);
        VrtString text = string_if_known(rule.node, strlen(rule.node));
        VrtVertex name = text ? vrt_find_vertex(db->names, VRT_S(text)) : VRT_NONE;
        if (name != VRT_NONE && vrt_owns(db->names, name))
            vrt_put(db->rules, numbered(db, *number_of(db, name)), &VRT_I(rule.shape));
    }
}

static void send_attributes(VrtTables *db, VrtVertex name)
{
    VrtSpan rows = vrt_rows(db->attributes, name);
    VrtValue values[MOST_COLUMNS];
    if (vrt_count(rows) > 1)
        vrt_fail(request.attributes, "the node '%.60s' has several rows that differ",
                 vrt_id(db->names, name).s->bytes);
    if (!vrt_any(rows))
        return;
    for (guint i = 0; i < request.rules->attributes->len; i++)
        values[i] = vrt_value(db->attributes, rows.row, (int)i);
    vrt_put(db->values, numbered(db, *number_of(db, name)), values);
}

int number_nodes(VrtTables *db, bool partitioned)
{
    int levels = 0;
    db->numbering = program_allocate(sizeof(Numbering));
    declare_hops(db);
    vrt_seal(db->attributes);
    db->numbering->numbers.width = sizeof(uint32_t);
    vrt_attach(db->names, &db->numbering->numbers);
    if (partitioned)
        levels = number_by_parts(db);
    else
        number_in_place(db);
    begin_epoch("numbering", 1, TABLES(db->rules, db->values));
    FOR_EACH_OWN (name, db->names) {
        vrt_send(db->numbering->place, numbered(db, *number_of(db, name)),
                 VRT_ROW(vrt_id(db->names, name)));
        send_attributes(db, name);
    }
    send_rules(db);
    vrt_end_epoch();
    vrt_seal(db->rules);
    vrt_seal(db->values);
    vrt_detach(db->names, &db->numbering->numbers);
    vrt_drop_rows(db->edges.table);
    db->given = db->published = vrt_row_count(db->known.table);
    return levels;
}
