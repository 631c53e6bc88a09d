/* Finds the steps that can handle all of their rows at once rather than one by one. */
#include "translator/plan/passes.h"

#include "translator/check/risk.h"

static Step *step_at(const Chain *chain, int at)
{
    return list_at(chain->steps, at);
}

int only_address_read(const Step *step)
{
    int column = 0;
    if (step->kind != STEP_READ || (step->live && !step->table->plan->pairs) ||
        step->way != WAY_ROW_BY_ROW || step->bounds || step->table->plan->layout == LAYOUT_CELLS ||
        !table_is_keyed(step->table) || step->table->plan->fetched)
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

static bool is_graded(const Table *table)
{
    Type type = column_at(table, 1)->type;
    return table->aggregate->kind <= FN_BITOR && (is_integer(type) || type == TYPE_DOUBLE);
}

/* As in `Level[t]($min(d), s) :- ..., Edge[s](t)`. */
static bool has_sender_as_witness(const Step *edges, const Literal *head)
{
    const Var *sender = list_at(edges->vars, 0);
    return list_size(head->args) == 3 && var_at(head, 2) == sender && is_integer(sender->type) &&
           is_integer(column_at(head->table, 2)->type) && is_graded(head->table);
}

/* Floats and $bitand are better off with the test in their send function. */
static bool takes_fan_out(const Step *edges, const Literal *head)
{
    const Table *table = head->table;
    if (table->plan->layout != LAYOUT_CELLS || !table_is_keyed(table))
        return false;
    if (!table->aggregate || list_size(table->columns) > 2)
        return !table->aggregate || has_sender_as_witness(edges, head);
    Type type = column_at(table, 1)->type;
    if (has_aggregate(table, FN_SUM))
        return type == TYPE_DOUBLE && !table->is_tally;
    return is_graded(table) || type == TYPE_STRING || has_aggregate(table, FN_USER_MEET);
}

static void try_fan_out(Step *last, const Literal *head)
{
    int column = only_address_read(last);
    if (!column || last->live || !takes_fan_out(last, head) ||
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

/* Rows are sorted, so comparisons on the first column that is not looked up leave a stretch of
 * them. One comparison alone is worth a search only in a whole table. */
static void try_range(const Chain *chain, int at)
{
    Step *step = step_at(chain, at);
    int column = 0;
    if (step->kind != STEP_READ || step->live || step->way != WAY_ROW_BY_ROW ||
        step->table->plan->layout == LAYOUT_CELLS)
        return;
    while (column < list_size(step->vars) && step->roles[column] == ROLE_FIND)
        column++;
    if (column == list_size(step->vars) || step->roles[column] != ROLE_BIND)
        return;
    List *bounds = bounds_on(chain->rule, chain->rule->body, list_at(step->vars, column),
                             available_at(chain, at));
    for (int i = list_size(bounds) - 1; column_at(step->table, column)->plan->addresses && i >= 0;
         i--)
        if (((Bound *)list_at(bounds, i))->op != OP_EQUAL)
            g_ptr_array_remove_index(bounds, (guint)i);
    if (is_two_sided(bounds) || (list_size(bounds) && !table_is_keyed(step->table))) {
        step->bounds = bounds;
        step->column = column;
    }
}

static bool binds_any(const Step *step, const List *vars)
{
    FOR_EACH (Var, var, vars)
        if (step->var == var || step_binds(step, var) ||
            (step->kind == STEP_GENERATE && var->binder == step->literal))
            return true;
    return false;
}

static bool may_loop(const Step *step)
{
    if (step->kind == STEP_GENERATE)
        return step->literal->right->function->kind < FN_READ;
    return step->kind == STEP_READ && step->table->plan->layout != LAYOUT_CELLS && !step->finds_one;
}

/* `end` is a hop or the head. Loops that give it nothing have done their work at the first match.
 */
static void try_first_match(const Chain *chain, int end)
{
    List *needed = step_inputs(step_at(chain, end));
    Step *outermost = NULL;
    for (int at = end - 1; at >= 0; at--) {
        Step *step = step_at(chain, at);
        if (step->way >= WAY_FAN_OUT)
            g_ptr_array_extend(needed, step_inputs(step), NULL, NULL);
        else if (step->kind == STEP_HOP || binds_any(step, needed) ||
                 (step->kind == STEP_GENERATE && !may_loop(step)))
            break;
        else if (may_loop(step))
            outermost = step;
    }
    if (outermost)
        outermost->first_only = true;
}

/* Whether the steps after `at` read another table, and cannot stop the run. */
static bool is_worth_skipping(const Chain *chain, int at)
{
    bool reads = false;
    FOR_EACH (Step, step, chain->steps) {
        if (step_index > at && step->literal && literal_risk(step->literal) != RISK_NONE)
            return false;
        reads |= step_index > at && step->roles;
    }
    return reads;
}

/* In `Best[u]($min(w)) :- Edge[u](v, w), Open[v]`, an edge that is heavier than the best so far
 * need not be looked up in Open. */
static void try_pruning(const Chain *chain)
{
    const Literal *head = chain->rule->head;
    const Table *table = head->table;
    if (table->plan->layout != LAYOUT_CELLS || !table_is_keyed(table) ||
        !(has_aggregate(table, FN_MIN) || has_aggregate(table, FN_MAX)))
        return;
    const Var *value = var_at(head, 1);
    FOR_EACH (Step, step, chain->steps)
        step->prunes =
            value && value->type == column_at(table, 1)->type && value->type != TYPE_STRING &&
            may_loop(step) && step_binds(step, value) && step->way == WAY_ROW_BY_ROW &&
            table_is_keyed(step->table) && list_at(step->vars, 0) == var_at(head, 0) &&
            step->table->plan->space == table->plan->space && is_worth_skipping(chain, step_index);
}

void forgo_shortcuts(Chain *chain)
{
    list_scanned_pairs(chain);
}

void find_shortcuts(const Plan *plan, Chain *chain)
{
    for (int at = 0; !plan->as_written && at < list_size(chain->steps); at++)
        try_range(chain, at);
    if (!plan->as_written)
        find_weighted_fan_out(chain);
    try_targets(chain);
    list_scanned_pairs(chain);
    if (list_size(chain->steps) < 2)
        return;
    Step *last = step_at(chain, list_size(chain->steps) - 2);
    try_fan_out(last, chain->rule->head);
    try_partners(last, chain->rule->head);
    try_counting(last, chain->rule->head);
    if (!plan->as_written)
        try_pruning(chain);
    FOR_EACH (Step, step, chain->steps)
        if ((step->kind == STEP_HOP || step->kind == STEP_DERIVE) && !plan->as_written &&
            is_idempotent(chain->rule->head->table))
            try_first_match(chain, step_index);
}
