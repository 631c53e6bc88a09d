/* An atom whose key is not known is read from a copy of its table: one sharded by a column that is
 * known, or failing that, one replicated on every rank. A copy is derived by an ordinary rule. */
#include "translator/plan/passes.h"

#include "translator/check/check.h"

#include <string.h>

static Table *make_copy(Planner *planner, Table *source, const Arrangement *wanted)
{
    const char *key = wanted->sharded ? column_at(source, wanted->order[0])->name : NULL;
    Table *table = table_like(source, key ? arena_printf("by_%s", key) : "everywhere",
                              key ? arena_printf("%s, sharded by %s", source->name, key)
                                  : arena_printf("%s, on every rank", source->name));
    const List *columns = list_copy(plan_table(table)->columns);
    Rule *rule = rule_reading(table, source);
    FOR_EACH (Column, column, columns) {
        table->columns->pdata[column_index] = list_at(columns, wanted->order[column_index]);
        rule->head->args->pdata[column_index] =
            expr_of_var(list_at(rule->vars, wanted->order[column_index]));
    }
    if (wanted->ranged)
        column_at(table, wanted->ranged - 1)->plan->is_ranged = true;
    table->low = table->high = NULL;
    table->iter_column = -1;
    table->replicated = !wanted->sharded;
    table->loop = renewing_loop(source);
    table->component = wanted->live ? source->component : -1 - planner->copies_made++;
    table->recursive = wanted->live;
    table->plan->copied = source;
    table->plan->arrangement = *wanted;
    /* A single value keeps its aggregate, and with that its layout as a cell. A tally sends its
     * copy each new total, of which the greatest counts. */
    if (wanted->live || (source->aggregate && list_size(source->columns) == 1)) {
        table->aggregate = source->is_tally ? builtin_function(FN_MAX) : source->aggregate;
        table->aggregate_column = source->aggregate_column;
        table->growth = source->growth;
    }
    table->is_partial_sum = source->is_partial_sum;
    table->plan->space = space_for(planner->plan, table);
    list_add(source->plan->copies, table);
    return table;
}

Table *existing_copy(const Table *source, const Arrangement *wanted)
{
    FOR_EACH (Table, copy, source->plan->copies)
        if (!memcmp(&copy->plan->arrangement, wanted, sizeof *wanted))
            return copy;
    return NULL;
}

Table *copy_for(Planner *planner, Table *source, const Arrangement *wanted)
{
    Table *copy = existing_copy(source, wanted);
    return copy ? copy : make_copy(planner, source, wanted);
}

Table *only_version(const Table *table)
{
    Table *copy = list_size(table->plan->copies) == 1 ? list_at(table->plan->copies, 0) : NULL;
    return copy && table->needs_input && !table->printed && !table->aggregate &&
                   table->iter_column < 0 && !table->plan->is_read_itself && !copy->replicated
               ? copy
               : NULL;
}

Table *fetched_copy(Planner *planner, Table *source, Table *via, int column)
{
    FOR_EACH (Table, copy, planner->fetched)
        if (copy->plan->fetched == source && copy->plan->fetched_via == via &&
            copy->plan->fetched_column == column)
            return copy;
    Table *copy = table_like(source, "near",
                             arena_printf("%s at the vertices in column %s of %s", source->name,
                                          column_at(via, column)->name, via->name));
    plan_table(copy)->plan->fetched = source;
    copy->plan->fetched_via = via;
    copy->plan->fetched_column = column;
    copy->plan->space = source->plan->space;
    copy->loop = inner_of(renewing_loop(source), renewing_loop(via));
    copy->is_partial_sum = source->is_partial_sum;
    list_add(planner->fetched, copy);
    return copy;
}

/* A copy that merging may make needless is left to its rule. */
void find_loaded_copies(const List *tables)
{
    FOR_EACH (Table, copy, tables) {
        const Table *source = copy->plan->copied;
        copy->plan->is_also_loaded =
            source && source->needs_input && !source->aggregate && !copy->plan->is_loaded &&
            !copy->plan->unless_merging && copy->plan->arrangement.sharded &&
            copy->plan->space == source->plan->space && source->plan->layout == LAYOUT_SORTED &&
            copy->plan->layout == LAYOUT_SORTED && table_is_keyed(source) && !copy->plan->pipeline;
    }
}
