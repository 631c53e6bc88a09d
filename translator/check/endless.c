/* Warns of recursion that counts without end, such as `N(n + 1) :- N(n)`.
 *
 * A column of the head *moves* if it is computed from a value of the cycle. The rule ends if any
 * column that moves is bounded: by a table outside the cycle, or by a comparison on the side that
 * it moves towards. `m < 9` bounds a rising m, and `m > 0` does not. */
#include "translator/check/check.h"
#include "translator/check/graph.h"

#include <string.h>

/* Which way a value goes, or its sign. Values from tables and constants count as positive. */
typedef enum { FALLS = -1, STAYS, RISES, EITHER } Trend;

typedef struct {
    const Rule *rule;
    const Var *moving; /* the cycle's value */
    int budget;        /* of steps, since definitions may share their parts */
} Study;

static Trend added(Trend a, Trend b)
{
    return a == STAYS || a == b ? b : b == STAYS ? a : EITHER;
}

static Trend multiplied(Trend a, Trend b)
{
    return a == STAYS || b == STAYS ? STAYS : a == EITHER || b == EITHER ? EITHER : (Trend)(a * b);
}

static const Expr *definition(const Expr *expr)
{
    const Expr *value = expr->var && expr->var->binder ? equated_with(expr->var->binder, expr->var)
                        : expr->constant               ? expr->constant->value
                        : expr->kind == EXPR_CAST      ? arg_at(expr, 0)
                                                       : NULL;
    return value ? definition(value) : expr;
}

static bool is_operation(const Expr *expr, Operator op)
{
    return expr->kind == EXPR_BINARY && expr->op == op;
}

static double number_of(const Expr *expr)
{
    return expr->kind == EXPR_INTEGER ? (double)expr->integer : expr->real;
}

static bool is_number(const Expr *expr)
{
    return expr->kind == EXPR_INTEGER || expr->kind == EXPR_REAL;
}

static Trend sign_of(Study *study, const Expr *expr)
{
    expr = definition(expr);
    if (study->budget-- < 0)
        return EITHER;
    if (is_number(expr))
        return (Trend)((number_of(expr) > 0) - (number_of(expr) < 0));
    if (expr->kind == EXPR_NEGATE)
        return multiplied(FALLS, sign_of(study, arg_at(expr, 0)));
    if (expr->kind != EXPR_BINARY)
        return expr->kind == EXPR_CALL ? EITHER : RISES;
    Trend left = sign_of(study, arg_at(expr, 0)), right = sign_of(study, arg_at(expr, 1));
    if (expr->op <= OP_SUBTRACT)
        return added(left, expr->op == OP_ADD ? right : multiplied(FALLS, right));
    return multiplied(left, right);
}

/* Which way the expression goes while the cycle's value rises. */
static Trend slope_of(Study *study, const Expr *expr)
{
    expr = definition(expr);
    if (expr->var || study->budget-- < 0)
        return !expr->var ? EITHER : expr->var == study->moving ? RISES : STAYS;
    if (expr->kind == EXPR_NEGATE)
        return multiplied(FALLS, slope_of(study, arg_at(expr, 0)));
    Trend all = STAYS;
    if (expr->kind != EXPR_BINARY || expr->op > OP_DIVIDE) {
        FOR_EACH (Expr, arg, expr->args)
            all = slope_of(study, arg) ? EITHER : all;
        return all;
    }
    Trend left = slope_of(study, arg_at(expr, 0)), right = slope_of(study, arg_at(expr, 1));
    if (expr->op <= OP_SUBTRACT)
        return added(left, expr->op == OP_ADD ? right : multiplied(FALLS, right));
    return added(
        multiplied(left, sign_of(study, arg_at(expr, 1))),
        multiplied(right, expr->op == OP_DIVIDE ? EITHER : sign_of(study, arg_at(expr, 0))));
}

static Trend step_of(Study *study, const Expr *expr);
static bool is_bound(Study *study, const Literal *test, Trend step);

/* A side of an $if moves, unless the condition that chooses it is a bound, as in
 * `$if(n < 9, n + 1, 0)`. */
static Trend step_of_choice(Study *study, const Expr *call)
{
    static const Operator opposites[] = {
        [OP_EQUAL] = OP_NOT_EQUAL,    [OP_NOT_EQUAL] = OP_EQUAL,    [OP_LESS] = OP_GREATER_EQUAL,
        [OP_LESS_EQUAL] = OP_GREATER, [OP_GREATER] = OP_LESS_EQUAL, [OP_GREATER_EQUAL] = OP_LESS};
    const Expr *condition = arg_at(call, 0);
    Trend all = STAYS;
    for (int side = 1; side <= 2 && study->budget >= 0; side++) {
        Operator op = side == 1 ? condition->op : opposites[condition->op];
        Trend step = step_of(study, arg_at(call, side));
        if (step &&
            !is_bound(study, comparison_new(arg_at(condition, 0), op, arg_at(condition, 1)), step))
            all = added(all, step);
    }
    return all;
}

