/* Orders the tables into epochs and loops. A table's level is one more than that of what it reads.
 * The non-recursive tables of a level share an epoch, and so its supersteps. */
#include "translator/plan/passes.h"

#include "translator/check/graph.h"

/* The tables of the whole program, or of one loop or pipeline. */
typedef struct {
    List *tables;
    const void *group; /* that loop or pipeline, or NULL */
} Block;

/* The loop or pipeline directly inside the block that has the table, or NULL. */
static const void *group_of(const Table *table, const Block *block)
{
    const Loop *loop = table->loop;
    if (!loop)
        return block->group ? NULL : table->plan->pipeline;
    return loop == block->group ? NULL : loop->outer && !block->group ? loop->outer : loop;
}

List *needs_of(const Table *table, void *block)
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
    const void *group = block ? group_of(table, block) : NULL;
    for (int i = 0; group && i < list_size(((Block *)block)->tables); i++)
        if (group_of(list_at(((Block *)block)->tables, i), block) == group)
            list_add(needs, list_at(((Block *)block)->tables, i));
    for (int i = 0; table->loop && i < list_size(table->loop->seeds); i++)
        list_add(needs, list_at(table->loop->seeds, i));
    return needs;
}

List *needs_with_group(const Program *program, const Table *table)
{
    return needs_of(table, &(Block){program->tables, NULL});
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

static List *order_stages(Block block);

static void add_to_level(List *stages, List *component, const Block *block)
{
    const Table *first = list_at(component, 0);
    const void *group = group_of(first, block);
    if (group)
        list_add(stages, NEW(Stage, .tables = component, .loop = first->loop ? (Loop *)group : NULL,
                             .pipeline = first->plan->pipeline,
                             .stages = order_stages((Block){component, group})));
    else if (first->recursive)
        list_add(stages, NEW(Stage, .tables = component, .recursive = true));
    else
        list_add(((Stage *)list_at(stages, 0))->tables, first);
}

static List *order_stages(Block block)
{
    g_autoptr(GHashTable) levels = g_hash_table_new(NULL, NULL);
    const List *components = find_components(block.tables, needs_of, &block);
    List *by_level = list_new(), *stages = list_new();
    FOR_EACH (List, component, components) {
        int level = level_of(component, levels);
        if (level > list_size(by_level)) {
            list_add(by_level, list_new());
            list_add(list_at(by_level, level - 1), NEW(Stage, .tables = list_new()));
        }
        if (level > 0)
            add_to_level(list_at(by_level, level - 1), component, &block);
    }
    FOR_EACH (List, level, by_level)
        FOR_EACH (Stage, stage, level)
            if (list_size(stage->tables))
                list_add(stages, stage);
    return stages;
}

static void plan_repetitions(const Plan *plan, const List *stages)
{
    FOR_EACH (Stage, stage, stages) {
        if (stage->stages)
            plan_repetitions(plan, stage->stages);
        if (stage->loop && !plan->as_written)
            plan_adjusting(stage);
        if (stage->recursive)
            plan_merging(plan, stage);
        if (stage->recursive && !plan->as_written) {
            plan_lanes(stage);
            plan_stepping(stage);
        }
    }
}

void plan_stages(Plan *plan)
{
    plan->stages = order_stages((Block){plan->program->tables, NULL});
    plan_repetitions(plan, plan->stages);
    FOR_EACH (Stage, stage, plan->stages)
        if (stage->recursive && !plan->as_written)
            plan_goals(plan, stage);
}

void plan_for_session(Plan *plan)
{
    const List *shared = plan->stages;
    plan->stages = list_new();
    plan->skips_stages = true;
    FOR_EACH (Table, table, plan->program->tables)
        table->plan->spreads_hubs = false; /* it is kept for other rules */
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
