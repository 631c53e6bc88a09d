/* Which printed values two correct runs may disagree on. The text alone cannot tell: a whole double
 * is printed as an integer, and a string may look like a number. */
#include "translator/explain/explain.h"

static bool has_recursive_floating_sum(const Program *program)
{
    FOR_EACH (Table, table, program->tables)
        if (table->recursive && has_aggregate(table, FN_SUM) &&
            is_floating(column_at(table, table->aggregate_column)->type))
            return true;
    return false;
}

const char *answer_form(const Plan *plan)
{
    List *lines = list_new();
    bool converges = has_recursive_floating_sum(plan->program);
    FOR_EACH (Query, query, plan->program->queries) {
        char *kinds = arena_alloc(query->table->columns->len + 1);
        FOR_EACH (Column, column, query->table->columns) {
            const char *pair = !is_floating(column->type)   ? "xx"
                               : column->type == TYPE_FLOAT ? "fF"
                                                            : "dD";
            kinds[column_index] = pair[converges];
        }
        list_add(lines, arena_printf("%s # %s\n", kinds, query->title));
    }
    return list_join(lines, "");
}
