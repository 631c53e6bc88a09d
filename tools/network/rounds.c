/* The three algorithms. An edge that is found in one round is used from the next, so the counts do
 * not depend on the number of ranks.
 *
 * Basic evaluates every node in every round. Backward-radius triggering passes word of each new
 * edge back to the nodes whose rules can sense it. Divide and conquer does the same, but starts
 * without the edges between parts, and adds them as new edges whenever the parts have settled. */
#include "tools/network/state.h"

/* ---- The backward radius. Hop k tells a node that it is sensed up to radius - k further on. ----
 */

static void send_sensing(VrtTables *db, VrtVertex to, int sensed)
{
    if (sensed > 0)
        vrt_send(db->forwards[request.radius - sensed], to, &VRT_I(sensed));
}

static void widen_sensing(VrtTables *db, VrtVertex vertex, const VrtValue *sensed)
{
    if (sensed->i <= node_at(db, vertex)->sensed)
        return;
    node_at(db, vertex)->sensed = (uint8_t)sensed->i;
    for (VrtSpan friends = vrt_partners(db->friends.table, vertex); friends.row < friends.end;
         friends.row++)
        send_sensing(db, db->friends.table->partners[friends.row], (int)sensed->i - 1);
}

static void sense_own_rules(VrtTables *db)
{
    FOR_EACH_OWN (vertex, db->numbers)
        for (VrtSpan rules = vrt_rows(db->rules, vertex); rules.row < rules.end; rules.row++) {
            int radius =
                g_array_index(request.rules->shapes, RuleShape, db->shape[rules.row]).plan->radius;
            node_at(db, vertex)->sensed = (uint8_t)MAX(node_at(db, vertex)->sensed, radius);
        }
}

/* ---- Triggering. Hop k tells a node that a new edge starts k steps on. ---- */

static void set_distance(VrtTables *db, VrtVertex vertex, int distance)
{
    if (node_at(db, vertex)->distance == FAR) {
        array_ensure(&db->near, db->near_count + 1);
        ((VrtVertex *)db->near.data)[db->near_count++] = vertex;
    }
    node_at(db, vertex)->distance = (uint8_t)distance;
}

/* No node before this one can sense further, beyond it, than this one says. */
static void tell_fans(VrtTables *db, VrtVertex vertex, int distance)
{
    if (distance >= node_at(db, vertex)->sensed || distance + 1 >= request.radius)
        return;
    for (VrtSpan fans = vrt_partners(db->fans.table, vertex); fans.row < fans.end; fans.row++)
        vrt_send(db->backwards[distance + 1], db->fans.table->partners[fans.row],
                 &VRT_I(distance + 1));
}

static void hear_of_new_edge(VrtTables *db, VrtVertex vertex, const VrtValue *distance)
{
    const Node *node = node_at(db, vertex);
    if (distance->i >= MIN(node->distance, node->sensed))
        return;
    set_distance(db, vertex, (int)distance->i);
    tell_fans(db, vertex, (int)distance->i);
}

static VrtVertex near_node(const VrtTables *db, size_t index)
{
    return ((const VrtVertex *)db->near.data)[index];
}

static void trigger(VrtTables *db)
{
    size_t sources = db->near_count;
    begin_epoch("triggering", request.radius, NULL);
    for (size_t i = 0; i < sources; i++)
        tell_fans(db, near_node(db, i), 0);
    vrt_end_epoch();
}

/* ---- Rounds ---- */

static void publish_edge(VrtTables *db, Edge edge, bool triggers)
{
    Node *node = node_at(db, edge.from);
    if (node->distance != 0) {
        node->old_friends = (uint32_t)vrt_count(vrt_partners(db->friends.table, edge.from));
        set_distance(db, edge.from, 0);
    }
    vrt_put_resolved(db->friends.table, edge.from, &VRT_I(edge.to));
    if (!triggers)
        return;
    vrt_put_resolved(db->fans.table, edge.to, &VRT_I(edge.from));
    send_sensing(db, edge.to, node_at(db, edge.from)->sensed - 1);
}

/* Lets the rules use the edges found, and those of a level of merging. Returns whether there are
 * any. */
static bool publish(VrtTables *db, int level, bool triggers)
{
    const VrtTable *known = db->known.table;
    for (; db->near_count > 0; db->near_count--)
        node_at(db, near_node(db, db->near_count - 1))->distance = FAR;
    begin_epoch("adding edges", request.radius, TABLES(db->friends.table, db->fans.table));
    for (; db->published < vrt_row_count(known); db->published++)
        publish_edge(
            db, (Edge){vrt_row_vertex(known, db->published), db->known.partner[db->published], 0},
            triggers);
    for (size_t i = 0; level >= 0 && i < db->crossing_count; i++)
        if (((Edge *)db->crossing.data)[i].level == (uint32_t)level)
            publish_edge(db, ((Edge *)db->crossing.data)[i], triggers);
    vrt_end_epoch();
    return bsp_reduce_one(db->near_count > 0, BSP_MAX);
}

static void run_round(VrtTables *db, bool only_new)
{
    db->round++;
    begin_epoch("matching", request.most_moves, TABLES(db->known.table));
    for (size_t i = 0; only_new && i < db->near_count; i++) {
        evaluate_node(db, near_node(db, i), true);
        vrt_poll();
    }
    if (!only_new)
        FOR_EACH_OWN (vertex, db->numbers) {
            evaluate_node(db, vertex, false);
            vrt_poll();
        }
    vrt_end_epoch();
}

static void run_rounds(VrtTables *db, int levels, bool triggers)
{
    publish(db, 0, triggers);
    run_round(db, false);
    for (int level = 0; level <= levels; level++)
        for (bool merges = level > 0; publish(db, merges ? level : -1, triggers); merges = false) {
            if (triggers)
                trigger(db);
            run_round(db, triggers);
        }
}

void evaluate_network(VrtTables *db)
{
    /* Partitioning pays by keeping matches within a rank. */
    Algorithm algorithm = request.algorithm ? request.algorithm
                          : bsp_size() > 1  ? ALGORITHM_DAC
                                            : ALGORITHM_BRT;
    matching_start(db);
    for (int hop = 1; hop < request.radius; hop++) {
        db->forwards[hop] = vrt_hop(db->numbers, hop, "i", widen_sensing);
        db->backwards[hop] = vrt_hop(db->numbers, hop, "i", hear_of_new_edge);
    }
    int levels = number_nodes(db, algorithm == ALGORITHM_DAC);
    sense_own_rules(db);
    run_rounds(db, levels, algorithm != ALGORITHM_BASIC);
    vrt_add_text("algorithm", algorithm_names[algorithm]);
    vrt_add_count("rules", request.rules->rules->len);
    vrt_add_count("plans", g_hash_table_size(request.rules->plans));
    vrt_add_count("edges", bsp_reduce_one(db->given, BSP_SUM));
    vrt_add_count("node_evaluations", bsp_reduce_one(db->evaluations, BSP_SUM));
    vrt_add_count("rounds", db->round);
    vrt_add_count("added_edges", print_added_edges(db));
}
