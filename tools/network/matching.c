/* Runs the walks of the rules' plans. Each move is a hop of the runtime, which is a plain call if
 * the next node is on this rank.
 *
 * Such a call returns the variables that are to blame for its having found nothing more. A choice
 * that is not among them is not tried again: Prosser's conflict-directed backjumping. */
#include "tools/network/state.h"

#include <string.h>

/* A match is its place in a walk, the numbers of its variables' nodes, and for a comparison the
 * attribute that it carries. */
enum {
    FIELD_PLACE,
    FIELD_VARS,
    MOST_MATCH_FIELDS = FIELD_VARS + MAX_NETWORK_VARS + 1,
    UNBOUND = -1
};

typedef struct {
    uint32_t shape;
    int16_t new_atom; /* or -1 */
    int16_t move;
} Place;

typedef uint32_t Blame;
#define ALL_TO_BLAME UINT32_MAX

static Blame blame_of(int var)
{
    return (Blame)1 << var;
}

static Place place_of(const VrtValue *match)
{
    Place place;
    memcpy(&place, &match[FIELD_PLACE], sizeof place);
    return place;
}

static const RuleShape *shape_at(uint32_t number)
{
    return &g_array_index(request.rules->shapes, RuleShape, number);
}

static const Walk *walk_of(Place place)
{
    const NetworkPlan *plan = shape_at(place.shape)->plan;
    return place.new_atom < 0 ? &plan->all : &plan->with_new[place.new_atom];
}

static VrtValue *var_in(VrtValue *match, int var)
{
    return &match[FIELD_VARS + var];
}

static VrtValue *carried(VrtValue *match)
{
    return var_in(match, request.most_vars);
}

/* The node of the match's rule. */
typedef struct {
    int64_t number;
    VrtVertex vertex; /* VRT_NONE if it is another rank's */
} Owner;

static Owner owner_of(const VrtTables *db, VrtValue *match)
{
    VrtVertex vertex = vrt_find_vertex(db->numbers, *var_in(match, OWN_NODE));
    return (Owner){var_in(match, OWN_NODE)->i,
                   vertex != VRT_NONE && vrt_owns(db->numbers, vertex) ? vertex : VRT_NONE};
}

static uint64_t edge_key(Owner owner, VrtValue friend)
{
    return (uint64_t)(owner.number + 1) << 32 | (uint64_t) friend.i;
}

/* Whether this rank can tell that the edge is there already. */
static bool is_known(const VrtTables *db, Owner owner, VrtValue friend)
{
    if (owner.vertex == VRT_NONE)
        return id_map_find(&db->sent, edge_key(owner, friend)) != VRT_NONE;
    VrtVertex other = vrt_find_vertex(db->numbers, friend);
    return other != VRT_NONE && vrt_has_pair(db->known.table, owner.vertex, other);
}

static void add_edge(VrtTables *db, VrtValue *match)
{
    Owner owner = owner_of(db, match);
    VrtValue friend = *var_in(match, HEAD_VAR);
    if (is_known(db, owner, friend))
        return;
    if (owner.vertex == VRT_NONE)
        id_map_add(&db->sent, edge_key(owner, friend), 0);
    vrt_messages++;
    VrtVertex other = vrt_vertex(db->numbers, friend);
    vrt_put_resolved(db->known.table, vrt_vertex(db->numbers, VRT_I(owner.number)), &VRT_I(other));
}

static Blame take_move(VrtTables *db, VrtVertex vertex, Place place, VrtValue *match);

/* Sends the match to the node of its next move, or its edge to the rule's node. */
static Blame go_on(VrtTables *db, Place place, VrtValue *match)
{
    const Walk *walk = walk_of(place);
    if (++place.move == walk->count) {
        add_edge(db, match);
        return blame_of(HEAD_VAR);
    }
    Move move = walk->moves[place.move];
    VrtVertex vertex = vrt_vertex(db->numbers, *var_in(match, move.at));
    if (vrt_owns(db->numbers, vertex)) {
        vrt_messages++;
        return take_move(db, vertex, place, match);
    }
    memcpy(&match[FIELD_PLACE], &place, sizeof place);
    vrt_send((move.kind == MOVE_COMPARE ? db->comparisons : db->matches)[place.move], vertex,
             match);
    return ALL_TO_BLAME;
}

