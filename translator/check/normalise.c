/* `Edge[x](x, y + 1)` becomes `Edge[x](t, w), t = x, w = y + 1`. The planner is free to run such an
 * equality before the atom, which makes a look-up, or after it, which makes a filter. */
#include "translator/check/check.h"

static void replace_arg(Rule *rule, Literal *literal, int index, const char *name, Type type)
{
    Expr *arg = list_at(literal->args, index);
    Var *fresh = rule_add_var(rule, name, type, arg->span);
    Literal *equality = comparison_new(expr_of_var(fresh), OP_BIND, arg);
    fresh->binder = literal->kind == LITERAL_NEGATION ? equality : literal;
    fresh->wave = literal->kind == LITERAL_ATOM ? 1 : MAX_VARIABLES + 2;
    literal->args->pdata[index] = equality->left;
    list_add(rule->body, equality);
}

static void normalise_atom(Rule *rule, Literal *atom)
{
    List *seen = list_new();
    FOR_EACH (Expr, arg, atom->args) {
        const Column *column = column_at(atom->table, arg_index);
        if (!arg->var || list_has(seen, arg->var) || !is_stored_alike(arg->type, column->type))
            replace_arg(rule, atom, arg_index, column->name, column->type);
        else
            list_add(seen, arg->var);
    }
}

/* Where something else binds the target, a range without a step only tests it. */
static void replace_range_by_bounds(Rule *rule, Literal *range)
{
    Expr *target = list_at(range->args, 0), *call = range->right;
    list_add(rule->body, comparison_new(target, OP_LESS, arg_at(call, 1)));
    *range = *comparison_new(target, OP_GREATER_EQUAL, arg_at(call, 0));
}

static void normalise_generator(Rule *rule, Literal *generator)
{
    List *seen = list_new();
    FOR_EACH (Expr, target, generator->args) {
        if (target->var && target->var->binder == generator && !list_has(seen, target->var))
            list_add(seen, target->var);
        else if (is_call_of(generator->right, FN_RANGE) && list_size(generator->right->args) == 2 &&
                 is_integer(target->type))
            replace_range_by_bounds(rule, generator);
        else
            replace_arg(rule, generator, target_index, "item", generator->right->type);
    }
}

void normalise_rule(Rule *rule)
{
    int count = 0;
    FOR_EACH (Literal, literal, rule->body)
        if (is_atom(literal))
            normalise_atom(rule, literal);
        else if (literal->kind == LITERAL_GENERATOR)
            normalise_generator(rule, literal);
    FOR_EACH (Var, var, rule->vars)
        count += !var->wildcard;
    if (count > MAX_VARIABLES)
        error_at(rule->span, "more than the limit of %d variables and values in a rule's atoms",
                 MAX_VARIABLES);
}
