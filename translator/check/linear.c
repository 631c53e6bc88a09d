/* A recursive $sum passes on increments in place of totals. That is right only if each rule is
 * linear in the total that it reads: f(a + b) = f(a) + f(b). */
#include "translator/check/check.h"
#include "translator/check/graph.h"

typedef enum { UNTRACED, CONSTANT, LINEAR, AFFINE, NONLINEAR } Degree;

typedef struct {
    const Rule *rule;
    const Literal *source;
    Degree *of_var;
} Analysis;

static Degree degree_of(const Analysis *analysis, const Expr *expr);

static Degree degree_of_binary(const Analysis *analysis, const Expr *expr)
{
    Degree a = degree_of(analysis, arg_at(expr, 0)), b = degree_of(analysis, arg_at(expr, 1));
    if (a == CONSTANT && b == CONSTANT)
        return CONSTANT;
    if (expr->op <= OP_SUBTRACT)
        return a == b ? a : MAX(AFFINE, MAX(a, b));
    if (expr->op == OP_MULTIPLY && (a == CONSTANT || b == CONSTANT))
        return MAX(a, b);
    return expr->op == OP_DIVIDE && b == CONSTANT && is_floating(expr->type) ? a : NONLINEAR;
}

static Degree degree_of_var(const Analysis *analysis, const Var *var)
{
    if (!analysis->of_var[var->index]) {
        const Expr *value = var->binder ? equated_with(var->binder, var) : NULL;
        analysis->of_var[var->index] = value ? degree_of(analysis, value) : CONSTANT;
    }
    return analysis->of_var[var->index];
}

/* 0 is the sum times 0, and a $fail has no value. */
static bool suits_any_degree(const Expr *side)
{
    return is_call_of(side, FN_FAIL) || (side->kind == EXPR_INTEGER && side->integer == 0) ||
           (side->kind == EXPR_REAL && side->real == 0);
}

/* `$if(w > 0, n * w, 0)` is linear in n, and `$if(n > 0, n, 0)` is not. */
static Degree degree_of_choice(const Analysis *analysis, const Expr *call)
{
    Degree a = degree_of(analysis, arg_at(call, 1)), b = degree_of(analysis, arg_at(call, 2));
    if (degree_of(analysis, arg_at(call, 0)) != CONSTANT)
        return NONLINEAR;
    if (a == b || suits_any_degree(arg_at(call, 1)) || suits_any_degree(arg_at(call, 2)))
        return MAX(a, b);
    return MAX(AFFINE, MAX(a, b));
}

/* Negation and conversions that do not round to an integer are linear. */
static bool is_linear_unary(const Expr *expr)
{
    bool converts =
        expr->kind == EXPR_CAST || (expr->function && expr->function->kind == FN_CONVERT);
    return expr->kind == EXPR_NEGATE ||
           (converts && (is_floating(expr->type) ||
                         (is_integer(expr->type) && is_integer(arg_at(expr, 0)->type))));
}

static Degree degree_of(const Analysis *analysis, const Expr *expr)
{
    Degree highest = CONSTANT;
    if (expr->var)
        return degree_of_var(analysis, expr->var);
    if (expr->kind == EXPR_BINARY)
        return degree_of_binary(analysis, expr);
    if (is_call_of(expr, FN_IF))
        return degree_of_choice(analysis, expr);
    FOR_EACH (Expr, arg, expr->args) {
        Degree degree = degree_of(analysis, arg);
        highest = MAX(highest, degree);
    }
    return highest == CONSTANT || is_linear_unary(expr) ? highest : NONLINEAR;
}

static void refuse(const Analysis *analysis, Span span, const char *fault)
{
    error_at(span, "a recursive $sum must be linear in the sum that it reads, but %s", fault);
    note_cycle(analysis->rule, analysis->source);
}

static void check_independent(const Analysis *analysis, const Expr *expr, const char *fault)
{
    if (expr && degree_of(analysis, expr) != CONSTANT)
        refuse(analysis, expr->span, fault);
}

static void check_literal(const Analysis *analysis, const Literal *literal)
{
    static const char fault[] =
        "this tests or joins on the sum; use rounds ('int i:iter') for that";
    if (literal == analysis->source || is_binding(literal))
        return;
    FOR_EACH (Expr, arg, literal->args)
        check_independent(analysis, arg, fault);
    check_independent(analysis, literal->left, fault);
    check_independent(analysis, literal->right, fault);
}

static void check_value(const Analysis *analysis, const Expr *value)
{
    static const char *const faults[] = {
        [CONSTANT] = "this does not depend on it; derive which rows exist in a table of its own",
        [AFFINE] = "this adds a constant term; give that term a body of its own",
        [NONLINEAR] = "this is not the sum times a factor; use rounds ('int i:iter') for that",
    };
    Degree degree = degree_of(analysis, value);
    if (degree != LINEAR)
        refuse(analysis, defining_span(value), faults[degree]);
}

Verdict check_linear(const Rule *rule)
{
    const List *atoms = recursive_atoms(rule);
    Analysis analysis = {rule, list_at(atoms, 0), arena_alloc(rule->vars->len * sizeof(Degree))};
    const Table *read = analysis.source->table;
    if (list_size(atoms) > 1) {
        refuse(&analysis, ((Literal *)list_at(atoms, 1))->span, "this body reads its cycle twice");
    } else if (has_aggregate(read, FN_SUM)) { /* otherwise that table's own rule is refused */
        analysis.of_var[var_at(analysis.source, read->aggregate_column)->index] = LINEAR;
        FOR_EACH (Literal, literal, rule->body)
            check_literal(&analysis, literal);
        FOR_EACH (Expr, arg, rule->head->args)
            if (arg_index == rule->head->table->aggregate_column)
                check_value(&analysis, arg);
            else
                check_independent(&analysis, arg, "this makes the sum part of a group");
    }
    return (Verdict){false, false};
}