/* Whether it replaces parts of a string by something that may be longer. */
static bool may_lengthen(const Expr *call)
{
    if (!is_call_of(call, FN_REPLACE) && !is_call_of(call, FN_REPLACE_ALL))
        return false;
    const Expr *old = definition(arg_at(call, 1)), *new = definition(arg_at(call, 2));
    size_t least = is_call_of(call, FN_REPLACE) && old->kind == EXPR_STRING ? strlen(old->text) : 0;
    return new->kind != EXPR_STRING || strlen(new->text) > least;
}

/* How the expression compares with the cycle's value: STAYS if it is that value, or cannot go on
 * for ever, as a remainder, a quotient or a $least cannot. */
static Trend step_of(Study *study, const Expr *expr)
{
    expr = definition(expr);
    if (is_call_of(expr, FN_IF))
        return step_of_choice(study, expr);
    if (is_call_of(expr, FN_HASH) || is_call_of(expr, FN_RANDOM) || may_lengthen(expr))
        return slope_of(study, expr);
    if (expr->var || !slope_of(study, expr) || is_operation(expr, OP_MOD) ||
        (expr->function && expr->function->kind >= FN_LEAST))
        return STAYS;
    if (expr->kind != EXPR_BINARY || expr->op == OP_DIVIDE) {
        FOR_EACH (Expr, arg, expr->args)
            if (step_of(study, arg) && !is_operation(expr, OP_DIVIDE))
                return EITHER;
        return STAYS;
    }
    bool is_left = slope_of(study, arg_at(expr, 0)) != STAYS;
    const Expr *inner = arg_at(expr, !is_left), *other = definition(arg_at(expr, is_left));
    if (expr->op == OP_MULTIPLY)
        return is_number(other) && number_of(other) > 1    ? added(RISES, step_of(study, inner))
               : is_number(other) && number_of(other) == 1 ? step_of(study, inner)
                                                           : EITHER;
    if (!is_left && expr->op == OP_SUBTRACT) /* 1 - x goes to and fro */
        return step_of(study, inner) ? EITHER : STAYS;
    return added(step_of(study, inner),
                 multiplied(expr->op == OP_ADD ? RISES : FALLS, sign_of(study, other)));
}

/* Whether the comparison fails once the cycle's value has gone far enough that way. */
static bool is_bound(Study *study, const Literal *test, Trend step)
{
    const Expr *left = definition(test->left), *right = definition(test->right);
    Trend left_slope = slope_of(study, left), right_slope = slope_of(study, right);
    if (is_binding(test) || (!left_slope && !right_slope) ||
        (left_slope == right_slope && left_slope != EITHER) || is_operation(left, OP_MOD) ||
        is_operation(right, OP_MOD))
        return false;
    Trend gap = multiplied(step, added(left_slope, multiplied(FALLS, right_slope)));
    return test->op < OP_LESS || gap == EITHER || (gap == RISES) == (test->op <= OP_LESS_EQUAL);
}

static bool is_bounded(Study *study, Trend step)
{
    FOR_EACH (Literal, literal, study->rule->body) {
        if (literal->kind == LITERAL_COMPARISON && is_bound(study, literal, step))
            return true;
        FOR_EACH (Expr, arg, literal->args)
            if (is_atom(literal) && !is_recursive_atom(study->rule, literal) &&
                slope_of(study, arg))
                return true;
    }
    return false;
}

/* Whether the rule has a column that moves and is bounded. Sets `unbounded` to another. */
static bool has_bounded_column(const Rule *rule, const Expr **unbounded)
{
    enum { BUDGET = 10000 };
    for (int column = 0; column < group_size(rule->head->table); column++)
        FOR_EACH (Var, var, rule->vars) {
            if (!var->binder || !is_recursive_atom(rule, var->binder))
                continue;
            const Expr *arg = list_at(rule->head->args, column);
            Study study = {rule, var, BUDGET};
            Trend step = step_of(&study, arg);
            if (step && is_bounded(&study, step))
                return true;
            *unbounded = step && !*unbounded ? arg : *unbounded;
        }
    return false;
}

/* A bound in one rule of a cycle may hold for what another computes, if that is read by no other:
 * `A(n + 1) :- B(n). B(n) :- A(n), n < 9.` */
static bool is_bounded_when_read(const List *cycle, const Rule *computing, const Expr *arg)
{
    guint column;
    g_ptr_array_find(computing->head->args, arg, &column);
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules)
            FOR_EACH (Literal, atom, rule->body) {
                if (atom->table != computing->head->table || !is_recursive_atom(rule, atom))
                    continue;
                Study study = {rule, var_at(atom, (int)column), G_MAXINT16};
                if (rule == computing || !is_bounded(&study, EITHER))
                    return false;
            }
    return true;
}

void warn_if_endless(const List *cycle, const Rule *rule)
{
    const Expr *arg = NULL;
    if (!has_bounded_column(rule, &arg) && arg && !is_bounded_when_read(cycle, rule, arg))
        warning_at(arg->span,
                   "each step of this recursion computes a new value, so it never "
                   "ends on cyclic data; keep only the best with $min(%s) or $max, or bound it "
                   "with a comparison",
                   expr_text(arg));
}
