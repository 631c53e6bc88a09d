/* Chooses how each table is stored, and with that how each step finds its rows. */
#include "translator/plan/passes.h"

static Layout choose_layout(const Table *table)
{
    if (table->newer)
        return choose_layout(table->newer);
    if (!table->multiset && group_size(table) == table_is_keyed(table))
        return LAYOUT_CELLS;
    if (table->recursive || table->aggregate)
        return LAYOUT_GROWING;
    FOR_EACH (Rule, rule, table->rules)
        if (!table->multiset && repeats_rows(rule))
            return LAYOUT_GROWING; /* so that duplicates take no room */
    return LAYOUT_SORTED;
}

/* Sealed rows are searched by leading columns, and growing ones by their whole group. */
static void choose_access(Step *step)
{
    const Table *table = step->table;
    int keyed = table_is_keyed(table), found = keyed;
    int searchable = step->live ? group_size(table) : list_size(step->vars);
    while (table->layout != LAYOUT_CELLS && found < searchable && step->roles[found] == ROLE_TEST)
        found++;
    if (step->live && found < searchable)
        found = keyed;
    for (int column = 0; column < found; column++)
        step->roles[column] = ROLE_FIND;
}

/* If `var` was read from a column since the last hop, stores that column as vertices of `space`. */
static void note_address(const Chain *chain, int use, const Var *var, Space *space)
{
    for (int i = use - 1; var && i >= 0; i--) {
        const Step *step = list_at(chain->steps, i);
        guint index;
        if (step->kind == STEP_HOP)
            return;
        if (!step->roles || !g_ptr_array_find(step->vars, var, &index) ||
            step->roles[index] != ROLE_BIND)
            continue;
        Column *column = column_at(step->table, (int)index);
        if ((int)index >= table_is_keyed(step->table) && (int)index < group_size(step->table) &&
            !column->addresses)
            column->addresses = space;
    }
}

static void lay_out_chain(const Chain *chain)
{
    FOR_EACH (Step, step, chain->steps)
        if (step->kind == STEP_HOP) {
            note_address(chain, step_index, step->var, step->space);
        } else if (step->kind == STEP_DERIVE && table_is_keyed(step->table)) {
            note_address(chain, step_index, var_at(step->literal, 0), step->table->space);
        } else if (step->roles && step->kind != STEP_CHANGED) {
            choose_access(step);
            step->table->sealed |= !step->live;
        }
}

void plan_layouts(Plan *plan)
{
    const List *tables = plan->program->tables;
    FOR_EACH (Table, table, tables)
        table->layout = choose_layout(table);
    FOR_EACH (Table, table, tables)
        FOR_EACH (Chain, chain, table->chains)
            lay_out_chain(chain);
    FOR_EACH (Table, table, tables)
        table->sealed = (table->sealed || table->older) && table->layout != LAYOUT_CELLS;
}
