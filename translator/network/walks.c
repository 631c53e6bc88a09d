/* Orders a pattern into the moves of a match.
 *
 * Evaluation is semi-naive: for each atom, one walk takes that atom's edge from the new ones. It
 * goes there by the shortest way, and gives up at any node from which no new edge is near enough.
 *
 * Trees that hang from the rest of the pattern come last, even with the new edge in them. They have
 * many matches, of which one is enough. */
#include "translator/network/network.h"

#include <string.h>

typedef struct {
    const Pattern *pattern;
    int new_atom; /* or -1 */
    GArray *moves;
    bool hangs[MAX_NETWORK_VARS], visited[MAX_NETWORK_VARS];
    bool bound[MAX_NETWORK_VARS], taken[MAX_NETWORK_ATOMS], checked[MAX_CONDITIONS];
    int here;
} Walker;

void measure_depths(const Pattern *pattern, uint8_t depths[MAX_NETWORK_VARS])
{
    memset(depths, NO_VAR, MAX_NETWORK_VARS);
    depths[OWN_NODE] = 0;
    for (int depth = 0; depth < pattern->var_count; depth++)
        for (const VarPair *atom = pattern->atoms; atom < pattern->atoms + pattern->atom_count;
             atom++)
            if (depths[atom->from] == depth && depths[atom->to] == NO_VAR)
                depths[atom->to] = (uint8_t)(depth + 1);
}

static int count_friends(const Pattern *pattern, int var)
{
    unsigned targets = 0;
    for (int i = 0; i < pattern->atom_count; i++)
        targets |= (unsigned)(pattern->atoms[i].from == var) << pattern->atoms[i].to;
    return __builtin_popcount(targets);
}

/* Whether one atom leads to the variable, and nothing but hanging ones depend on it. */
static bool hangs(const Walker *walker, int var)
{
    const Pattern *pattern = walker->pattern;
    int ways_in = 0;
    for (int i = 0; i < pattern->condition_count; i++)
        if (pattern->conditions[i].from == var || pattern->conditions[i].to == var)
            return false;
    for (int i = 0; i < pattern->atom_count; i++) {
        if (pattern->atoms[i].from == var && !walker->hangs[pattern->atoms[i].to])
            return false;
        ways_in += pattern->atoms[i].to == var;
    }
    return var > HEAD_VAR && ways_in == 1;
}

static bool is_leaf(const Walker *walker, int var)
{
    return walker->hangs[var] && !count_friends(walker->pattern, var);
}

static void add_move(Walker *walker, MoveKind kind, int at, int to)
{
    Move move = {kind,      (uint8_t)at, (uint8_t)to,
                 EDGES_ALL, NO_VAR,      (uint8_t)count_friends(walker->pattern, at),
                 0};
    g_array_append_val(walker->moves, move);
    walker->visited[walker->here = at] = true;
}

static void take_atom(Walker *walker, int number, int within)
{
    VarPair atom = walker->pattern->atoms[number];
    EdgeAge age = number == walker->new_atom  ? EDGES_NEW
                  : number < walker->new_atom ? EDGES_OLD
                                              : EDGES_ALL;
    add_move(walker, walker->bound[atom.to] ? MOVE_TEST : MOVE_FOLLOW, atom.from, atom.to);
    Move *move = &g_array_index(walker->moves, Move, walker->moves->len - 1);
    move->age = age;
    move->within = (uint8_t)within;
    /* The variables that are still to be bound can take only one of a leaf's choices each. */
    for (int var = 0; is_leaf(walker, atom.to) && var < walker->pattern->var_count; var++)
        move->enough += !walker->bound[var];
    walker->taken[number] = walker->bound[atom.to] = true;
}

/* Takes the atoms of a shortest way to `var`, beyond which the new edge starts `further` on. */
static void go_to(Walker *walker, const uint8_t *depths, int var, int further)
{
    for (int i = 0; var != OWN_NODE && !walker->bound[var]; i++) {
        VarPair atom = walker->pattern->atoms[i];
        if (atom.to == var && depths[atom.from] == depths[var] - 1) {
            go_to(walker, depths, atom.from, further + 1);
            take_atom(walker, i, further + 1);
        }
    }
}

static bool take_condition(Walker *walker)
{
    for (uint8_t i = 0; i < walker->pattern->condition_count; i++) {
        VarPair vars = walker->pattern->conditions[i];
        if (walker->checked[i] || !walker->bound[vars.from] ||
            (vars.to != NO_VAR && !walker->bound[vars.to]))
            continue;
        add_move(walker, vars.to == NO_VAR ? MOVE_CHECK : MOVE_LOAD, vars.from, i);
        if (vars.to != NO_VAR)
            add_move(walker, MOVE_COMPARE, vars.to, i);
        return walker->checked[i] = true;
    }
    return false;
}

static bool leads_to_bound(const Walker *walker, int var)
{
    for (int i = 0; i < walker->pattern->atom_count; i++)
        if (walker->pattern->atoms[i].from == var && walker->bound[walker->pattern->atoms[i].to])
            return true;
    return false;
}

