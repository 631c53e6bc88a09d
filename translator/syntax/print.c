/* Prints parts of a checked program as SociaLite text. */
#include "translator/syntax/ast.h"

#include <float.h>
#include <string.h>

const char *real_text(double value)
{
    const char *text = NULL;
    for (int digits = DBL_DIG; !text || g_ascii_strtod(text, NULL) != value; digits++)
        text = arena_printf("%.*g", digits, value);
    return strpbrk(text, ".e") ? text : arena_printf("%s.0", text);
}

static const char *operand_text(const Expr *expr)
{
    return expr->kind == EXPR_BINARY ? arena_printf("(%s)", expr_text(expr)) : expr_text(expr);
}

static List *texts_of(const List *exprs)
{
    List *texts = list_new();
    FOR_EACH (Expr, expr, exprs)
        list_add(texts, expr_text(expr));
    return texts;
}

const char *default_text(const Column *column)
{
    const Expr *value = column->fallback;
    return value->kind == EXPR_STRING ? value->text
           : value->kind == EXPR_REAL ? real_text(value->real)
                                      : arena_printf("%" G_GINT64_FORMAT, value->integer);
}

const char *var_names(const List *vars)
{
    List *names = list_new();
    FOR_EACH (Var, var, vars)
        list_add(names, var->name);
    return list_join(names, ", ");
}

static const char *quoted(const char *value)
{
    static const char special[] = "\t\n\r\\\"", letters[] = "tnr\\\"";
    g_autoptr(GString) text = g_string_new(NULL);
    for (; *value; value++) {
        const char *found = strchr(special, *value);
        if (found)
            g_string_append_c(text, '\\');
        g_string_append_c(text, found ? letters[found - special] : *value);
    }
    return arena_printf("\"%s\"", text->str);
}

const char *expr_text(const Expr *expr)
{
    switch (expr->kind) {
    case EXPR_INTEGER:
        return arena_printf("%" G_GINT64_FORMAT, expr->integer);
    case EXPR_REAL:
        return real_text(expr->real);
    case EXPR_STRING:
        return quoted(expr->text);
    case EXPR_VAR:
        return expr->var->name;
    case EXPR_ROUND:
        return expr->integer ? arena_printf("$%s %c %d", expr->text, expr->integer > 0 ? '-' : '+',
                                            (int)ABS(expr->integer))
                             : arena_printf("$%s", expr->text);
    case EXPR_NEGATE:
        return arena_printf("-%s", operand_text(arg_at(expr, 0)));
    case EXPR_BINARY:
        return arena_printf("%s %s %s", operand_text(arg_at(expr, 0)), operator_symbols[expr->op],
                            operand_text(arg_at(expr, 1)));
    case EXPR_CONDITION:
        return arena_printf("%s %s %s", expr_text(arg_at(expr, 0)), operator_symbols[expr->op],
                            expr_text(arg_at(expr, 1)));
    case EXPR_CAST:
        return arena_printf("(%s) %s", type_name(expr->type), operand_text(arg_at(expr, 0)));
    case EXPR_CALL:
        if (expr->function && expr->function->kind == FN_RANK &&
            arg_at(expr, 0)->integer == INT32_MAX)
            return "$rank()";
        return arena_printf("$%s(%s)", expr->text, list_join(texts_of(expr->args), ", "));
    default:
        return expr->text;
    }
}

static const char *atom_text(const Table *table, List *args)
{
    if (!table_is_keyed(table))
        return arena_printf("%s(%s)", table->name, list_join(args, ", "));
    const char *key = g_ptr_array_remove_index(args, 0);
    if (!list_size(args))
        return arena_printf("%s[%s]", table->name, key);
    return arena_printf("%s[%s](%s)", table->name, key, list_join(args, ", "));
}

const char *literal_text(const Literal *literal)
{
    if (is_atom(literal))
        return arena_printf("%s%s", literal->kind == LITERAL_NEGATION ? "!" : "",
                            atom_text(literal->table, texts_of(literal->args)));
    if (literal->kind == LITERAL_COMPARISON)
        return arena_printf("%s %s %s", expr_text(literal->left), operator_symbols[literal->op],
                            expr_text(literal->right));
    return arena_printf(list_size(literal->args) > 1 ? "(%s) = %s" : "%s = %s",
                        list_join(texts_of(literal->args), ", "), expr_text(literal->right));
}

/* The generator or the other side of an equation that `literal` binds `var` to, or NULL. */
static const Expr *source_in(const Literal *literal, const Var *var)
{
    FOR_EACH (Expr, target, literal->args)
        if (literal->kind == LITERAL_GENERATOR && target->var == var)
            return literal->right;
    return equated_with(literal, var);
}

/* Whether the checks would take the text of `expr` for a long. A variable that was united with a
 * long one is a long, and so is what is computed from it. `seen` is of Var, and ends cycles. */
static bool reads_as_long(const Rule *rule, const Expr *expr, List *seen)
{
    if (expr->kind == EXPR_CAST || expr->kind == EXPR_CONDITION ||
        (expr->kind == EXPR_CALL && expr->function->result))
        return expr->type == TYPE_LONG;
    FOR_EACH (Expr, operand, expr->args)
        if (reads_as_long(rule, operand, seen))
            return true;
    if (!expr->var || list_has(seen, expr->var))
        return false;
    list_add(seen, expr->var);
    if (expr->var->type == TYPE_LONG)
        return true;
    if (is_in_positive_atom(rule, expr->var))
        return false;
    FOR_EACH (Literal, literal, rule->body) {
        const Expr *source = source_in(literal, expr->var);
        if (source && reads_as_long(rule, source, seen))
            return true;
    }
    return false;
}

/* Such a value is still bounded by the int column that it came from, so the cast loses nothing. */
static bool needs_narrowing(const Rule *rule, int column)
{
    const Table *table = rule->head->table;
    return column_at(table, column)->type == TYPE_INT &&
           !(has_aggregate(table, FN_COUNT) && column == table->aggregate_column) &&
           reads_as_long(rule, list_at(rule->head->args, column), list_new());
}

const char *rule_form(const Rule *rule)
{
    const Table *table = rule->head->table;
    List *head = texts_of(rule->head->args), *body = list_new();
    bool adds_number = has_aggregate(table, FN_COUNT) && !rule->aggregate;
    FOR_EACH (Expr, arg, rule->head->args)
        if (needs_narrowing(rule, arg_index))
            head->pdata[arg_index] = arena_printf("(int) %s", operand_text(arg));
    if (table->aggregate && !adds_number)
        head->pdata[table->aggregate_column] = arena_printf(
            "$%s(%s)", table->aggregate->name, (char *)list_at(head, table->aggregate_column));
    FOR_EACH (Literal, literal, rule->body)
        list_add(body, literal_text(literal));
    return arena_printf("%s%s%s.", atom_text(table, head), list_size(body) ? " :- " : "",
                        list_join(body, ", "));
}

const char *rule_text(const Rule *rule)
{
    return rule->text ? rule->text : rule_form(rule);
}
