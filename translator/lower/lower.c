#include "translator/lower/lower.h"

static bool asks_for_whole_table(const Rule *rule)
{
    const Literal *atom = list_at(rule->body, 0);
    return list_size(rule->body) == 1 && list_size(rule->head->args) == list_size(atom->args);
}

/* A query of a whole table prints that table. */
static void lower_queries(Program *program)
{
    FOR_EACH (Query, query, program->queries) {
        if (asks_for_whole_table(query->rule)) {
            g_ptr_array_remove(program->tables, query->table);
            query->table = ((Literal *)list_at(query->rule->body, 0))->table;
        }
        query->table->printed = true;
    }
}

void lower_program(Program *program)
{
    FOR_EACH (Table, table, program->tables)
        table->needs_input = table->is_read && !list_size(table->rules);
    lower_queries(program);
    lower_aggregates(program);
    lower_rounds(program);
    lower_ranks(program);
    lower_joins(program);
}
