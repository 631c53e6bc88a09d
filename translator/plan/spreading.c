/* Finds the inputs whose hubs may be *spread*: their edges are loaded on the ranks of their
 * targets, and the hub sends each of those its value. One recursive rule must go along the edges,
 * and need nothing else of the vertex:
 *
 *     Path[t]($min(d)) :- Path[s](d1), Edge[s](t, w), d = d1 + w.
 *
 * Other rules may ask whether a vertex has an edge, or take each edge by itself into a set. */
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

static bool ignores_columns_from(const Step *atom, int first)
{
    for (int column = first; column < list_size(atom->vars); column++)
        if (atom->roles[column] != ROLE_SKIP)
            return false;
    return true;
}

/* The step for the one atom that the chain reads at the vertex where it starts, if it never leaves
 * that. Hoisting may also have put a test of that atom before it. */
static const Step *only_atom(const Chain *chain)
{
    const Step *read = NULL;
    FOR_EACH (Step, step, chain->steps) {
        if (step->kind == STEP_HOP || step->held || step->way == WAY_MARKS)
            return NULL;
        if (!step_index || !step->roles || step->table->replicated)
            continue;
        if (step->kind == STEP_ABSENT || (read && read->literal != step->literal))
            return NULL;
        read = step;
    }
    return read;
}

/* Such a rule also runs at a hub's mirrors, and so meets each edge. */
static bool takes_each_edge(const Chain *chain, const Table *edges)
{
    const Table *head = chain->rule->head->table;
    const Step *read = only_atom(chain);
    return chain->start == START_EACH_VERTEX && first_step(chain)->table == edges && read &&
           read->table == edges && read->way == WAY_ROW_BY_ROW && is_idempotent(head) &&
           head->plan->layout == LAYOUT_CELLS && !head->loop && !head->plan->pipeline;
}

/* A hub keeps some of its edges, and each target has its edges on one rank or another. */
static bool needs_no_whole_hub(const Chain *chain, const Table *edges)
{
    bool is_unaffected = true;
    FOR_EACH (Step, step, chain->steps) {
        const List *atoms = atoms_of_step(step);
        FOR_EACH (Step, atom, atoms)
            is_unaffected &=
                atom->table != edges || (!step_index && chain->start == START_EACH_TARGET) ||
                ((step->kind == STEP_EXISTS || step->kind == STEP_ABSENT) && !step->held &&
                 step->way == WAY_ROW_BY_ROW && ignores_columns_from(step, 1));
    }
    return is_unaffected || takes_each_edge(chain, edges);
}

static bool others_allow(const Plan *plan, const Chain *along, const Table *edges)
{
    FOR_EACH (Query, query, plan->program->queries)
        if (query->table == edges)
            return false;
    FOR_EACH (Table, table, plan->program->tables) {
        const TablePlan *reader = table->plan;
        if (reader->fetched == edges || reader->fetched_via == edges || reader->shares == edges ||
            reader->copied == edges)
            return false;
        FOR_EACH (Chain, chain, reader->chains)
            if (chain != along && !needs_no_whole_hub(chain, edges))
                return false;
    }
    return true;
}

static bool is_loaded_edges(const Table *table, const Space *space)
{
    return (table->plan->is_loaded || (table->needs_input && !list_size(table->plan->chains))) &&
           table->plan->layout == LAYOUT_SORTED && !table->aggregate &&
           space->kind == SPACE_HASHED && table->plan->space == space &&
           list_size(table->columns) > 1 && column_at(table, 1)->plan->addresses == space;
}

/* A fan-out without a witness splits its hubs by itself, whoever else reads the edges. */
static void try_spreading(const Plan *plan, const Stage *stage)
{
    const Table *table = list_at(stage->tables, 0);
    const List *chains = chains_started_by(stage, table);
    if (list_size(stage->tables) != 1 || list_size(chains) != 1 || !passes_values_on(table))
        return;
    const Chain *chain = list_at(chains, 0);
    const Step *changed = first_step(chain), *read = only_atom(chain);
    if (read && read->kind == STEP_READ && ignores_columns_from(changed, 2) &&
        is_loaded_edges(read->table, table->plan->space) &&
        list_at(read->vars, 0) == list_at(changed->vars, 0) && read->roles[1] == ROLE_BIND &&
        list_at(read->vars, 1) == var_at(chain->rule->head, 0) &&
        (read->way != WAY_FAN_OUT || list_size(table->columns) > 2) &&
        others_allow(plan, chain, read->table))
        read->table->plan->spreads_hubs = true;
}

void find_spread_inputs(const Plan *plan, const List *stages)
{
    FOR_EACH (Stage, stage, stages)
        if (stage->stages)
            find_spread_inputs(plan, stage->stages);
        else if (stage->recursive)
            try_spreading(plan, stage);
}
