/* Joins a variable at a time. An atom that loops over a column, and the later atoms that only test
 * that column, become one step. In `Up[a](d), Up[b](d), Up[c](d)` it gives each d that all three
 * have. The rows of the vertex that changes least often are held, and the others run past them. */
#include "translator/plan/passes.h"

static Step *step_at(const Chain *chain, int at)
{
    return list_at(chain->steps, at);
}

static bool is_finished_pair(const Step *step)
{
    return (step->kind == STEP_READ || step->kind == STEP_EXISTS) && !step->live && !step->held &&
           step->table->plan->layout != LAYOUT_CELLS && reads_two_columns(step) &&
           group_size(step->table) > 1 && !column_at(step->table, 1)->plan->is_ranged;
}

/* The step at `at`, and those before the next hop that test what it binds. */
static List *members_at(const Chain *chain, int at)
{
    const Step *scan = step_at(chain, at);
    List *members = list_new();
    if (!is_finished_pair(scan) || scan->roles[1] != ROLE_BIND)
        return members;
    const bool *known = available_at(chain, at);
    list_add(members, scan);
    for (int i = at + 1; i < list_size(chain->steps) && step_at(chain, i)->kind != STEP_HOP; i++) {
        const Step *step = step_at(chain, i);
        if (is_finished_pair(step) && list_at(step->vars, 1) == list_at(scan->vars, 1) &&
            known[((Var *)list_at(step->vars, 0))->index])
            list_add(members, step);
    }
    return members;
}

/* The first step before which the member's key is known, since the last hop. */
static int known_from(const Chain *chain, int at, const Step *member)
{
    const Var *key = list_at(member->vars, 0);
    while (at > 1 && step_at(chain, at - 1)->kind != STEP_HOP &&
           available_at(chain, at - 1)[key->index])
        at--;
    return at;
}

/* Holding a vertex's rows pays if they are asked about many times, or if each is held only once. */
static bool pays(const Chain *chain, int from, int at)
{
    bool loops = from == 1 && chain->start == START_EACH_VERTEX;
    for (int i = from; i < at; i++)
        loops |=
            step_at(chain, i)->kind == STEP_READ && !is_single_valued(step_at(chain, i)->table);
    return loops && chain->cost > FEW_ROWS;
}

/* Returns false if the members' columns cannot be vertices of one space. */
static bool share_addresses(const List *members)
{
    const Step *first = list_at(members, 0);
    const Var *var = list_at(first->vars, 1);
    Space *space = NULL;
    FOR_EACH (Step, member, members) {
        Space *own = column_at(member->table, 1)->plan->addresses;
        if (own && space && own != space)
            return false;
        space = own ? own : space;
    }
    space = space ? space : first->table->plan->space;
    if (is_floating(var->type) || (var->type == TYPE_STRING) != (space->type == TYPE_STRING))
        return false;
    FOR_EACH (Step, member, members)
        column_at(member->table, 1)->plan->addresses = space;
    return true;
}

/* If the step compares `var` with an integer that is known already, that comparison. */
static Bound *bound_in(const Step *step, const Var *var, const bool *known)
{
    const Literal *test = step->literal;
    if (step->kind != STEP_TEST || literal_risk(test) != RISK_NONE ||
        (test->left->var != var && test->right->var != var))
        return NULL;
    bool on_left = test->left->var == var;
    Expr *other = on_left ? test->right : test->left;
    Operator op = MAX(test->op, OP_EQUAL);
    return is_integer(var->type) && is_integer(other->type) && is_known(other, known)
               ? NEW(Bound, on_left ? op : turned(op), other)
               : NULL;
}

/* Takes the comparisons into the step, if after that its rows need only be counted. */
static void take_bounds(Chain *chain, int at)
{
    Step *scan = step_at(chain, at);
    const Var *var = list_at(scan->vars, 1);
    const bool *known = available_at(chain, at);
    List *bounds = list_new();
    Chain without = *chain;
    without.steps = list_new();
    FOR_EACH (Step, step, chain->steps) {
        const Bound *bound = step_index > at ? bound_in(step, var, known) : NULL;
        list_add(bound ? bounds : without.steps, bound ? (const void *)bound : step);
    }
    if (!list_size(bounds) || is_used_from(&without, at + 1, var))
        return;
    chain->steps = without.steps;
    scan->bounds = bounds;
    scan->way = WAY_NEIGHBOURHOOD;
}

static void intersect(Chain *chain, int at, List *members, const Step *held)
{
    FOR_EACH (Step, member, members)
        g_ptr_array_remove(chain->steps, member);
    g_ptr_array_remove(members, (void *)held);
    Step *scan = g_ptr_array_remove_index(members, 0);
    g_ptr_array_insert(chain->steps, at, scan);
    scan->kind = STEP_READ;
    scan->roles[1] = ROLE_BIND;
    scan->column = 1;
    scan->held = held;
    scan->also = members;
    scan->way = list_size(members) ? WAY_NEIGHBOURHOOD : WAY_INTERSECTION;
    take_bounds(chain, at);
    if (!is_used_from(chain, at + 1, list_at(scan->vars, 1)))
        scan->roles[1] = ROLE_SKIP;
}

void find_intersections(Chain *chain)
{
    for (int at = 1; at < list_size(chain->steps); at++) {
        List *members = members_at(chain, at);
        const Step *held = NULL;
        int earliest = G_MAXINT;
        for (int i = list_size(members) - 1; list_size(members) > 1 && i >= 0; i--) {
            int from = known_from(chain, at, list_at(members, i));
            if (from < earliest)
                earliest = from, held = list_at(members, i);
        }
        if (held && pays(chain, earliest, at) && share_addresses(members))
            intersect(chain, at, members, held);
    }
}
