/* Finds the steps that can handle all of their rows at once rather than one by one. */
#include "translator/plan/passes.h"

static Step *step_at(const Chain *chain, int at)
{
    return list_at(chain->steps, at);
}

static bool is_used_from(const Chain *chain, int from, const Var *var)
{
    for (int at = from; at < list_size(chain->steps); at++)
        if (list_has(step_inputs(step_at(chain, at)), var))
            return true;
    return false;
}

/* If the step goes through all rows of a vertex for the addresses in one column, that column. */
static int only_address_read(const Step *step)
{
    int column = 0;
    if (step->kind != STEP_READ || (step->live && !step->table->plan->pairs) ||
        step->way != WAY_ROW_BY_ROW || step->table->plan->layout == LAYOUT_CELLS ||
        !table_is_keyed(step->table))
        return 0;
    for (int i = 1; i < list_size(step->vars); i++) {
        if (step->roles[i] == ROLE_SKIP)
            continue;
        if (column || step->roles[i] != ROLE_BIND || !column_at(step->table, i)->plan->addresses)
            return 0;
        column = i;
    }
    return column;
}

/* Where it does not matter whose rows hold an address, or how many, each is visited once. */
static void try_targets(Chain *chain)
{
    if (chain->start != START_EACH_VERTEX || !is_idempotent(chain->rule->head->table))
        return;
    Step *visit = first_step(chain), *read = step_at(chain, 1);
    int column = only_address_read(read);
    if (!column || read->table != visit->table || list_at(read->vars, 0) != visit->var ||
        is_used_from(chain, 2, visit->var))
        return;
    chain->start = START_EACH_TARGET;
    visit->var = list_at(read->vars, column);
    visit->column = column;
    g_ptr_array_remove_index(chain->steps, 1);
}

/* Filters between the two atoms move behind them, where fewer rows are left. */
static bool try_intersection(Chain *chain, int at)
{
    Step *marked = step_at(chain, at);
    int scan_at = at - 1;
    while (step_at(chain, scan_at)->kind == STEP_TEST &&
           literal_risk(step_at(chain, scan_at)->literal) == RISK_NONE)
        scan_at--;
    Step *scan = step_at(chain, scan_at);
    if (marked->kind == STEP_ABSENT || scan->live || only_address_read(scan) != 1 ||
        list_at(scan->vars, 1) != list_at(marked->vars, 1))
        return false;
    scan->way = WAY_INTERSECTION;
    scan->held = marked;
    g_ptr_array_remove_index(chain->steps, (guint)at);
    if (!is_used_from(chain, scan_at + 1, list_at(scan->vars, 1)))
        scan->roles[1] = ROLE_SKIP;
    return true;
}

/* A mark tells that a vertex has a row for an address, but not how many. */
static bool counts_repeats(const Step *step)
{
    return step->kind == STEP_READ && (step->table->multiset || list_size(step->vars) > 2);
}

static bool takes_fan_out(const Table *table)
{
    if (table->plan->layout != LAYOUT_CELLS || !table_is_keyed(table) ||
        list_size(table->columns) > 2)
        return false;
    if (!table->aggregate)
        return true;
    Type type = column_at(table, 1)->type;
    if (has_aggregate(table, FN_SUM))
        return type == TYPE_DOUBLE;
    return table->aggregate->kind <= FN_BITOR && (is_integer(type) || type == TYPE_DOUBLE);
}

static void try_fan_out(Step *last, const Literal *head)
{
    int column = only_address_read(last);
    if (!column || last->live || !takes_fan_out(head->table) ||
        list_at(last->vars, column) != var_at(head, 0) ||
        column_at(last->table, column)->plan->addresses != head->table->plan->space ||
        (head->table->aggregate && list_has(expr_vars(list_at(head->args, 1)), var_at(head, 0))))
        return;
    last->way = WAY_FAN_OUT;
    last->column = column;
}

static void try_partners(Step *last, const Literal *head)
{
    int column = only_address_read(last);
    if (!column || !head->table->plan->pairs || list_at(last->vars, column) != var_at(head, 1) ||
        column_at(last->table, column)->plan->addresses !=
            column_at(head->table, 1)->plan->addresses ||
        list_has(expr_vars(list_at(head->args, 0)), var_at(head, 1)) ||
        expr_risk(list_at(head->args, 0)) != RISK_NONE)
        return;
    last->way = WAY_PARTNERS;
    last->column = column;
}

/* Equal terms of an integer sum are counted and multiplied. */
static void try_counting(Step *last, const Literal *head)
{
    const Table *table = head->table;
    if (last->kind != STEP_READ || last->live || last->table->plan->layout == LAYOUT_CELLS ||
        last->way == WAY_MARKS || !has_aggregate(table, FN_SUM) ||
        !is_integer(column_at(table, table->aggregate_column)->type))
        return;
    FOR_EACH (Var, var, last->vars)
        if (last->roles[var_index] == ROLE_TEST ||
            (last->roles[var_index] == ROLE_BIND && list_has(literal_vars(head), var)))
            return;
    last->counted = true;
}

static void list_scanned_pairs(const Chain *chain)
{
    FOR_EACH (Step, step, chain->steps)
        if (step->live && step->kind != STEP_CHANGED && step->table->plan->pairs)
            step->table->plan->listed |= step->roles[1] != ROLE_FIND;
}

void forgo_shortcuts(Chain *chain)
{
    FOR_EACH (Step, step, chain->steps)
        step->way = WAY_ROW_BY_ROW;
    list_scanned_pairs(chain);
}

void find_shortcuts(Chain *chain)
{
    for (int at = list_size(chain->steps) - 1; at > 0; at--)
        if (step_at(chain, at)->way == WAY_MARKS && !try_intersection(chain, at) &&
            counts_repeats(step_at(chain, at)))
            step_at(chain, at)->way = WAY_ROW_BY_ROW;
    try_targets(chain);
    list_scanned_pairs(chain);
    if (list_size(chain->steps) < 2)
        return;
    Step *last = step_at(chain, list_size(chain->steps) - 2);
    try_fan_out(last, chain->rule->head);
    try_partners(last, chain->rule->head);
    try_counting(last, chain->rule->head);
}
