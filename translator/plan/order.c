/* Orders a body into steps, and cuts it into hops wherever the next atom lives at another vertex.
 *
 * Atoms keep their written order as far as their keys are known, since that is the user's say in
 * the communication. Filters and bindings that cannot fail run as early as they can. Those that can
 * fail run as late as they can, so that any atom or filter guards them wherever it is written. */
#include "translator/plan/orderer.h"

#include "translator/check/check.h"
#include "translator/check/graph.h"

static Step *add_step(Orderer *orderer, Step step)
{
    Step *added = arena_copy(&step, sizeof step);
    list_add(orderer->chain->steps, added);
    g_ptr_array_remove(orderer->pending, (void *)step.literal);
    return added;
}

static bool is_known(const Orderer *orderer, const Expr *expr)
{
    if (expr->var)
        return list_has(orderer->bound, expr->var);
    FOR_EACH (Expr, arg, expr->args)
        if (!is_known(orderer, arg))
            return false;
    return true;
}

/* ---- Comparisons and generators ---- */

static bool can_take(const Orderer *orderer, const Expr *target, const Expr *value)
{
    return target->var && !is_known(orderer, target) && is_known(orderer, value) &&
           can_bind(target->var->type, value) &&
           !(target->var->binder && target->var->binder->kind == LITERAL_GENERATOR);
}

/* The variable that an equality could bind now. */
static Var *bindable(const Orderer *orderer, const Literal *literal)
{
    if (is_equality(literal) && can_take(orderer, literal->left, literal->right))
        return literal->left->var;
    return is_equality(literal) && can_take(orderer, literal->right, literal->left)
               ? literal->right->var
               : NULL;
}

static bool is_ready_test(const Orderer *orderer, const Literal *literal)
{
    return literal->kind == LITERAL_COMPARISON && is_known(orderer, literal->left) &&
           is_known(orderer, literal->right);
}

static bool is_ready_source(const Orderer *orderer, const Literal *literal)
{
    return bindable(orderer, literal) ||
           (literal->kind == LITERAL_GENERATOR && is_known(orderer, literal->right));
}

static void take_computation(Orderer *orderer, const Literal *literal)
{
    Var *var = bindable(orderer, literal);
    StepKind kind = var                                  ? STEP_BIND
                    : literal->kind == LITERAL_GENERATOR ? STEP_GENERATE
                                                         : STEP_TEST;
    add_step(orderer, (Step){.kind = kind,
                             .literal = literal,
                             .var = var,
                             .value = var ? equated_with(literal, var) : NULL});
    collect_literal_vars(literal, orderer->bound);
}

static bool take_safe(Orderer *orderer)
{
    for (int binding = 0; binding < 2; binding++)
        FOR_EACH (Literal, literal, orderer->pending)
            if ((binding ? bindable(orderer, literal) != NULL : is_ready_test(orderer, literal)) &&
                literal_risk(literal) == RISK_NONE) {
                take_computation(orderer, literal);
                return true;
            }
    return false;
}

static bool binds_any(const Orderer *orderer, const Literal *literal, const List *wanted)
{
    FOR_EACH (Var, var, wanted) {
        bool is_target = equated_with(literal, var) != NULL ||
                         (literal->kind == LITERAL_GENERATOR && var->binder == literal);
        if (is_target && !list_has(orderer->bound, var))
            return true;
    }
    return false;
}

/* The variables whose values would help to look up a pending atom. */
static List *wanted_for_atoms(const Orderer *orderer, bool keys_only)
{
    List *wanted = list_new();
    FOR_EACH (Literal, atom, orderer->pending)
        if (atom->kind == LITERAL_ATOM && !keys_only)
            collect_literal_vars(atom, wanted);
        else if (atom->kind == LITERAL_ATOM && table_is_keyed(atom->table))
            collect_expr_vars(list_at(atom->args, 0), wanted);
    for (int before = 0; before < list_size(wanted);) {
        before = list_size(wanted);
        FOR_EACH (Literal, literal, orderer->pending)
            if (binds_any(orderer, literal, wanted))
                collect_literal_vars(literal, wanted);
    }
    return wanted;
}

