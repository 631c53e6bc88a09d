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

static void try_together(Table *table, const Chain *chain)
{
    int column;
    guint weights = 0;
    Step *edges = only_edges(chain, &column);
    Expr *term = edges ? added_term(chain, edges) : NULL;
    if (!term || !may_add_along_edges(table))
        return;
    if (is_fixed_term(term))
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
