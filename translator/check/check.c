#include "translator/check/check.h"

void check_program(Program *program)
{
    check_functions(program);
    resolve_names(program);
    resolve_tables(program);
    FOR_EACH (Rule, rule, program->rules)
        if (!rule->broken)
            check_safety(rule);
    check_types(program);
    if (error_count())
        return;
    FOR_EACH (Rule, rule, program->rules) {
        warn_of_lone_variables(rule);
        normalise_rule(rule);
    }
    if (!error_count())
        find_loops(program);
    if (!error_count())
        check_recursion(program);
}