/* Takes the least risky test or source of values. With `wanted`, does so only if there is a source
 * of one of those, and takes no other source. */
static bool take_deferred(Orderer *orderer, const List *wanted)
{
    const Literal *best = NULL;
    int least = G_MAXINT;
    bool useful = !wanted;
    FOR_EACH (Literal, literal, orderer->pending) {
        bool source =
            is_ready_source(orderer, literal) && (!wanted || binds_any(orderer, literal, wanted));
        if (!source && !is_ready_test(orderer, literal))
            continue;
        int rank = 2 * (int)literal_risk(literal) + source;
        useful |= source;
        if (rank < least)
            least = rank, best = literal;
    }
    if (best && useful)
        take_computation(orderer, best);
    return best && useful;
}

/* ---- Atoms ---- */

static bool has_known_key(const Orderer *orderer, const Literal *atom)
{
    return table_is_keyed(atom->table) && list_has(orderer->bound, var_at(atom, 0));
}

static int searchable_columns(const Orderer *orderer, const Literal *atom)
{
    return is_recursive_atom(orderer->chain->rule, atom) ? group_size(atom->table)
                                                         : list_size(atom->args);
}

static bool has_known_column(const Orderer *orderer, const Literal *atom)
{
    for (int column = 0; column < searchable_columns(orderer, atom); column++)
        if (list_has(orderer->bound, var_at(atom, column)) &&
            !is_floating(column_at(atom->table, column)->type))
            return true;
    return false;
}

bool is_test(const Orderer *orderer, const Literal *atom)
{
    FOR_EACH (Expr, arg, atom->args)
        if (!is_known(orderer, arg) && !(arg->var->wildcard && atom->kind == LITERAL_NEGATION))
            return false;
    return true;
}

static void move_to(Orderer *orderer, Var *key, Space *space)
{
    if (orderer->here == key && orderer->space == space)
        return;
    add_step(
        orderer,
        (Step){.kind = STEP_HOP, .var = key, .space = space, .depth = ++orderer->chain->depth});
    orderer->here = key;
    orderer->space = space;
    orderer->at_master = false;
}

static void take_atom(Orderer *orderer, const Literal *atom)
{
    Step step = {.kind = atom->kind == LITERAL_NEGATION ? STEP_ABSENT : STEP_READ,
                 .literal = atom,
                 .table = atom->table,
                 .live = is_recursive_atom(orderer->chain->rule, atom),
                 .vars = literal_vars(atom),
                 .roles = arena_alloc(atom->args->len * sizeof(Role))};
    bool keyed = table_is_keyed(atom->table);
    List *only_here = list_new();
    list_add(only_here, orderer->here);
    if (closes_cycle(orderer, atom))
        step.table = copy_for(orderer->planner, atom, false, only_here, true, &step.vars);
    else if (keyed ? !has_known_key(orderer, atom) : !orderer->at_master)
        step.table = copy_for(orderer->planner, atom, step.live, orderer->bound,
                              keyed && has_known_column(orderer, atom), &step.vars);
    Table *near = table_is_keyed(step.table) ? fetch_if_cheaper(orderer, &step) : NULL;
    if (near)
        step.table = near;
    else if (table_is_keyed(step.table))
        move_to(orderer, list_at(step.vars, 0), step.table->plan->space);
    FOR_EACH (Var, var, step.vars)
        step.roles[var_index] = list_has(orderer->bound, var) ? ROLE_TEST : ROLE_BIND;
    add_step(orderer, step);
    collect_literal_vars(atom, orderer->bound);
}

/* An atom that needs no hop and gives at most one row. */
static bool is_free(const Orderer *orderer, const Literal *atom)
{
    const Table *table = atom->table;
    bool keyed = table_is_keyed(table);
    bool local =
        !keyed || (var_at(atom, 0) == orderer->here && table->plan->space == orderer->space);
    return local && (is_test(orderer, atom) || (atom->kind == LITERAL_ATOM && table->aggregate &&
                                                group_size(table) == keyed));
}

static bool is_reachable(const Orderer *orderer, const Literal *atom)
{
    if (atom->kind == LITERAL_NEGATION)
        return is_test(orderer, atom);
    return !table_is_keyed(atom->table) || has_known_key(orderer, atom);
}

