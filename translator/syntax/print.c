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
        return expr->integer ? arena_printf("$round - %d", (int)expr->integer) : "$round";
    case EXPR_NEGATE:
        return arena_printf("-%s", operand_text(arg_at(expr, 0)));
    case EXPR_BINARY:
        return arena_printf("%s %s %s", operand_text(arg_at(expr, 0)), operator_symbols[expr->op],
                            operand_text(arg_at(expr, 1)));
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

/* A variable that was united with a long one is a long, though an int column still bounds it. */
static bool needs_narrowing(const Rule *rule, int column)
{
    const Expr *arg = list_at(rule->head->args, column);
    const Table *table = rule->head->table;
    return arg->var && arg->var->type == TYPE_LONG && column_at(table, column)->type == TYPE_INT &&
           !(has_aggregate(table, FN_COUNT) && column == table->aggregate_column);
}

const char *rule_form(const Rule *rule)
{
    const Table *table = rule->head->table;
    List *head = texts_of(rule->head->args), *body = list_new();
    bool adds_number = has_aggregate(table, FN_COUNT) && !rule->aggregate;
    FOR_EACH (char, arg, head)
        if (needs_narrowing(rule, arg_index))
            head->pdata[arg_index] = arena_printf("(int) %s", arg);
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
