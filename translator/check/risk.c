#include "translator/check/risk.h"

static Risk call_risk(const Expr *call)
{
    switch (call->function->kind) {
    case FN_ABS:
        return is_integer(call->type) ? RISK_OVERFLOW : RISK_NONE;
    case FN_CONVERT:
        if (arg_at(call, 0)->type == TYPE_STRING)
            return RISK_FAILURE;
        return is_integer(call->type) ? RISK_OVERFLOW : RISK_NONE;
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
    if (!list_size(expr->args) || is_floating(expr->type))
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
    return risk;
}

Risk literal_risk(const Literal *literal)
{
    Risk left = literal->left ? expr_risk(literal->left) : RISK_NONE;
    Risk right = expr_risk(literal->right);
    return MAX(left, right);
}
