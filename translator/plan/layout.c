/* Chooses how each table is stored, and with that how each step finds its rows. */
#include "translator/plan/passes.h"

static Layout choose_layout(const Table *table)
{
    if (table->newer)
        return choose_layout(table->newer);
    if (is_single_valued(table->plan->fetched ? table->plan->fetched : table))
        return LAYOUT_CELLS;
    if (table->recursive || table->aggregate)
        return LAYOUT_GROWING;
    if (table->plan->limit)
        return LAYOUT_SORTED;
    FOR_EACH (Rule, rule, table->rules)
        if (!table->multiset && repeats_rows(rule))
            return LAYOUT_GROWING; /* so that duplicates take no room */
    return LAYOUT_SORTED;
}

/* As `Level[v](r, d)` does where r is known. */
static bool finds_one_row(const Step *step)
{
    const Table *table = step->table->plan->fetched ? step->table->plan->fetched : step->table;
    return !step->live && table_is_keyed(table) && table->aggregate && group_size(table) == 2 &&
           step->roles[1] == ROLE_TEST && is_integer(column_at(table, 1)->type) &&
           is_integer(((Var *)list_at(step->vars, 1))->type);
}

/* Sealed rows are searched by leading columns, and growing ones by their whole group. */
static void choose_access(Step *step)
{
    const Table *table = step->table;
    int keyed = table_is_keyed(table), found = keyed;
    step->finds_one = finds_one_row(step);
    int searchable = step->live ? group_size(table) : step->finds_one ? 2 : list_size(step->vars);
    while (table->plan->layout != LAYOUT_CELLS && found < searchable &&
           step->roles[found] == ROLE_TEST)
        found++;
    if (step->live && found < searchable)
        found = keyed;
    for (int column = 0; column < found; column++)
        step->roles[column] = ROLE_FIND;
}

/* If `var` was read from a column since the last hop, stores that column as vertices of `space`.
 * Returns whether that is news. */
static bool note_address(const Chain *chain, int use, const Var *var, Space *space)
{
    int index;
    const Step *step = var ? origin_of(chain, use, var, &index) : NULL;
    if (!step || index < table_is_keyed(step->table) || index >= group_size(step->table) ||
        column_at(step->table, index)->plan->addresses ||
        column_at(step->table, index)->plan->is_ranged)
        return false;
    column_at(step->table, index)->plan->addresses = space;
    return true;
}

/* An atom at the visited vertex that only tests has its rows marked once, so that each test is one
 * step. A mark tells that there is a row for an address, but not how many. */
static void try_marks(const Chain *chain, int at)
{
    Step *step = list_at(chain->steps, at);
    const Table *table = step->table;
    int index;
    if (chain->start != START_EACH_VERTEX || step->live || !reads_two_columns(step) ||
        step->roles[1] != ROLE_FIND || list_at(step->vars, 0) != first_step(chain)->var ||
        table->plan->space != first_step(chain)->table->plan->space ||
        column_at(table, 1)->plan->is_ranged ||
        (step->kind == STEP_READ && (table->multiset || list_size(step->vars) > 2)))
        return;
    for (int i = 0; i < at; i++)
        if (((Step *)list_at(chain->steps, i))->kind == STEP_HOP)
            return;
    const Var *var = list_at(step->vars, 1);
    const Step *other = origin_of(chain, at, var, &index);
    Column *column = column_at(table, 1);
    if (!other || is_floating(var->type) ||
        (var->type == TYPE_STRING) != (table->plan->space->type == TYPE_STRING) ||
        group_size(table) < 2)
        return;
    column->plan->addresses =
        column->plan->addresses ? column->plan->addresses : table->plan->space;
    note_address(chain, at, var, column->plan->addresses);
    if (column_at(other->table, index)->plan->addresses == column->plan->addresses)
        step->way = WAY_MARKS;
}

