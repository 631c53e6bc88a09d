/* Tests that are sure to pass. The C and the explanation leave them out. */
#include "translator/plan/passes.h"

/* The number of a loop's current round, plus `offset`. `counter` is NULL for any other value. */
typedef struct {
    const char *counter;
    int64_t offset;
} Round;

static Round round_of(const Chain *chain, const Expr *expr)
{
    if (expr->kind == EXPR_ROUND)
        return (Round){expr->text, -expr->integer};
    FOR_EACH (Step, step, chain->steps)
        if (expr->var && step->kind == STEP_BIND && step->var == expr->var)
            return round_of(chain, step->value);
    const Expr *term = expr->kind == EXPR_BINARY ? arg_at(expr, 1) : NULL;
    if (!term || (expr->op != OP_ADD && expr->op != OP_SUBTRACT) || term->kind != EXPR_INTEGER ||
        term->integer != (int32_t)term->integer)
        return (Round){NULL, 0};
    Round round = round_of(chain, arg_at(expr, 0));
    round.offset += expr->op == OP_ADD ? term->integer : -term->integer;
    return round;
}

bool compares_equal_rounds(const Chain *chain, const Step *step)
{
    if (step->kind != STEP_TEST || step->literal->op > OP_EQUAL)
        return false;
    Round left = round_of(chain, step->literal->left),
          right = round_of(chain, step->literal->right);
    return left.counter && left.counter == right.counter && left.offset == right.offset;
}

bool reads_visited(const Step *visit, const Step *step)
{
    return visit && step->table == visit->table && step->kind != STEP_ABSENT &&
           table_is_keyed(step->table) && list_at(step->vars, 0) == visit->var;
}

bool is_sure_to_match(const Step *visit, const Step *step)
{
    if (!reads_visited(visit, step) || step->held || step->bounds)
        return false;
    for (int column = 1; column < list_size(step->vars); column++)
        if (step->roles[column] >= ROLE_FIND)
            return false;
    return true;
}
