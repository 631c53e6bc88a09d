/* A sum over pairs of vertices is gathered if each of its rules starts at the head's vertex and
 * stays there, as this one can by fetching the rows of m:
 *
 *     Common[a](b, $sum(1)) :- Edge[a](m), Edge[m](b).
 *
 * All terms of one a then come together, and are added up in an array with a place for each b. */
#include "translator/plan/passes.h"

bool could_gather(const Table *table)
{
    if (!has_aggregate(table, FN_SUM) || table->recursive || !table_is_keyed(table) ||
        list_size(table->columns) != 3 || table->plan->space->kind != SPACE_HASHED ||
        has_facts(table))
        return false;
    Type type = column_at(table, 2)->type;
    return (type == TYPE_LONG || type == TYPE_DOUBLE) &&
           column_at(table, 1)->plan->domain == column_at(table, 0)->plan->domain &&
           is_stored_alike(column_at(table, 0)->type, column_at(table, 1)->type);
}

static bool stays_at_head(const Chain *chain)
{
    const Step *first = first_step(chain);
    return chain->start == START_EACH_VERTEX && !chain->depth &&
           first->var == var_at(chain->rule->head, 0) &&
           first->table->plan->space == chain->rule->head->table->plan->space;
}

void try_gathering(Table *table)
{
    TablePlan *plan = table->plan;
    if (!could_gather(table) || !list_size(plan->chains) ||
        (plan->pipeline && list_has(plan->pipeline->fed, table)))
        return;
    FOR_EACH (Chain, chain, plan->chains)
        if (!stays_at_head(chain))
            return;
    ColumnPlan *second = column_at(table, 1)->plan;
    plan->gathers = !second->is_ranged;
    if (plan->gathers && !second->addresses)
        second->addresses = plan->space;
}
