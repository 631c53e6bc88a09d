#include "translator/rewrite/solve.h"

#include "translator/check/check.h"
#include "translator/syntax/make.h"

enum { MOST_FLOATING_STEPS = 3 };

/* Rounding, even to a float, moves a value by less than this share of the operands. */
static const double slack = 1e-6;

/* `side op other`, where only `side` has the variable. */
typedef struct {
    Expr *side;
    Operator op;
    Expr *other;
} Relation;

static bool relate(const Rule *rule, const Literal *literal, const Var *var, const bool *known,
                   Relation *relation)
{
    if (literal->kind != LITERAL_COMPARISON || literal->op == OP_NOT_EQUAL ||
        is_decided(literal, known))
        return false;
    bool *with = g_memdup2(known, rule->vars->len);
    with[var->index] = true;
    Expr *left = expanded(rule, literal->left, with, literal);
    Expr *right = left ? expanded(rule, literal->right, with, literal) : NULL;
    g_free(with);
    if (!right || expr_has(left, var) == expr_has(right, var))
        return false;
    Operator op = MAX(literal->op, OP_EQUAL);
    *relation =
        expr_has(left, var) ? (Relation){left, op, right} : (Relation){right, turned(op), left};
    return true;
}

static Expr *computed(Expr *left, Operator op, Expr *right, Type type)
{
    return binary_new(left, op, right, is_integer(type) ? TYPE_LONG : TYPE_DOUBLE);
}

/* Moves an addend or a minus sign to the other side. `*moved` gets the addend. */
static bool move_addend(Relation *relation, const Var *var, Expr **moved)
{
    const Expr *side = relation->side;
    bool negates = side->kind == EXPR_NEGATE;
    if (!negates && (side->kind != EXPR_BINARY || side->op > OP_SUBTRACT ||
                     expr_has(arg_at(side, 0), var) == expr_has(arg_at(side, 1), var)))
        return false;
    int at = !expr_has(arg_at(side, 0), var);
    *moved = negates ? integer_new(0, side->span) : arg_at(side, !at);
    if (negates || (side->op == OP_SUBTRACT && at))
        *relation = (Relation){arg_at(side, at), turned(relation->op),
                               computed(*moved, OP_SUBTRACT, relation->other, side->type)};
    else
        *relation = (Relation){arg_at(side, at), relation->op,
                               computed(relation->other, side->op == OP_ADD ? OP_SUBTRACT : OP_ADD,
                                        *moved, side->type)};
    return true;
}

/* For `k * side`, where k is written as a positive number. Division truncates, which leaves the
 * bound right if it is no longer strict. */
static bool move_factor(Relation *relation, bool wraps)
{
    const Expr *side = relation->side;
    for (int at = 0; side->kind == EXPR_BINARY && side->op == OP_MULTIPLY && at < 2; at++) {
        Expr *factor = arg_at(side, at);
        if (factor->kind != EXPR_INTEGER || factor->integer <= 0 || !is_integer(side->type))
            continue;
        Operator op = relation->op + (relation->op == OP_LESS || relation->op == OP_GREATER);
        *relation = (Relation){arg_at(side, !at), op,
                               binary_new(wraps ? wrapping(relation->other) : relation->other,
                                          OP_DIVIDE, factor, TYPE_LONG)};
        return true;
    }
    return false;
}

static bool drop_widening(Relation *relation)
{
    const Expr *side = relation->side;
    if (side->kind != EXPR_CAST || !is_integer(side->type) || !is_integer(arg_at(side, 0)->type))
        return false;
    relation->side = arg_at(side, 0);
    return true;
}

Expr *solved_for(const Rule *rule, const Literal *equality, const Var *var, const bool *known)
{
    Relation relation;
    Expr *moved;
    if (!is_equality(equality) || !is_integer(var->type) || !is_integer(equality->left->type) ||
        !is_integer(equality->right->type) || !relate(rule, equality, var, known, &relation))
        return NULL;
    while (can_wrap(relation.other) && !relation.side->var)
        if (!is_integer(relation.side->type) ||
            !(move_addend(&relation, var, &moved) || move_factor(&relation, true) ||
              drop_widening(&relation)))
            return NULL;
    return can_wrap(relation.other) ? wrapping(relation.other) : NULL;
}

static Expr *magnitude(Expr *expr)
{
    Expr *call = expr_new(EXPR_CALL, expr->span);
    call->function = builtin_function(FN_ABS);
    call->text = call->function->name;
    call->type = TYPE_DOUBLE;
    list_add(call->args, expr);
    return call;
}

/* Widens a floating bound by what rounding can have cost. */
static void loosen(Relation *relation, Expr *moved, Expr *before)
{
    Expr *share = expr_new(EXPR_REAL, moved->span);
    share->real = slack;
    share->type = TYPE_REAL;
    Expr *margin =
        computed(share, OP_MULTIPLY,
                 computed(magnitude(moved), OP_ADD, magnitude(before), TYPE_DOUBLE), TYPE_DOUBLE);
    relation->other = computed(relation->other, relation->op >= OP_GREATER ? OP_SUBTRACT : OP_ADD,
                               margin, TYPE_DOUBLE);
}

static void add_bounds(List *bounds, Relation relation, const Var *var, int steps)
{
    Expr *side = relation.side, *before = relation.other, *moved;
    bool floats = is_floating(var->type);
    if (is_floating(side->type) != floats || (!floats && !is_integer(before->type)) ||
        !can_try(before) || (floats && steps > MOST_FLOATING_STEPS))
        return;
    if (side->type == TYPE_FLOAT && !side->var && before->type != TYPE_FLOAT)
        before = cast_new(before, TYPE_FLOAT); /* a sum that overflows passes any larger bound */
    if (floats && before->type != TYPE_DOUBLE)
        before = relation.other = cast_new(before, TYPE_DOUBLE);
    if (side->var) {
        list_add(bounds, NEW(Bound, relation.op, before));
    } else if (side->kind == EXPR_CALL && side->function->kind == FN_ABS) {
        Operator op = relation.op == OP_EQUAL ? OP_LESS_EQUAL : relation.op;
        Expr *negated = computed(integer_new(0, side->span), OP_SUBTRACT, before, side->type);
        for (int i = 0; op < OP_GREATER && i < 2; i++)
            add_bounds(bounds,
                       (Relation){arg_at(side, 0), i ? op : turned(op), i ? before : negated}, var,
                       steps);
    } else if (floats) {
        if (relation.op == OP_EQUAL || !move_addend(&relation, var, &moved))
            return;
        loosen(&relation, moved, before);
        add_bounds(bounds, relation, var, steps + 1);
    } else if (move_addend(&relation, var, &moved) || move_factor(&relation, false) ||
               drop_widening(&relation)) {
        add_bounds(bounds, relation, var, steps);
    }
}

List *bounds_on(const Rule *rule, const List *literals, const Var *var, const bool *known)
{
    List *bounds = list_new();
    Relation relation;
    FOR_EACH (Literal, literal, literals)
        if (var->type != TYPE_STRING && relate(rule, literal, var, known, &relation))
            add_bounds(bounds, relation, var, 0);
    return bounds;
}

bool is_two_sided(const List *bounds)
{
    bool below = false, above = false;
    FOR_EACH (Bound, bound, bounds) {
        below |= bound->op == OP_EQUAL || bound->op >= OP_GREATER;
        above |= bound->op < OP_GREATER;
    }
    return below && above;
}
