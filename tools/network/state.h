/* A rank's share of the network, and what the files that work on it offer each other. */
#ifndef TOOLS_NETWORK_STATE_H
#define TOOLS_NETWORK_STATE_H

#include "tools/network/network.h"
#include "vertex_rt/base/id_map.h"
#include "vertex_rt/base/shard.h"
#include "vertex_rt/base/wire.h"
#include "vertex_rt/extension.h"

enum { MOST_MOVES = MAX_NETWORK_ATOMS + MAX_NETWORK_VARS + 1 + 2 * MAX_CONDITIONS, FAR = NO_VAR };

typedef struct {
    VrtString name;
    uint32_t old_friends; /* how many are not new, if any is */
    uint32_t spent_for,
        spent_in;     /* a rule's node, plus 1, that had all the new friends, and when */
    uint8_t distance; /* to the nearest node with a new edge, or FAR */
    uint8_t sensed;   /* the backward radius: rules can sense a new edge less than this far on */
} Node;

typedef struct {
    VrtTable *table;
    VrtVertex *partner;
} Pairs;

struct VrtTables {
    VrtSpace *names, *numbers, *integers; /* the last is of names that are integers */

    /* By name. */
    Pairs edges;
    VrtTable *attributes, *added_names, *added_numbers;

    /* By number. */
    Pairs friends, fans; /* the edges that rules may use, and the same backwards */
    Pairs known;         /* those, and the edges that have been found or are yet to be merged in */
    VrtTable *rules, *values;
    int32_t *shape;
    Array nodes;    /* of Node */
    Array crossing; /* of Edge: those that wait for their parts to be merged */
    size_t crossing_count;
    IdMap sent; /* the edges that this rank has found for other ranks' nodes */
    uint32_t round;
    VrtRow given, published; /* rows of `known` that are input, and that are no longer fresh */
    Array near;              /* of VrtVertex: the nodes whose distance is not FAR */
    size_t near_count;

    VrtHop *matches[MOST_MOVES + 1], *comparisons[MOST_MOVES + 1];
    VrtHop *backwards[MAX_NETWORK_VARS + 1], *forwards[MAX_NETWORK_VARS + 1];
    int64_t evaluations;
    struct Numbering *numbering;
    GHashTable *path_results; /* whether a node's document satisfies an expression */
    bool prints_numbers;
};

typedef struct {
    VrtVertex from, to;
    uint32_t level; /* of merging at which it joins the network */
} Edge;

static inline Node *node_at(const VrtTables *db, VrtVertex vertex)
{
    return (Node *)db->nodes.data + vertex;
}

#define FOR_EACH_OWN(vertex, space)                                       \
    for (VrtVertex vertex = vrt_next_own(space, 0); (vertex) != VRT_NONE; \
         (vertex) = vrt_next_own(space, (vertex) + 1))

/* ---- tables.c ---- */

void tables_declare(VrtTables *db);

/* Begins an epoch whose messages go by hops, and may add rows to the NULL-terminated tables. */
void begin_epoch(const char *name, int depth, VrtTable *const *tables);
#define TABLES(...) ((VrtTable *const[]){__VA_ARGS__, NULL})

/* ---- numbering.c. Collective: fills the tables by number, and returns the levels of merging. ----
 */

int number_nodes(VrtTables *db, bool partitioned);

/* ---- matching.c ---- */

void matching_start(VrtTables *db);

/* Finds all matches of the node's rules, or those that use a new edge. */
void evaluate_node(VrtTables *db, VrtVertex vertex, bool only_new);

/* ---- conditions.c ---- */

/* Stops the run if the rules ask for what the options do not give. Call it before threads start. */
void conditions_prepare(void);

/* An empty string if the node lacks it. */
VrtString attribute_of(const VrtTables *db, VrtVertex vertex, int attribute);

/* `left` is the other node's attribute, in a condition on two. */
bool condition_holds(const VrtTables *db, const Condition *condition, VrtVertex vertex,
                     VrtString left);

/* ---- rounds.c ---- */

void evaluate_network(VrtTables *db);

/* ---- answer.c. Collective: has the added edges printed, and returns their number. ---- */

int64_t print_added_edges(VrtTables *db);

#endif
