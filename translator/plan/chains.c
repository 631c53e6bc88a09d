/* Semi-naive evaluation without rounds. A recursive rule starts from each changed row of each of
 * its recursive atoms, and reads the others as they are. Of the rows that make a match, the last to
 * arrive finds all the others, in any schedule.
 *
 * A row reaches a copy later than its table, so "last" must count the copies: a rule starts from
 * every version of an atom that any of its chains reads. */
#include "translator/plan/order.h"

#include "translator/check/graph.h"

static bool has_version(const List *steps, const Step *wanted)
{
    FOR_EACH (Step, step, steps)
        if (step->literal == wanted->literal && step->table == wanted->table)
            return true;
    return false;
}

static Chain *plan_chain(Planner *planner, const Rule *rule, const Step *changed)
{
    return build_chain(planner, choose_order(planner, rule, changed), changed);
}

static void plan_recursive_rule(Planner *planner, const Rule *rule, const Literal *first)
{
    List *starts = list_new(), *read = list_new(), *chains = list_new();
    list_add(starts, NEW(Step, .literal = first, .table = first->table, .live = true,
                         .vars = literal_vars(first)));
    FOR_EACH (Step, start, starts) {
        Chain *chain = plan_chain(planner, rule, start);
        list_add(chains, chain);
        FOR_EACH (Step, step, chain->steps) {
            if (!step->live || step->kind == STEP_CHANGED)
                continue;
            list_add(read, step);
            if (!has_version(starts, step))
                list_add(starts, step);
        }
    }
    FOR_EACH (Chain, chain, chains)
        if (!list_size(read) || has_version(read, first_step(chain)))
            list_add(rule->head->table->plan->chains, chain);
}

static void plan_rule(Planner *planner, const Rule *rule)
{
    const List *atoms = recursive_atoms(rule);
    if (list_size(atoms))
        plan_recursive_rule(planner, rule, list_at(atoms, 0));
    else
        list_add(rule->head->table->plan->chains, plan_chain(planner, rule, NULL));
}

/* A copy joins the program, and is planned in its turn, once a chain that was kept reads it. */
static void plan_rules(Planner *planner, Table *table)
{
    List *tables = planner->plan->program->tables;
    FOR_EACH (Rule, rule, table->rules)
        if (!is_plain_fact(rule))
            plan_rule(planner, rule);
    if (table->plan->fetched && !list_has(tables, table->plan->fetched))
        list_add(tables, table->plan->fetched);
    FOR_EACH (Chain, chain, table->plan->chains)
        FOR_EACH (Step, step, chain->steps)
            if (step->table && step->table->purpose && !list_has(tables, step->table))
                list_add(tables, step->table);
}

/* Rules that run again and again choose first, and the others make do with the copies they chose.
 */
void plan_chains(Plan *plan)
{
    Planner planner = {plan, list_new(), 0, 0};
    const List *tables = plan->program->tables;
    for (int repeats = 1, written = list_size(tables); repeats >= 0; repeats--)
        FOR_EACH (Table, table, tables)
            if (repeats == (table_index < written && (table->recursive || table->loop)))
                plan_rules(&planner, table);
    FOR_EACH (Table, table, tables)
        if (!plan->as_written && only_version(table) && list_has(tables, only_version(table)))
            only_version(table)->plan->is_loaded = true;
}
