#include "translator/check/check.h"

Type wider(Type a, Type b)
{
    return MAX(a, b);
}

bool widens_to(Type from, Type to)
{
    if (from == TYPE_STRING || to == TYPE_STRING)
        return from == to;
    return from <= to || (from == TYPE_REAL && to == TYPE_FLOAT);
}

/* Integers of both sizes are held in 64 bits. A decimal literal beside a float is a float. */
bool can_bind(Type variable, const Expr *value)
{
    if (is_integer(variable) && is_integer(value->type))
        return true;
    if (variable == TYPE_FLOAT && value->type == TYPE_REAL)
        return is_decimal_literal(value);
    return widens_to(value->type, variable) || (variable == TYPE_REAL && is_floating(value->type));
}

static Type refuse(const Expr *expr, bool report, const char *message)
{
    if (report)
        error_at(expr->span, "%s", message);
    return TYPE_UNKNOWN;
}

static int count_strings(const Expr *expr)
{
    int count = 0;
    FOR_EACH (Expr, arg, expr->args)
        count += arg->type == TYPE_STRING;
    return count;
}

static Type widest_operand(const Expr *expr)
{
    Type type = TYPE_UNKNOWN;
    FOR_EACH (Expr, arg, expr->args)
        type = wider(type, arg->type);
    return type;
}

static Type infer_operation(const Expr *expr, bool report)
{
    int strings = count_strings(expr);
    if (expr->kind == EXPR_CAST && (strings || expr->type == TYPE_STRING))
        return refuse(expr, report,
                      "a cast is between numbers; use $toStr, $toInt, $toLong, "
                      "$toFloat or $toDouble for strings");
    if (expr->kind == EXPR_BINARY && expr->op == OP_ADD && strings == 1)
        return refuse(expr, report, "'+' cannot join a string and a number; use $toStr");
    if (strings && (expr->kind != EXPR_BINARY || expr->op != OP_ADD))
        return refuse(expr, report, "this arithmetic needs numbers, not strings");
    return expr->kind == EXPR_CAST ? expr->type : widest_operand(expr);
}

/* A condition counts as an int, which leaves the type of its $if to the two sides. */
static Type infer_condition(const Expr *condition, bool report)
{
    if (count_strings(condition) != 1)
        return TYPE_INT;
    return refuse(condition, report,
                  arena_printf("cannot compare %s with %s", type_name(arg_at(condition, 0)->type),
                               type_name(arg_at(condition, 1)->type)));
}

static Type infer_from_parameters(const Expr *call, bool report)
{
    FOR_EACH (Expr, arg, call->args) {
        Type wanted = call->function->parameters[arg_index];
        if (!widens_to(arg->type, wanted))
            return refuse(arg, report,
                          arena_printf("$%s takes %s here, not %s", call->text, type_name(wanted),
                                       type_name(arg->type)));
    }
    return call->function->result;
}

/* Returns NULL, or what the function takes instead. */
static const char *unmet_need(const Expr *call)
{
    int strings = count_strings(call), count = list_size(call->args);
    switch (call->function->kind) {
    case FN_CONVERT:
    case FN_HASH:
    case FN_RANDOM:
        return NULL;
    case FN_IF:
        return strings == 1 ? "two numbers or two strings after its condition" : NULL;
    case FN_FAIL:
        return strings ? NULL : "a String; convert a number with $toStr";
    case FN_RANGE:
    case FN_BITS:
    case FN_AND:
    case FN_OR:
    case FN_XOR:
    case FN_NOT:
    case FN_BIT:
    case FN_POPCOUNT:
        return is_integer(widest_operand(call)) ? NULL : "integers";
    case FN_LEAST:
    case FN_GREATEST:
        return strings == 0 || strings == count ? NULL : "numbers or strings, but not both";
    case FN_SPLIT:
        return arg_at(call, 0)->type == TYPE_STRING &&
                       strings == count - (split_limit(call) != NULL) && strings <= 2
                   ? NULL
                   : "a String, and then perhaps a separator and a number of pieces";
    case FN_SPLIT_ITER:
    case FN_READ:
    case FN_LEN:
        return strings == count ? NULL : "strings";
    default:
        return strings ? "numbers" : NULL;
    }
}

static Type infer_call(const Expr *call, bool report)
{
    if (report)
        check_pattern(call);
    if (call->function->parameters)
        return infer_from_parameters(call, report);
    if (unmet_need(call))
        return refuse(call, report, arena_printf("$%s takes %s", call->text, unmet_need(call)));
    if (call->function->kind == FN_FAIL)
        return call->type;
    return call->function->result ? call->function->result : widest_operand(call);
}

/* Returns whether all have a type. */
static bool infer_operands(const Expr *expr, bool report)
{
    FOR_EACH (Expr, arg, expr->args)
        infer_expr(arg, report);
    type_failing_operands(expr);
    FOR_EACH (Expr, arg, expr->args)
        if (!arg->type)
            return false;
    return true;
}

static Type infer(Expr *expr, bool report)
{
    bool known = infer_operands(expr, report);
    switch (expr->kind) {
    case EXPR_INTEGER:
        return expr->integer >= INT32_MIN && expr->integer <= INT32_MAX ? TYPE_INT : TYPE_LONG;
    case EXPR_REAL:
        return TYPE_REAL;
    case EXPR_STRING:
        return TYPE_STRING;
    case EXPR_VAR:
        return expr->var->type;
    case EXPR_CONSTANT:
        return expr->constant->type;
    case EXPR_CONDITION:
        return known ? infer_condition(expr, report) : TYPE_UNKNOWN;
    case EXPR_CALL:
        return known ? infer_call(expr, report) : expr->function->result;
    default:
        return known ? infer_operation(expr, report) : expr->kind == EXPR_CAST ? expr->type : 0;
    }
}

Type infer_expr(Expr *expr, bool report)
{
    Type type = infer(expr, report);
    if (expr->kind != EXPR_CAST)
        expr->type = type;
    return type;
}