/* A list keeps the order of arrival, so the new friends are its end. */
static VrtSpan friends_of(const VrtTables *db, VrtVertex vertex, EdgeAge age)
{
    VrtSpan all = vrt_partners(db->friends.table, vertex);
    const Node *node = node_at(db, vertex);
    VrtRow first_new = node->distance == 0 ? all.row + node->old_friends : all.end;
    return (VrtSpan){age == EDGES_NEW ? first_new : all.row,
                     age == EDGES_OLD ? first_new : all.end};
}

/* The variable that has the node already, if any. */
static Blame taker_of(VrtValue *match, VrtValue number)
{
    for (int var = 0; var < request.most_vars; var++)
        if (var_in(match, var)->i == number.i)
            return blame_of(var);
    return 0;
}

static Blame try_friend(VrtTables *db, Place place, int var, VrtValue number, VrtValue *match)
{
    Blame blame = taker_of(match, number);
    if (blame)
        return blame | blame_of(var);
    *var_in(match, var) = number;
    blame = go_on(db, place, match);
    *var_in(match, var) = VRT_I(UNBOUND);
    return blame;
}

/* In a dense part of the network, one rule comes to a node by many ways, and finds each time that
 * it has all those friends already. So the node remembers that. */
static Blame follow_to_head(VrtTables *db, VrtVertex vertex, Place place, Move move,
                            VrtValue *match)
{
    Owner owner = owner_of(db, match);
    uint32_t when = 4 * db->round + move.age;
    Blame all = blame_of(move.at);
    if (node_at(db, vertex)->spent_for == owner.number + 1 && node_at(db, vertex)->spent_in == when)
        return all;
    for (VrtSpan friends = friends_of(db, vertex, move.age); friends.row < friends.end;
         friends.row++) {
        VrtValue number = vrt_id(db->numbers, db->friends.table->partners[friends.row]);
        if (number.i == owner.number || is_known(db, owner, number))
            continue;
        Blame blame = try_friend(db, place, HEAD_VAR, number, match);
        if (!(blame & blame_of(HEAD_VAR)))
            return blame;
        all |= blame;
    }
    if (!(all & blame_of(HEAD_VAR))) {
        node_at(db, vertex)->spent_for = (uint32_t)owner.number + 1;
        node_at(db, vertex)->spent_in = when;
    }
    return all & ~blame_of(HEAD_VAR);
}

static Blame follow(VrtTables *db, VrtVertex vertex, Place place, Move move, VrtValue *match)
{
    VrtValue head = *var_in(match, HEAD_VAR);
    Owner owner = head.i == UNBOUND ? (Owner){0} : owner_of(db, match);
    Blame all = blame_of(move.at);
    int tried = 0;
    for (VrtSpan friends = friends_of(db, vertex, move.age); friends.row < friends.end;
         friends.row++) {
        VrtValue number = vrt_id(db->numbers, db->friends.table->partners[friends.row]);
        if (head.i != UNBOUND && is_known(db, owner, head))
            return blame_of(HEAD_VAR);
        if (move.enough && !taker_of(match, number) && tried++ == move.enough)
            return ALL_TO_BLAME;
        Blame blame = try_friend(db, place, move.to, number, match);
        if (!(blame & blame_of(move.to)))
            return blame;
        all |= blame;
    }
    return all & ~blame_of(move.to);
}

