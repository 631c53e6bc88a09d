/* Tests that are sure to pass, and so are left out of the C. */
#include "translator/emit/emitter.h"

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

/* In `Error(i, e), Error(i - 1, e1)`, the second atom reads the table of the round before. So its
 * round need not be compared with i - 1. */
static bool compares_equal_rounds(const Chain *chain, const Literal *test)
{
    if (test->op > OP_EQUAL)
        return false;
    Round left = round_of(chain, test->left), right = round_of(chain, test->right);
    return left.counter && left.counter == right.counter && left.offset == right.offset;
}

bool is_settled(Emitter *emitter, const Chain *chain, const Step *step)
{
    return step->kind == STEP_TEST ? compares_equal_rounds(chain, step->literal)
                                   : is_tested_at_start(emitter, chain, step);
}
