/* A recursive table has lanes if its rules pass its second column on unchanged, as r is here:
 *
 *     Dist[t](r, $min(d)) :- Dist[s](r, d1), Edge[s](t), d = d1 + 1.
 *
 * The rows of one r then never affect those of another. The runtime may run them apart, as bits
 * if every edge adds the same, and as vectors if each adds its weight. */
#include "translator/check/graph.h"
#include "translator/plan/passes.h"

static bool passes_lane_on(const Chain *chain)
{
    return list_size(recursive_atoms(chain->rule)) == 1 &&
           first_step(chain)->table == chain->rule->head->table &&
           var_at(chain->rule->head, 1) == list_at(first_step(chain)->vars, 1);
}

/* The chain's one atom, if it leads to the head's key, and all other steps are bindings. */
static Step *only_edges(const Chain *chain, int *column)
{
    Step *edges = NULL;
    FOR_EACH (Step, step, chain->steps)
        if (step->kind == STEP_READ && !edges)
            edges = step;
        else if (step->kind != STEP_CHANGED && step->kind != STEP_BIND &&
                 step->kind != STEP_DERIVE &&
                 !(step->kind == STEP_EXISTS && count_kind(chain->rule->body, LITERAL_ATOM) == 2))
            return NULL;
    const Table *head = chain->rule->head->table;
    guint found = 0;
    if (!edges || edges->way != WAY_ROW_BY_ROW || edges->bounds || edges->table->plan->fetched ||
        edges->table->plan->layout == LAYOUT_CELLS || !table_is_keyed(edges->table) ||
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

/* What the head's value adds to the one that was read, in terms of the edge's columns; or NULL. */
static Expr *added_term(const Chain *chain, const Step *edges)
{
    const Var *read = list_at(first_step(chain)->vars, 2);
    bool *known = flags_new(chain->rule);
    known[read->index] = true;
    FOR_EACH (Var, var, edges->vars)
        known[var->index] |= edges->roles[var_index] == ROLE_BIND;
    const Expr *value = expanded(chain->rule, list_at(chain->rule->head->args, 2), known, NULL);
    if (!value || value->kind != EXPR_BINARY || value->op != OP_ADD ||
        !is_stored_alike(value->type, read->type))
        return NULL;
    FOR_EACH (Expr, term, value->args)
        if (arg_at(value, !term_index)->var == read)
            return term;
    return NULL;
}

static void try_together(Table *table, const Chain *chain)
{
    Type type = column_at(table, 2)->type;
    int column;
    guint weights = 0;
    Step *edges = only_edges(chain, &column);
    Expr *term = edges ? added_term(chain, edges) : NULL;
    if (!term || table->aggregate->kind > FN_MAX || !(is_integer(type) || type == TYPE_DOUBLE))
        return;
    if (!list_size(expr_vars(term)) && !has_round(term) && expr_risk(term) == RISK_NONE)
        table->plan->lane_step = term;
    else if (term->var && g_ptr_array_find(edges->vars, term->var, &weights) && weights &&
             !column_at(edges->table, (int)weights)->plan->addresses)
        table->plan->lane_weights = (int)weights;
    else
        return;
    edges->column = column;
    table->plan->lane_edges = edges;
}

void plan_lanes(const Stage *stage)
{
    Table *table = list_at(stage->tables, 0);
    if (list_size(stage->tables) != 1 || !table->aggregate || table->aggregate_column != 2 ||
        list_size(table->columns) != 3 || !table_is_keyed(table) ||
        is_floating(column_at(table, 1)->type))
        return;
    const List *chains = chains_started_by(stage, table);
    FOR_EACH (Chain, chain, chains)
        if (!passes_lane_on(chain))
            return;
    table->plan->has_lanes = true;
    if (list_size(chains) == 1)
        try_together(table, list_at(chains, 0));
}
