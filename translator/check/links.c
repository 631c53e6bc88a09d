/* `A = B.` gives the declared table A the rows of B. It stands for a rule over the columns that
 * both have, such as `A(s, t) :- B(s, t, _).` */
#include "translator/check/check.h"

/* -1 if nothing says. */
static int columns_of(const Program *program, const char *name)
{
    const Table *declared = find_table(program, name);
    if (declared)
        return list_size(declared->columns);
    FOR_EACH (Rule, rule, program->rules)
        if (!rule->is_link && g_str_equal(rule->head->name, name))
            return list_size(rule->head->args);
    return -1;
}

static void add_variable(Literal *atom, const char *name)
{
    Expr *variable = expr_new(EXPR_NAME, atom->span);
    variable->text = name;
    list_add(atom->args, variable);
}

static void expand_link(const Program *program, Rule *link, const Table *target)
{
    Literal *source = list_at(link->body, 0);
    int wanted = list_size(target->columns), given = columns_of(program, source->name);
    if (given >= 0 && given < required_columns(target))
        error_at(source->span, "%s needs %d columns, but %s has %d", target->name,
                 required_columns(target), source->name, given);
    given = given < 0 ? wanted : given;
    for (int column = 0; column < given; column++) {
        /* The prefix keeps a constant of the column's name from being taken for it. */
        const char *name =
            column < wanted ? arena_printf("%s::%s", target->name, column_at(target, column)->name)
                            : "_";
        add_variable(source, name);
        if (column < wanted)
            add_variable(link->head, name);
    }
}

bool expand_links(const Program *program)
{
    int errors = error_count();
    FOR_EACH (Rule, rule, program->rules) {
        const Table *target = rule->is_link ? find_table(program, rule->head->name) : NULL;
        if (target) {
            expand_link(program, rule, target);
        } else if (rule->is_link) {
            error_at(rule->span, "%s must be declared to take the rows of another table",
                     rule->head->name);
            error_is_gap();
        }
    }
    return error_count() == errors;
}