static void lay_out_chain(const Chain *chain)
{
    FOR_EACH (Step, step, chain->steps)
        if (step->kind == STEP_HOP) {
            note_address(chain, step_index, step->var, step->space);
        } else if (step->kind == STEP_DERIVE && table_is_keyed(step->table)) {
            note_address(chain, step_index, var_at(step->literal, 0), step->table->plan->space);
        } else if (step->roles && step->kind != STEP_CHANGED) {
            choose_access(step);
            step->table->plan->sealed |= !step->live;
            if (step->table->plan->fetched) {
                step->table->plan->fetched->plan->sealed = true;
                note_address(chain, step_index, list_at(step->vars, 0), step->table->plan->space);
            }
        }
}

static void join_at_once(Chain *chain)
{
    find_intersections(chain);
    FOR_EACH (Step, step, chain->steps)
        if (step->roles && step->kind != STEP_CHANGED)
            try_marks(chain, step_index);
}

/* A set of pairs of one kind is stored as pairs of vertices, which can be told apart by bits. */
static void try_pairs(Table *table)
{
    if (table->plan->layout != LAYOUT_GROWING || table->aggregate || table->multiset ||
        !table_is_keyed(table) || list_size(table->columns) != 2)
        return;
    Column *partner = column_at(table, 1);
    bool alike = table->plan->space->type == TYPE_STRING ? partner->type == TYPE_STRING
                                                         : is_integer(partner->type);
    if (!partner->plan->addresses && alike && table->plan->space->kind == SPACE_HASHED)
        partner->plan->addresses = table->plan->space;
    table->plan->pairs = partner->plan->addresses != NULL;
}

/* What flows into an address column is best an address already. Returns whether any was new. */
static bool pass_addresses_back(const Chain *chain)
{
    const Literal *head = chain->rule->head;
    bool any = false;
    FOR_EACH (Column, column, head->table->columns) {
        const Var *var = var_at(head, column_index);
        if (column->plan->addresses && var)
            any |= note_address(chain, list_size(chain->steps) - 1, var, column->plan->addresses);
    }
    return any;
}

static void find_idle_witnesses(const List *tables)
{
    FOR_EACH (Table, table, tables)
        table->plan->has_idle_witness =
            table->recursive && group_size(table) + 1 < list_size(table->columns);
    FOR_EACH (Table, table, tables)
        FOR_EACH (Chain, chain, table->plan->chains)
            FOR_EACH (Step, step, chain->steps)
                for (int column = step->live ? group_size(step->table) + 1 : 0;
                     step->live && column < list_size(step->vars); column++)
                    step->table->plan->has_idle_witness &= step->roles[column] == ROLE_SKIP;
}

void plan_layouts(Plan *plan)
{
    const List *tables = plan->program->tables;
    FOR_EACH (Table, table, tables)
        table->plan->layout = choose_layout(table);
    FOR_EACH (Table, table, tables)
        FOR_EACH (Chain, chain, table->plan->chains)
            lay_out_chain(chain);
    FOR_EACH (Table, table, tables)
        FOR_EACH (Chain, chain, table->plan->chains)
            if (!plan->traced)
                join_at_once(chain);
    find_idle_witnesses(tables);
    FOR_EACH (Table, table, tables) {
        try_pairs(table);
        if (plan->as_written)
            continue;
        try_gathering(table);
        find_mirrors(table);
    }
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (Table, table, tables)
            FOR_EACH (Chain, chain, table->plan->chains)
                changed |= pass_addresses_back(chain);
    }
    FOR_EACH (Table, table, tables)
        table->plan->sealed =
            (table->plan->sealed || table->older) && table->plan->layout != LAYOUT_CELLS;
}

void find_looked_up(const List *tables)
{
    FOR_EACH (Table, table, tables)
        table->plan->is_looked_up = table->plan->fetched && table->plan->layout != LAYOUT_CELLS;
    FOR_EACH (Table, reader, tables) {
        if (reader->plan->fetched)
            reader->plan->fetched_via->plan->is_looked_up = false;
        FOR_EACH (Chain, chain, reader->plan->chains)
            FOR_EACH (Step, step, chain->steps) {
                const List *atoms = atoms_of_step(step);
                FOR_EACH (Step, atom, atoms)
                    atom->table->plan->is_looked_up &=
                        step->finds_one && step->way == WAY_ROW_BY_ROW && !step->counted;
            }
    }
}
