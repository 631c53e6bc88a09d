/* Columns that share a variable in some rule hold the same kind of thing, such as persons or
 * comments. Each kind gets vertices of its own, so that a table does not pay for the others'. */
#include "translator/plan/passes.h"

static Column *root_of(Column *column)
{
    while (column->plan->domain != column)
        column = column->plan->domain = column->plan->domain->plan->domain;
    return column;
}

static void unite(Column **known, Column *column)
{
    if (*known && column)
        root_of(column)->plan->domain = root_of(*known);
    else if (column)
        *known = column;
}

/* $least, $greatest and $if give one of their arguments. */
static void unite_with_value(Column **of_var, const Expr *value, Column *column)
{
    if (value->var)
        unite(&of_var[value->var->index], column);
    if (is_call_of(value, FN_LEAST) || is_call_of(value, FN_GREATEST) || is_call_of(value, FN_IF))
        FOR_EACH (Expr, choice, value->args)
            if (is_stored_alike(choice->type, column->type))
                unite_with_value(of_var, choice, column);
}

static void unite_arguments(Column **of_var, const Literal *atom)
{
    FOR_EACH (Expr, arg, atom->args)
        unite_with_value(of_var, arg, column_at(atom->table, arg_index));
}

static void unite_in_rule(const Rule *rule)
{
    Column **of_var = arena_alloc(rule->vars->len * sizeof(Column *));
    unite_arguments(of_var, rule->head);
    FOR_EACH (Literal, literal, rule->body)
        if (is_atom(literal))
            unite_arguments(of_var, literal);
    FOR_EACH (Literal, literal, rule->body)
        if (is_equality(literal) && literal->left->var && literal->right->var) {
            Column **left = &of_var[literal->left->var->index],
                   **right = &of_var[literal->right->var->index];
            unite(left, *right);
            unite(right, *left);
        }
}

void find_domains(Program *program)
{
    FOR_EACH (Table, table, program->tables)
        FOR_EACH (Rule, rule, table->rules)
            if (list_size(rule->vars))
                unite_in_rule(rule);
    FOR_EACH (Table, table, program->tables)
        FOR_EACH (Column, column, table->columns)
            column->plan->domain = root_of(column);
}
