#include "translator/check/risk.h"

static Risk call_risk(const Expr *call)
{
    switch (call->function->kind) {
    case FN_ABS:
        return is_integer(call->type) ? RISK_OVERFLOW : RISK_NONE;
    case FN_CONVERT:
        if (arg_at(call, 0)->type == TYPE_STRING)
            return call->type == TYPE_STRING ? RISK_NONE : RISK_FAILURE;
        return is_integer(call->type) ? RISK_OVERFLOW : RISK_NONE;
    case FN_RANGE:
        return list_size(call->args) == 2 ||
                       (is_plain_value(arg_at(call, 2)) && arg_at(call, 2)->integer)
                   ? RISK_NONE
                   : RISK_FAILURE;
    case FN_FAIL:
        return RISK_CERTAIN;
    case FN_SUBSTRING:
    case FN_REPLACE:
    case FN_MATCHES:
    case FN_EXTRACT:
    case FN_REPLACE_ALL:
    case FN_BIT:
    case FN_SPLIT:
    case FN_READ:
    case FN_USER:
        return RISK_FAILURE;
    default:
        return RISK_NONE;
    }
}

static Risk own_risk(const Expr *expr)
{
    if (expr->kind == EXPR_CALL)
        return call_risk(expr);
    if (!list_size(expr->args) || is_floating(expr->type) || expr->wraps ||
        expr->kind == EXPR_CONDITION)
        return RISK_NONE;
    if (expr->kind == EXPR_CAST && expr->type == TYPE_LONG && is_integer(arg_at(expr, 0)->type))
        return RISK_NONE;
    if (expr->kind == EXPR_BINARY && expr->op >= OP_DIVIDE)
        return arg_at(expr, 1)->integer > 0 && is_plain_value(arg_at(expr, 1)) ? RISK_NONE
                                                                               : RISK_FAILURE;
    return RISK_OVERFLOW;
}

Risk expr_risk(const Expr *expr)
{
    Risk risk = own_risk(expr);
    FOR_EACH (Expr, arg, expr->args) {
        Risk inner = expr_risk(arg);
        risk = MAX(risk, inner);
    }
    return is_call_of(expr, FN_IF) ? MIN(risk, RISK_FAILURE) : risk;
}

bool may_fail_on_purpose(const Expr *expr)
{
    FOR_EACH (Expr, arg, expr->args)
        if (may_fail_on_purpose(arg))
            return true;
    return is_call_of(expr, FN_FAIL);
}

Risk literal_risk(const Literal *literal)
{
    if (is_atom(literal))
        return RISK_NONE;
    Risk left = literal->left ? expr_risk(literal->left) : RISK_NONE;
    Risk right = expr_risk(literal->right);
    return MAX(left, right);
}

static bool can_wrap_itself(const Expr *expr)
{
    return is_integer(expr->type) &&
           (expr->kind == EXPR_NEGATE || (expr->kind == EXPR_BINARY && expr->op <= OP_MULTIPLY));
}

/* The operands of a division or a call must be right, and not only right in their last 64 bits. */
bool can_wrap(const Expr *expr)
{
    if (!can_wrap_itself(expr))
        return expr_risk(expr) == RISK_NONE;
    FOR_EACH (Expr, arg, expr->args)
        if (!can_wrap(arg))
            return false;
    return true;
}

Expr *wrapping(const Expr *expr)
{
    Expr *copy = arena_copy(expr, sizeof *expr);
    if (!can_wrap_itself(expr))
        return copy;
    copy->wraps = true;
    copy->args = list_new();
    FOR_EACH (Expr, arg, expr->args)
        list_add(copy->args, wrapping(arg));
    return copy;
}

bool can_try(const Expr *expr)
{
    bool is_arithmetic =
        is_integer(expr->type) && (expr->kind == EXPR_NEGATE || expr->kind == EXPR_BINARY ||
                                   (expr->kind == EXPR_CALL && expr->function->kind == FN_ABS) ||
                                   (expr->kind == EXPR_CAST && is_integer(arg_at(expr, 0)->type)));
    FOR_EACH (Expr, arg, expr->args)
        if (!can_try(arg))
            return false;
    return is_arithmetic || own_risk(expr) == RISK_NONE;
}