static bool is_joined(const Orderer *orderer, const Literal *atom)
{
    return atom->kind == LITERAL_ATOM && has_known_column(orderer, atom);
}

static bool is_positive(const Orderer *orderer, const Literal *atom)
{
    (void)orderer;
    return atom->kind == LITERAL_ATOM;
}

static bool take_first_atom(Orderer *orderer, bool (*suits)(const Orderer *, const Literal *))
{
    FOR_EACH (Literal, literal, orderer->pending)
        if (is_atom(literal) && suits(orderer, literal)) {
            take_atom(orderer, literal);
            return true;
        }
    return false;
}

static bool take_next(Orderer *orderer)
{
    return take_safe(orderer) || take_first_atom(orderer, is_free) ||
           take_first_atom(orderer, closes_cycle) || take_first_atom(orderer, is_intersected) ||
           take_first_atom(orderer, is_reachable) ||
           take_deferred(orderer, wanted_for_atoms(orderer, true)) ||
           take_first_atom(orderer, is_joined) ||
           take_deferred(orderer, wanted_for_atoms(orderer, false)) ||
           take_first_atom(orderer, is_positive) || take_deferred(orderer, NULL);
}

/* ---- Where a chain starts ---- */

static void start_on_change(Orderer *orderer, const Step *changed)
{
    Step *step = add_step(orderer, *changed);
    step->kind = STEP_CHANGED;
    step->roles = arena_alloc(step->vars->len * sizeof(Role));
    FOR_EACH (Var, var, step->vars) {
        step->roles[var_index] = ROLE_BIND;
        list_add(orderer->bound, var);
    }
    orderer->chain->start = START_ON_CHANGE;
    orderer->here = table_is_keyed(step->table) ? list_at(step->vars, 0) : NULL;
    orderer->space = step->table->plan->space;
    orderer->at_master = step->table->plan->space->kind == SPACE_SINGLE;
}

static bool start_by_reading(Orderer *orderer)
{
    FOR_EACH (Literal, literal, orderer->pending)
        if (literal->kind == LITERAL_GENERATOR && literal->right->function->kind == FN_READ &&
            is_known(orderer, literal->right)) {
            orderer->chain->start = START_EACH_RANK;
            take_computation(orderer, literal);
            return true;
        }
    return false;
}

static bool has_constant_key(const Orderer *orderer, const Literal *atom)
{
    FOR_EACH (Literal, literal, orderer->pending)
        if (bindable(orderer, literal) == var_at(atom, 0))
            return true;
    return false;
}

/* A rule starts at every vertex of an atom, unless it names one vertex or none. */
static void start_without_change(Orderer *orderer)
{
    const Literal *first = starting_atom(orderer->chain->rule, orderer->pending);
    if (!first || has_constant_key(orderer, first)) {
        orderer->at_master = true;
        return;
    }
    orderer->chain->start = START_EACH_VERTEX;
    orderer->here = var_at(first, 0);
    orderer->space = first->table->plan->space;
    add_step(orderer, (Step){.kind = STEP_VISIT, .table = first->table, .var = var_at(first, 0)});
    list_add(orderer->bound, orderer->here);
    while (take_safe(orderer))
        continue;
    take_atom(orderer, first);
}

Chain *order_rule(Planner *planner, const Rule *rule, const Step *changed)
{
    Orderer orderer = {.planner = planner,
                       .chain = NEW(Chain, .rule = rule, .start = START_ONCE, .steps = list_new()),
                       .pending = list_copy(rule->body),
                       .bound = list_new()};
    if (changed)
        start_on_change(&orderer, changed);
    else if (!start_by_reading(&orderer))
        start_without_change(&orderer);
    while (list_size(orderer.pending) && take_next(&orderer))
        continue;
    g_assert(!list_size(orderer.pending)); /* or the rule would not have been found safe */
    add_step(&orderer,
             (Step){.kind = STEP_DERIVE, .literal = rule->head, .table = rule->head->table});
    trim_chain(orderer.chain);
    return orderer.chain;
}
