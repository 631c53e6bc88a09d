/* Walks over a rule that go into the bodies of its aggregates. */
#include "translator/syntax/ast.h"

static void collect_inner_rules(const Expr *expr, List *rules)
{
    if (expr && expr->inner)
        list_add(rules, expr->inner);
    for (int i = 0; expr && i < list_size(expr->args); i++)
        collect_inner_rules(arg_at(expr, i), rules);
}

List *outer_literals(const Rule *rule)
{
    List *literals = list_copy(rule->body);
    if (rule->head)
        list_add(literals, rule->head);
    return literals;
}

static void collect_from_literal(const Literal *literal, List *rules)
{
    FOR_EACH (Expr, arg, literal->args)
        collect_inner_rules(arg, rules);
    collect_inner_rules(literal->left, rules);
    collect_inner_rules(literal->right, rules);
}

static List *rule_and_inner_rules(const Rule *outermost)
{
    List *rules = list_new();
    list_add(rules, outermost);
    FOR_EACH (Rule, rule, rules) {
        FOR_EACH (Literal, literal, rule->body)
            collect_from_literal(literal, rules);
        if (rule->head)
            collect_from_literal(rule->head, rules);
    }
    return rules;
}

List *all_literals(const Rule *rule)
{
    List *literals = list_new(), *rules = rule_and_inner_rules(rule);
    FOR_EACH (Rule, each, rules)
        g_ptr_array_extend(literals, outer_literals(each), NULL, NULL);
    return literals;
}

List *all_atoms(const Rule *rule)
{
    if (is_plain_fact(rule))
        return rule->body;
    List *atoms = list_new(), *rules = rule_and_inner_rules(rule);
    FOR_EACH (Rule, each, rules)
        FOR_EACH (Literal, literal, each->body)
            if (is_atom(literal))
                list_add(atoms, literal);
    return atoms;
}

bool has_body_aggregate(const Rule *rule)
{
    return !is_plain_fact(rule) && list_size(rule_and_inner_rules(rule)) > 1;
}

List *vars_of_literals(const List *literals)
{
    List *vars = list_new();
    FOR_EACH (Literal, literal, literals)
        collect_literal_vars(literal, vars);
    return vars;
}