/* Whether the head, or a variable that is bound already, can be reached from `var`. */
static bool constrains(const Walker *walker, int var, int steps)
{
    if (var == HEAD_VAR || leads_to_bound(walker, var))
        return true;
    for (int i = 0; steps > 0 && i < walker->pattern->atom_count; i++)
        if (walker->pattern->atoms[i].from == var &&
            constrains(walker, walker->pattern->atoms[i].to, steps - 1))
            return true;
    return false;
}

/* Tests come first, then what leads soonest to one. */
static int merit_of(const Walker *walker, VarPair atom)
{
    int kind = walker->bound[atom.to]    ? 8
               : atom.to == HEAD_VAR     ? 7
               : !walker->hangs[atom.to] ? 2
                                         : !is_leaf(walker, atom.to);
    for (int steps = 3; kind >= 2 && kind < 7 && steps >= 0; steps--)
        kind = constrains(walker, atom.to, steps) ? 6 - steps : kind;
    return 2 * kind + (atom.from == walker->here);
}

static int best_atom(const Walker *walker)
{
    const VarPair *atoms = walker->pattern->atoms;
    int best = -1;
    for (int i = 0; i < walker->pattern->atom_count; i++)
        if (!walker->taken[i] && walker->bound[atoms[i].from] &&
            (best < 0 || merit_of(walker, atoms[i]) > merit_of(walker, atoms[best])))
            best = i;
    return best;
}

/* A node with too few friends is found before the trees of the others are gone through. */
static void look_at_roots(Walker *walker, int next)
{
    for (int var = 0; var < walker->pattern->var_count; var++)
        if (walker->bound[var] && !walker->visited[var] && var != next &&
            count_friends(walker->pattern, var))
            add_move(walker, MOVE_LOOK, var, 0);
}

/* Takes all that is left, or all but the hanging trees. */
static void take_rest(Walker *walker, bool trees)
{
    for (;;) {
        int number = best_atom(walker);
        const VarPair *atom = number < 0 ? NULL : &walker->pattern->atoms[number];
        if ((!atom || !walker->bound[atom->to]) && take_condition(walker))
            continue;
        if (!atom || (walker->hangs[atom->to] && !trees))
            return;
        if (walker->hangs[atom->to])
            look_at_roots(walker, atom->from);
        take_atom(walker, number, NO_VAR);
    }
}

static int parent_of(const Pattern *pattern, int var)
{
    const VarPair *atom = pattern->atoms;
    while (atom->to != var)
        atom++;
    return atom->from;
}

static void take_new_edge(Walker *walker, const uint8_t *depths)
{
    VarPair atom = walker->pattern->atoms[walker->new_atom];
    int root = atom.from;
    while (walker->hangs[root])
        root = parent_of(walker->pattern, root);
    if (walker->hangs[atom.to]) {
        go_to(walker, depths, root, depths[atom.from] - depths[root]);
        add_move(walker, MOVE_LOOK, root, 0);
        g_array_index(walker->moves, Move, walker->moves->len - 1).within =
            depths[atom.from] - depths[root];
        take_rest(walker, false);
    }
    go_to(walker, depths, atom.from, 0);
    take_atom(walker, walker->new_atom, 0);
}

static Walk plan_walk(const Pattern *pattern, const uint8_t *depths, int new_atom)
{
    Walker walker = {pattern, new_atom, g_array_new(FALSE, FALSE, sizeof(Move)),
                     .bound = {[OWN_NODE] = true}};
    for (int pass = 0; pass < pattern->var_count; pass++)
        for (int var = 0; var < pattern->var_count; var++)
            walker.hangs[var] = hangs(&walker, var);
    if (new_atom >= 0)
        take_new_edge(&walker, depths);
    take_rest(&walker, true);
    Walk walk = {.count = (int)walker.moves->len};
    walk.moves = (Move *)(void *)g_array_free(walker.moves, FALSE);
    return walk;
}

NetworkPlan *plan_pattern(const Pattern *pattern)
{
    NetworkPlan *plan = g_new(NetworkPlan, 1);
    uint8_t depths[MAX_NETWORK_VARS];
    measure_depths(pattern, depths);
    *plan = (NetworkPlan){*pattern, 0, 0, plan_walk(pattern, depths, -1),
                          g_new(Walk, pattern->atom_count)};
    for (int i = 0; i < pattern->atom_count; i++) {
        plan->radius = MAX(plan->radius, depths[pattern->atoms[i].from] + 1);
        plan->with_new[i] = plan_walk(pattern, depths, i);
        plan->most_moves = MAX(plan->most_moves, MAX(plan->all.count, plan->with_new[i].count));
    }
    return plan;
}

void free_network_plan(void *freed)
{
    NetworkPlan *plan = freed;
    for (int i = 0; i < plan->pattern.atom_count; i++)
        g_free(plan->with_new[i].moves);
    g_free(plan->with_new);
    g_free(plan->all.moves);
    g_free(plan);
}
