#include "translator/plan/passes.h"

static bool asks_for_whole_table(const Rule *rule)
{
    const Literal *atom = list_at(rule->body, 0);
    return list_size(rule->body) == 1 && list_size(rule->head->args) == list_size(atom->args);
}

void lower_queries(Program *program)
{
    FOR_EACH (Query, query, program->queries) {
        if (asks_for_whole_table(query->rule)) {
            g_ptr_array_remove(program->tables, query->table);
            query->table = ((Literal *)list_at(query->rule->body, 0))->table;
        }
        query->table->printed = true;
    }
}
