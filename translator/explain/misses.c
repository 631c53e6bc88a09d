/* Shortcuts that a chain nearly gets, and what prevents each. */
#include "translator/explain/explainer.h"

static bool reads_many_rows(const Step *step)
{
    return step->kind == STEP_READ && !is_single_valued(step->literal->table);
}

static bool binds(const Step *step, int column)
{
    return step->roles[column] == ROLE_BIND;
}

/* The last loop of the chain, if it goes through edges to the head's keys. */
static int loop_to_keys(const Chain *chain)
{
    const Literal *head = chain->rule->head;
    for (int at = list_size(chain->steps) - 2; at >= 0; at--) {
        const Step *step = list_at(chain->steps, at);
        guint column;
        if (!reads_many_rows(step))
            continue;
        return table_is_keyed(head->table) && is_single_valued(head->table) && !step->live &&
                       step->way == WAY_ROW_BY_ROW && table_is_keyed(step->table) &&
                       g_ptr_array_find(step->vars, var_at(head, 0), &column) &&
                       binds(step, (int)column)
                   ? at
                   : -1;
    }
    return -1;
}

static const char *why_no_fan_out(const Chain *chain, int at)
{
    const Step *edges = list_at(chain->steps, at);
    const Table *table = chain->rule->head->table;
    for (int i = at + 1; i < list_size(chain->steps) - 1; i++) {
        const Step *step = list_at(chain->steps, i);
        if (step->literal && step->kind != STEP_BIND)
            return arena_printf("%s is tested for each edge", literal_text(step->literal));
    }
    FOR_EACH (Var, var, edges->vars)
        if (binds(edges, var_index) && var != var_at(chain->rule->head, 0))
            return arena_printf("the message depends on each edge's %s", var->name);
    if (table->aggregate && table->aggregate_column + 1 < list_size(table->columns))
        return arena_printf("%s has a witness", table->name);
    if (table->aggregate && at + 2 == list_size(chain->steps))
        return arena_printf(
            "there is none for a $%s of %s, or for a value that depends on its receiver",
            table->aggregate->name, type_name(column_at(table, table->aggregate_column)->type));
    return "the message depends on its receiver";
}

static const Step *cross_product(const Chain *chain)
{
    FOR_EACH (Step, step, chain->steps)
        if (step->kind == STEP_READ && !is_single_valued(step->table) && step->table->replicated &&
            !step->bounds && step->roles[0] != ROLE_FIND && step_index > 1)
            return step;
    return NULL;
}

void add_misses(List *lines, const Chain *chain, int indent)
{
    const Rule *rule = chain->rule;
    int at = loop_to_keys(chain);
    if (at >= 0 && (chain->start == START_ON_CHANGE || rule->head->table->loop))
        add_item(lines, indent, "missed", arena_printf("fan-out: %s", why_no_fan_out(chain, at)));
    if (cross_product(chain))
        add_item(lines, indent, "missed",
                 arena_printf("look-up: no equality or range leads to %s, so all of its rows are "
                              "read for each match",
                              literal_text(cross_product(chain)->literal)));
    if (has_risky_link(rule))
        add_item(lines, indent, "missed",
                 "reordering: an atom's argument comes from a computation that can fail, so the "
                 "atoms keep the order that guards it");
}
