/* Finds the inputs whose hubs may be *spread*: their edges are loaded on the ranks of their
 * targets, and the hub sends each of those its value. The one rule that reads such an input must
 * need nothing else of the vertex, as here:
 *
 *     Path[t]($min(d)) :- Path[s](d1), Edge[s](t, w), d = d1 + w. */
#include "translator/plan/passes.h"

/* Longest paths run best in dependency order, which needs each vertex's edges in one place. */
static bool passes_values_on(const Table *table)
{
    if (table->plan->layout != LAYOUT_CELLS || !table_is_keyed(table))
        return false;
    return !table->aggregate ||
           (is_meet(table->aggregate) && column_at(table, 1)->type != TYPE_STRING &&
            !(has_aggregate(table, FN_MAX) && table->growth == GROWTH_ADDS));
}

/* The step that goes through the changed vertex's rows of a table, if the chain reads nothing else
 * there. */
static const Step *only_read_at_vertex(const Chain *chain)
{
    const Step *changed = first_step(chain), *read = NULL;
    for (int column = 2; column < list_size(changed->vars); column++)
        if (changed->roles[column] != ROLE_SKIP)
            return NULL;
    FOR_EACH (Step, step, chain->steps) {
        if (step->kind == STEP_HOP || step->held)
            return NULL;
        if (step == changed || !step->roles || step->table->replicated)
            continue;
        if (read && read->literal != step->literal) /* hoisting may test an atom before its loop */
            return NULL;
        read = step;
    }
    return read && read->kind == STEP_READ && list_at(read->vars, 0) == list_at(changed->vars, 0) ? read : NULL;
}

static bool is_plain_input(const Plan *plan, const Table *table)
{
    FOR_EACH (Query, query, plan->program->queries)
        if (query->table == table)
            return false;
    return (table->plan->is_loaded || (table->needs_input && !list_size(table->plan->chains))) &&
           table->plan->layout == LAYOUT_SORTED && !table->aggregate && !table->plan->may_mirror &&
           !list_size(table->plan->copies);
}

/* A fan-out without a witness splits its hubs by itself, whoever else reads the edges. */
static void try_spreading(const Plan *plan, const Stage *stage)
{
    const Table *table = list_at(stage->tables, 0);
    const List *chains = chains_started_by(stage, table);
    if (list_size(stage->tables) != 1 || list_size(chains) != 1 || !passes_values_on(table))
        return;
    const Chain *chain = list_at(chains, 0);
    const Step *read = only_read_at_vertex(chain);
    if (!read || !is_plain_input(plan, read->table) || list_size(read->vars) < 2 ||
        read->roles[1] != ROLE_BIND || list_at(read->vars, 1) != var_at(chain->rule->head, 0) ||
        (read->way == WAY_FAN_OUT && list_size(table->columns) <= 2))
        return;
    const Space *space = table->plan->space;
    read->table->plan->spreads_hubs =
        space->kind == SPACE_HASHED && read->table->plan->space == space &&
        column_at(read->table, 1)->plan->addresses == space &&
        count_readers(plan, read->table) == 1;
}

void find_spread_inputs(const Plan *plan, const List *stages)
{
    FOR_EACH (Stage, stage, stages)
        if (stage->stages)
            find_spread_inputs(plan, stage->stages);
        else if (stage->recursive)
            try_spreading(plan, stage);
}
