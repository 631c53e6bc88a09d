#include "translator/check/check.h"

void check_program(Program *program)
{
    check_functions(program);
    if (!expand_links(program))
        return;
    resolve_names(program);
    resolve_tables(program);
    expand_aggregates(program);
    settle_ids(program);
    FOR_EACH (Rule, rule, program->rules)
        if (!rule->broken)
            check_safety(rule);
    check_types(program);
    settle_expansions(program);
    if (error_count())
        return;
    FOR_EACH (Rule, rule, program->rules) {
        warn_of_lone_variables(rule->written ? rule->written : rule);
        normalise_rule(rule);
    }
    if (error_count())
        return;
    drop_absent_columns(program);
    const List *lasts = expand_last_rounds(program);
    find_loops(program);
    if (!error_count())
        check_last_rounds(lasts);
    if (!error_count())
        check_recursion(program);
    if (!error_count())
        check_loop_ends(program);
    name_expansions(program);
}
