#include "translator/syntax/ast.h"

#include <string.h>

const char *const operator_symbols[] = {"+",  "-",  "*", "/",  "mod", "=",
                                        "==", "!=", "<", "<=", ">",   ">="};

const char *type_name(Type type)
{
    static const char *const names[] = {"?", "int", "long", "float", "double", "double", "String"};
    return names[type];
}

const char *bare_name(const char *name)
{
    const char *colon = strrchr(name, ':');
    return colon ? colon + 1 : name;
}

const char *scope_of_name(const char *name)
{
    return arena_text(name, (size_t)(bare_name(name) - name));
}

int required_columns(const Table *table)
{
    int count = list_size(table->columns);
    while (count && column_at(table, count - 1)->fallback)
        count--;
    return count;
}

bool table_is_keyed(const Table *table)
{
    return !table->replicated && group_size(table) > 0 && table->iter_column != 0 &&
           table->ranked_column != 0 && !is_floating(column_at(table, 0)->type);
}

int identifying_size(const Table *table)
{
    return has_aggregate(table, FN_RANK) ? list_size(table->columns) : group_size(table);
}

bool is_single_valued(const Table *table)
{
    return !table->multiset && identifying_size(table) == table_is_keyed(table);
}

bool is_idempotent(const Table *table)
{
    return !table->multiset && !has_aggregate(table, FN_SUM);
}

Table *table_new(const char *name, Span span)
{
    return NEW(Table, .name = name, .public_name = name, .ranked_column = -1, .span = span,
               .columns = list_new(), .rules = list_new(), .iter_column = -1, .inner_column = -1,
               .aggregate_column = -1);
}

Expr *expr_new(ExprKind kind, Span span)
{
    return NEW(Expr, .kind = kind, .span = span, .args = list_new());
}

Expr *expr_of_var(Var *var)
{
    Expr *expr = expr_new(EXPR_VAR, var->span);
    expr->var = var;
    expr->type = var->type;
    return expr;
}

Var *rule_add_var(Rule *rule, const char *name, Type type, Span span)
{
    Var *var = NEW(Var, .name = name, .span = span, .type = type, .index = list_size(rule->vars));
    list_add(rule->vars, var);
    return var;
}

Literal *comparison_new(Expr *left, Operator op, Expr *right)
{
    return NEW(Literal, .kind = LITERAL_COMPARISON, .span = right->span, .args = list_new(),
               .op = op, .left = left, .right = right);
}

bool is_plain_value(const Expr *expr)
{
    return expr->kind <= EXPR_STRING;
}

bool is_plain_fact(const Rule *rule)
{
    if (!rule->head || list_size(rule->body) || !list_size(rule->head->args))
        return false;
    FOR_EACH (Expr, arg, rule->head->args)
        if (!is_plain_value(arg))
            return false;
    return true;
}

void collect_expr_vars(const Expr *expr, List *vars)
{
    if (expr->kind == EXPR_VAR && !list_has(vars, expr->var))
        list_add(vars, expr->var);
    FOR_EACH (Expr, arg, expr->args)
        collect_expr_vars(arg, vars);
}

void collect_literal_vars(const Literal *literal, List *vars)
{
    FOR_EACH (Expr, arg, literal->args)
        collect_expr_vars(arg, vars);
    if (literal->left)
        collect_expr_vars(literal->left, vars);
    if (literal->right)
        collect_expr_vars(literal->right, vars);
}

List *expr_vars(const Expr *expr)
{
    List *vars = list_new();
    collect_expr_vars(expr, vars);
    return vars;
}

List *literal_vars(const Literal *literal)
{
    List *vars = list_new();
    collect_literal_vars(literal, vars);
    return vars;
}

bool expr_has(const Expr *expr, const Var *var)
{
    for (int i = 0; expr && i < list_size(expr->args); i++)
        if (expr_has(arg_at(expr, i), var))
            return true;
    return expr && var && expr->var == var;
}

bool literal_has(const Literal *literal, const Var *var)
{
    FOR_EACH (Expr, arg, literal->args)
        if (expr_has(arg, var))
            return true;
    return expr_has(literal->left, var) || expr_has(literal->right, var);
}

bool any_atom_has(const List *literals, const Var *var)
{
    FOR_EACH (Literal, atom, literals)
        if (atom->kind == LITERAL_ATOM && literal_has(atom, var))
            return true;
    return false;
}

bool is_in_positive_atom(const Rule *rule, const Var *var)
{
    return any_atom_has(rule->body, var);
}

Expr *equated_with(const Literal *literal, const Var *var)
{
    if (!is_equality(literal))
        return NULL;
    if (literal->left->var == var)
        return literal->right;
    return literal->right->var == var ? literal->left : NULL;
}

bool is_binding(const Literal *literal)
{
    return is_equality(literal) &&
           ((literal->left->var && literal->left->var->binder == literal) ||
            (literal->right->var && literal->right->var->binder == literal));
}

Span defining_span(const Expr *expr)
{
    const Expr *value =
        expr->var && expr->var->binder ? equated_with(expr->var->binder, expr->var) : NULL;
    return value ? value->span : expr->span;
}