/* An old edge need not be told from a new one here: that only finds a match twice. */
static bool is_friend(const VrtTables *db, VrtVertex vertex, EdgeAge age, VrtValue number)
{
    VrtVertex other = vrt_find_vertex(db->numbers, number);
    if (other == VRT_NONE || !vrt_has_pair(db->friends.table, vertex, other))
        return false;
    VrtSpan friends = friends_of(db, vertex, age);
    while (age == EDGES_NEW && vrt_any(friends) &&
           db->friends.table->partners[friends.row] != other)
        friends.row++;
    return age != EDGES_NEW || vrt_any(friends);
}

static bool passes(const VrtTables *db, VrtVertex vertex, Place place, Move move, VrtValue *match)
{
    if (move.kind == MOVE_LOOK)
        return true;
    if (move.kind == MOVE_TEST)
        return is_friend(db, vertex, move.age, *var_in(match, move.to));
    const Condition *condition = &shape_at(place.shape)->conditions[move.to];
    if (move.kind != MOVE_LOAD)
        return condition_holds(db, condition, vertex,
                               move.kind == MOVE_COMPARE ? carried(match)->s : NULL);
    *carried(match) = VRT_S(attribute_of(db, vertex, condition->attribute));
    return carried(match)->s->length > 0;
}

static Blame take_move(VrtTables *db, VrtVertex vertex, Place place, VrtValue *match)
{
    Move move = walk_of(place)->moves[place.move];
    if (node_at(db, vertex)->distance > move.within ||
        vrt_count(vrt_partners(db->friends.table, vertex)) < move.degree)
        return blame_of(move.at);
    if (move.kind == MOVE_FOLLOW)
        return (move.to == HEAD_VAR ? follow_to_head : follow)(db, vertex, place, move, match);
    if (passes(db, vertex, place, move, match))
        return go_on(db, place, match);
    int other = move.kind == MOVE_TEST      ? move.to
                : move.kind == MOVE_COMPARE ? walk_of(place)->moves[place.move - 1].at
                                            : move.at;
    return blame_of(move.at) | blame_of(other);
}

static void receive_match(VrtTables *db, VrtVertex vertex, const VrtValue *message)
{
    Place place = place_of(message);
    bool carries = walk_of(place)->moves[place.move].kind == MOVE_COMPARE;
    VrtValue match[MOST_MATCH_FIELDS];
    memcpy(match, message, (size_t)(FIELD_VARS + request.most_vars + carries) * sizeof *match);
    take_move(db, vertex, place, match);
}

void matching_start(VrtTables *db)
{
    g_autofree char *plain = g_strnfill((gsize)FIELD_VARS + (gsize)request.most_vars, 'i'),
                    *carrying = g_strconcat(plain, "s", NULL);
    for (int move = 0; move < request.most_moves; move++) {
        db->matches[move] = vrt_hop(db->numbers, move + 1, plain, receive_match);
        db->comparisons[move] = vrt_hop(db->numbers, move + 1, carrying, receive_match);
    }
}

static void start_walk(VrtTables *db, VrtVertex vertex, Place place)
{
    VrtValue match[MOST_MATCH_FIELDS];
    for (int field = 0; field < MOST_MATCH_FIELDS; field++)
        match[field] = VRT_I(UNBOUND);
    *var_in(match, OWN_NODE) = vrt_id(db->numbers, vertex);
    go_on(db, place, match);
}

void evaluate_node(VrtTables *db, VrtVertex vertex, bool only_new)
{
    int distance = node_at(db, vertex)->distance;
    bool any = false;
    for (VrtSpan rules = vrt_rows(db->rules, vertex); rules.row < rules.end; rules.row++) {
        uint32_t shape = (uint32_t)db->shape[rules.row];
        const NetworkPlan *plan = shape_at(shape)->plan;
        any |= !only_new || distance < plan->radius;
        if (!only_new)
            start_walk(db, vertex, (Place){shape, -1, -1});
        for (int16_t atom = 0; only_new && atom < plan->pattern.atom_count; atom++)
            if (distance <= plan->with_new[atom].moves->within)
                start_walk(db, vertex, (Place){shape, atom, -1});
    }
    db->evaluations += any;
}
