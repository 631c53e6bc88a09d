/* A recursive table *steps* if its rules send the changed value along edges, and all add the same
 * constant to it. A set that only follows edges does too:
 *
 *     Level[t]($min(d)) :- Level[s](d1), Edge[s](t), d = d1 + 1.
 *     Reached[t] :- Reached[s], Edge[s](t).
 *
 * The runtime may run such an epoch as a breadth-first search. */
#include "translator/plan/passes.h"

/* What the chain adds, which for a set is 0. NULL if it does not step. */
static Expr *step_of(const Chain *chain, Step **fan)
{
    const Table *table = chain->rule->head->table;
    int column;
    *fan = only_edges(chain, &column);
    if (!*fan || (*fan)->way != WAY_FAN_OUT)
        return NULL;
    if (!table->aggregate)
        return integer_new(0, table->span);
    Expr *term = added_term(chain, *fan);
    return term && is_fixed_term(term) ? term : NULL;
}

void plan_stepping(const Stage *stage)
{
    const Table *table = list_at(stage->tables, 0);
    if (list_size(stage->tables) != 1 || list_size(table->columns) != 1 + !!table->aggregate ||
        (table->aggregate && !may_add_along_edges(table)))
        return;
    const List *chains = chains_started_by(stage, table);
    List *fans = list_new();
    Expr *step = NULL;
    FOR_EACH (Chain, chain, chains) {
        Step *fan;
        Expr *own = step_of(chain, &fan);
        if (!own || (step && !g_str_equal(expr_text(own), expr_text(step))))
            return;
        step = own;
        list_add(fans, fan);
    }
    FOR_EACH (Step, fan, fans)
        fan->adds = step;
}
