/* Joins that go to a neighbour's rows and come back, as for triangles. */
#include "translator/check/graph.h"
#include "translator/plan/orderer.h"

/* Whether `atom` reads a finished table, with `first` and `second` in its first two columns. */
static bool is_pair_of(const Orderer *orderer, const Literal *atom, const Var *first,
                       const Var *second)
{
    return atom->kind == LITERAL_ATOM && table_is_keyed(atom->table) &&
           list_size(atom->args) >= 2 && !is_recursive_atom(orderer->chain->rule, atom) &&
           var_at(atom, 0) == first && var_at(atom, 1) == second;
}

/* An edge from `far` back to this vertex can be tested here, in a copy sharded by its other end. */
static bool leads_back(const Orderer *orderer, const Literal *atom, const Var *far)
{
    return orderer->here && is_pair_of(orderer, atom, far, orderer->here) &&
           orderer->space->kind == SPACE_HASHED && !is_floating(column_at(atom->table, 1)->type);
}

static bool comes_back(const Orderer *orderer, const Step *step)
{
    const Var *far = list_at(step->vars, MIN(list_size(step->vars) - 1, 1));
    FOR_EACH (Literal, atom, orderer->pending)
        if ((is_atom(atom) && table_is_keyed(atom->table) && var_at(atom, 0) == orderer->here &&
             atom->table->plan->space == orderer->space) ||
            leads_back(orderer, atom, far))
            return true;
    return false;
}

/* The step that read `var` from the rows of this vertex, if those are finished and can be many. */
static const Step *neighbour_source(const Orderer *orderer, const Var *var, int *column)
{
    const Step *via = origin_of(orderer->chain, list_size(orderer->chain->steps), var, column);
    return via && !via->live && *column >= table_is_keyed(via->table) &&
                   !is_single_valued(via->table)
               ? via
               : NULL;
}

/* Takes the comparisons between the step's own columns, so that what fails them is never fetched.
 */
static Table *filtered(Orderer *orderer, const Step *step)
{
    List *filters = list_new();
    FOR_EACH (Literal, literal, orderer->pending)
        if (literal->kind == LITERAL_COMPARISON && list_has(step->vars, literal->left->var) &&
            list_has(step->vars, literal->right->var) && !is_equality(literal))
            list_add(filters, literal);
    FOR_EACH (Literal, filter, filters)
        g_ptr_array_remove(orderer->pending, filter);
    return list_size(filters) ? selection_for(orderer->planner, orderer->chain->rule, step, filters)
                              : step->table;
}

/* Going to a neighbour's rows and coming back with each costs a message per path of two edges.
 * Bringing those rows here costs one per row. */
Table *fetch_if_cheaper(Orderer *orderer, const Step *step)
{
    int column;
    const Step *via = neighbour_source(orderer, list_at(step->vars, 0), &column);
    if (!via || step->live || is_single_valued(step->table) || is_test(orderer, step->literal) ||
        !comes_back(orderer, step))
        return NULL;
    return fetched_copy(orderer->planner, filtered(orderer, step), via->table, column);
}

bool closes_cycle(const Orderer *orderer, const Literal *atom)
{
    int column;
    const Var *far = list_size(atom->args) ? var_at(atom, 0) : NULL;
    const Step *source =
        leads_back(orderer, atom, far) ? neighbour_source(orderer, far, &column) : NULL;
    return source && source->table->plan->fetched;
}

/* A neighbour's rows that are to be intersected with this vertex's come first, to be fetched. The
 * other order would send the neighbour a message for each row here. */
bool is_intersected(const Orderer *orderer, const Literal *atom)
{
    int column;
    if (list_size(atom->args) < 2 || !is_pair_of(orderer, atom, var_at(atom, 0), var_at(atom, 1)) ||
        list_has(orderer->bound, var_at(atom, 1)) || is_single_valued(atom->table) ||
        !neighbour_source(orderer, var_at(atom, 0), &column))
        return false;
    FOR_EACH (Literal, other, orderer->pending)
        if (is_pair_of(orderer, other, orderer->here, var_at(atom, 1)) &&
            other->table->plan->space == orderer->space)
            return true;
    return false;
}
