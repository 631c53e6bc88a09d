/* Orders the tables into epochs and loops. A table's level is one more than that of what it reads.
 * The non-recursive tables of a level share an epoch, and so its supersteps. */
#include "translator/plan/passes.h"

#include "translator/check/graph.h"

static const void *group_of(const Table *table)
{
    return table->loop ? (const void *)table->loop : table->plan->pipeline;
}

List *needs_of(const Table *table, void *members)
{
    List *needs = list_new();
    if (table->plan->fetched) {
        list_add(needs, table->plan->fetched);
        list_add(needs, table->plan->fetched_via);
    }
    FOR_EACH (Chain, chain, table->plan->chains)
        FOR_EACH (Step, step, chain->steps) {
            if (step->table && step->kind != STEP_DERIVE)
                list_add(needs, step->table);
            if (step->held)
                list_add(needs, step->held->table);
            for (int i = 0; step->also && i < list_size(step->also); i++)
                list_add(needs, ((Step *)list_at(step->also, i))->table);
        }
    g_ptr_array_extend(needs, table->plan->questions, NULL, NULL);
    for (int i = 0; members && group_of(table) && i < list_size(members); i++)
        if (group_of(list_at(members, i)) == group_of(table))
            list_add(needs, list_at(members, i));
    for (int i = 0; table->loop && i < list_size(table->loop->seeds); i++)
        list_add(needs, list_at(table->loop->seeds, i));
    return needs;
}

/* Tables that only hold input, or an earlier round, are there before the first epoch. */
static bool is_derived(const Table *table)
{
    return !table->needs_input && !table->newer && (list_size(table->rules) || table->purpose);
}

static int level_of(const List *component, GHashTable *levels)
{
    int level = 0;
    FOR_EACH (Table, table, component) {
        const List *needs = needs_of(table, NULL);
        FOR_EACH (Table, needed, needs)
            level = MAX(level, GPOINTER_TO_INT(g_hash_table_lookup(levels, needed)));
    }
    level += list_size(component) > 1 || is_derived(list_at(component, 0));
    FOR_EACH (Table, table, component)
        g_hash_table_insert(levels, table, GINT_TO_POINTER(level));
    return level;
}

static List *order_stages(List *tables, bool inside_loop);

static void add_to_level(List *stages, List *component, bool inside_loop)
{
    const Table *first = list_at(component, 0);
    if (group_of(first) && !inside_loop)
        list_add(stages,
                 NEW(Stage, .tables = component, .loop = first->loop,
                     .pipeline = first->plan->pipeline, .stages = order_stages(component, true)));
    else if (first->recursive)
        list_add(stages, NEW(Stage, .tables = component, .recursive = true));
    else
        list_add(((Stage *)list_at(stages, 0))->tables, first);
}

static List *order_stages(List *tables, bool inside_loop)
{
    g_autoptr(GHashTable) levels = g_hash_table_new(NULL, NULL);
    const List *components = find_components(tables, needs_of, inside_loop ? NULL : tables);
    List *by_level = list_new(), *stages = list_new();
    FOR_EACH (List, component, components) {
        int level = level_of(component, levels);
        if (level > list_size(by_level)) {
            list_add(by_level, list_new());
            list_add(list_at(by_level, level - 1), NEW(Stage, .tables = list_new()));
        }
        if (level > 0)
            add_to_level(list_at(by_level, level - 1), component, inside_loop);
    }
    FOR_EACH (List, level, by_level)
        FOR_EACH (Stage, stage, level)
            if (list_size(stage->tables))
                list_add(stages, stage);
    return stages;
}

static void plan_recursive_epochs(const Plan *plan, const List *stages)
{
    FOR_EACH (Stage, stage, stages) {
        if (stage->stages)
            plan_recursive_epochs(plan, stage->stages);
        if (stage->recursive)
            plan_merging(plan, stage);
        if (stage->recursive && !plan->as_written)
            plan_lanes(stage);
    }
}

void plan_stages(Plan *plan)
{
    plan->stages = order_stages(plan->program->tables, false);
    plan_recursive_epochs(plan, plan->stages);
    FOR_EACH (Stage, stage, plan->stages)
        if (stage->recursive && !plan->as_written)
            plan_goals(plan, stage);
        else if (stage->loop && !plan->as_written)
            plan_adjusting(stage);
}

void plan_for_session(Plan *plan)
{
    const List *shared = plan->stages;
    plan->stages = list_new();
    plan->skips_stages = true;
    FOR_EACH (Stage, stage, shared) {
        if (stage->recursive || stage->stages) {
            list_add(plan->stages, stage);
            continue;
        }
        FOR_EACH (Table, table, stage->tables) {
            Stage *own = NEW(Stage, .tables = list_new());
            list_add(own->tables, table);
            list_add(plan->stages, own);
        }
    }
}
