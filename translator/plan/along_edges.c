/* Recognises a recursive rule that adds something to its changed value, and sends the sum along its
 * vertex's edges. */
#include "translator/plan/passes.h"

Step *only_edges(const Chain *chain, int *column)
{
    Step *edges = NULL;
    FOR_EACH (Step, step, chain->steps)
        if (step->kind == STEP_READ && !edges)
            edges = step;
        else if (step->kind != STEP_CHANGED && step->kind != STEP_DERIVE &&
                 !(step->kind == STEP_BIND && is_used_from(chain, step_index + 1, step->var)) &&
                 !(step->kind == STEP_EXISTS && count_kind(chain->rule->body, LITERAL_ATOM) == 2))
            return NULL;
    const Table *head = chain->rule->head->table;
    guint found = 0;
    if (!edges || (edges->way != WAY_ROW_BY_ROW && edges->way != WAY_FAN_OUT) || edges->bounds ||
        edges->table->plan->fetched || edges->table->plan->layout == LAYOUT_CELLS ||
        !table_is_keyed(edges->table) ||
        !g_ptr_array_find(edges->vars, var_at(chain->rule->head, 0), &found))
        return NULL;
    for (int i = 1; i < list_size(edges->vars); i++)
        if (edges->roles[i] > ROLE_BIND)
            return NULL;
    *column = (int)found;
    return *column && list_at(edges->vars, 0) == list_at(first_step(chain)->vars, 0) &&
                   edges->table->plan->space == head->plan->space &&
                   column_at(edges->table, *column)->plan->addresses == head->plan->space
               ? edges
               : NULL;
}

Expr *added_term(const Chain *chain, const Step *edges)
{
    int column = chain->rule->head->table->aggregate_column;
    const Var *read = list_at(first_step(chain)->vars, column);
    bool *known = flags_new(chain->rule);
    known[read->index] = true;
    FOR_EACH (Var, var, edges->vars)
        known[var->index] |= edges->roles[var_index] == ROLE_BIND;
    const Expr *value =
        expanded(chain->rule, list_at(chain->rule->head->args, column), known, NULL);
    if (!value || value->kind != EXPR_BINARY || value->op != OP_ADD ||
        !is_stored_alike(value->type, read->type))
        return NULL;
    FOR_EACH (Expr, term, value->args)
        if (arg_at(value, !term_index)->var == read)
            return term;
    return NULL;
}

bool may_add_along_edges(const Table *table)
{
    Type type = column_at(table, table->aggregate_column)->type;
    return table->aggregate->kind <= FN_MAX && (is_integer(type) || type == TYPE_DOUBLE);
}

bool is_fixed_term(const Expr *term)
{
    return !list_size(expr_vars(term)) && !has_round(term) && expr_risk(term) == RISK_NONE;
}
