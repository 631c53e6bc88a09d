/* The order of a rule as it is written. Atoms keep their places as far as their keys are known.
 * Filters and bindings that can fail run as late as they can, so that any atom or filter guards
 * them wherever it is written.
 *
 * This order defines which errors a rule raises. It also breaks ties between the others. */
#include "translator/plan/order.h"

static bool is_ready_source(const Order *order, const Literal *literal)
{
    return bindable(literal, order->known) ||
           (literal->kind == LITERAL_GENERATOR && is_known(literal->right, order->known));
}

static bool binds_any(const Order *order, const Literal *literal, const List *wanted)
{
    FOR_EACH (Var, var, wanted) {
        bool is_target = equated_with(literal, var) != NULL ||
                         (literal->kind == LITERAL_GENERATOR && var->binder == literal);
        if (is_target && !order->known[var->index])
            return true;
    }
    return false;
}

/* The variables whose values would help to look up a pending atom. */
static List *wanted_for_atoms(const Order *order, bool keys_only)
{
    List *wanted = list_new();
    FOR_EACH (Literal, atom, order->pending)
        if (atom->kind == LITERAL_ATOM && !keys_only)
            collect_literal_vars(atom, wanted);
        else if (atom->kind == LITERAL_ATOM && table_is_keyed(atom->table))
            collect_expr_vars(list_at(atom->args, 0), wanted);
    for (int before = 0; before < list_size(wanted);) {
        before = list_size(wanted);
        FOR_EACH (Literal, literal, order->pending)
            if (binds_any(order, literal, wanted))
                collect_literal_vars(literal, wanted);
    }
    return wanted;
}

const Literal *wanted_generator(const Order *order)
{
    FOR_EACH (Literal, literal, order->pending)
        if (literal->kind == LITERAL_GENERATOR && is_ready_source(order, literal) &&
            binds_any(order, literal, wanted_for_atoms(order, false)))
            return literal;
    return NULL;
}

/* Takes the least risky test or source of values. With `wanted`, does so only if there is a source
 * of one of those, and takes no other source. */
static bool take_deferred(Order *order, const List *wanted)
{
    const Literal *best = NULL;
    int least = G_MAXINT;
    bool useful = !wanted;
    FOR_EACH (Literal, literal, order->pending) {
        bool source =
            is_ready_source(order, literal) && (!wanted || binds_any(order, literal, wanted));
        if (!source && (is_atom(literal) || !is_decided(literal, order->known)))
            continue;
        int rank = 2 * (int)literal_risk(literal) + source;
        useful |= source;
        if (rank < least)
            least = rank, best = literal;
    }
    if (best && useful)
        order_move(order, (Move){MOVE_COMPUTE, best, .var = bindable(best, order->known)});
    return best && useful;
}

/* The first column that the atom can be found by, or -1. A constant is the last choice, since all
 * matches would go to its one vertex. */
static int known_column(const Order *order, const Literal *atom)
{
    for (int constant = 0; constant < 2; constant++)
        FOR_EACH (Expr, arg, atom->args)
            if (is_searchable(order, atom, arg_index) &&
                (constant ? !arg_index : !order->body->constants[arg->var->index]))
                return arg_index;
    return -1;
}

static bool has_known_key(const Order *order, const Literal *atom)
{
    return table_is_keyed(atom->table) && order->known[var_at(atom, 0)->index];
}

static bool is_reachable(const Order *order, const Literal *atom)
{
    if (atom->kind == LITERAL_NEGATION)
        return is_decided(atom, order->known);
    return !table_is_keyed(atom->table) || has_known_key(order, atom);
}

static bool is_joined(const Order *order, const Literal *atom)
{
    for (int column = 0; atom->kind == LITERAL_ATOM && column < list_size(atom->args); column++)
        if (is_searchable(order, atom, column))
            return true;
    return false;
}

static bool is_positive(const Order *order, const Literal *atom)
{
    (void)order;
    return atom->kind == LITERAL_ATOM;
}

static bool take_first_atom(Order *order, bool (*suits)(const Order *, const Literal *))
{
    FOR_EACH (Literal, atom, order->pending) {
        if (!is_atom(atom) || !suits(order, atom))
            continue;
        bool is_few = order->rows <= FEW_ROWS && has_known_key(order, atom);
        Move move = move_by(order, atom, is_few ? 0 : known_column(order, atom));
        move.fetches = !is_single_valued(atom->table) && !is_few && may_fetch(order, &move);
        order_move(order, move);
        return true;
    }
    return false;
}

void finish_as_written(Order *order)
{
    while (list_size(order->pending) &&
           (take_first_atom(order, is_reachable) ||
            take_deferred(order, wanted_for_atoms(order, true)) ||
            take_first_atom(order, is_joined) ||
            take_deferred(order, wanted_for_atoms(order, false)) ||
            take_first_atom(order, is_positive) || take_deferred(order, NULL)))
        continue;
    g_assert(!list_size(order->pending)); /* or the rule would not have been found safe */
    charge_head(order);
}
