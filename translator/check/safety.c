/* Variables are bound in waves, so that the order of a body has no say in what binds them. */
#include "translator/check/check.h"

static bool is_known_before(const Expr *expr, int wave)
{
    if (expr->var)
        return expr->var->wave > 0 && expr->var->wave < wave;
    FOR_EACH (Expr, arg, expr->args)
        if (!is_known_before(arg, wave))
            return false;
    return true;
}

static bool bind_target(const Expr *target, Literal *binder, int wave)
{
    if (!target->var || target->var->wave)
        return false;
    target->var->binder = binder;
    target->var->wave = wave;
    return true;
}

static bool bind_args(Literal *literal, int wave)
{
    bool bound = false;
    FOR_EACH (Expr, arg, literal->args)
        bound |= bind_target(arg, literal, wave);
    return bound;
}

static bool bind_wave(const Rule *rule, int wave)
{
    bool bound = false;
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_COMPARISON && literal->op == OP_BIND) {
            bound |=
                is_known_before(literal->right, wave) && bind_target(literal->left, literal, wave);
            bound |=
                is_known_before(literal->left, wave) && bind_target(literal->right, literal, wave);
        }
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_GENERATOR && is_known_before(literal->right, wave))
            bound |= bind_args(literal, wave);
    return bound;
}

/* Whether the variable only waits for another, which is then the one to report. */
static bool has_pending_binding(const Rule *rule, const Var *var)
{
    FOR_EACH (Literal, literal, rule->body)
        if ((is_equality(literal) && literal->op == OP_BIND && literal->left->var == var) ||
            (literal->kind == LITERAL_GENERATOR && !list_has(expr_vars(literal->right), var) &&
             list_has(literal_vars(literal), var)))
            return true;
    return false;
}

static const char *advice(const Rule *rule, const Var *var)
{
    List *names = list_new();
    FOR_EACH (Var, other, rule->vars)
        if (other->wave && !other->wildcard)
            list_add(names, other->name);
    FOR_EACH (Literal, literal, rule->body)
        if (literal->op == OP_EQUAL && equated_with(literal, var))
            return "; '==' only compares, and '=' binds";
        else if (literal->kind == LITERAL_NEGATION && list_has(literal_vars(literal), var))
            return "; a negated atom binds nothing, and '_' there means any value";
    if (!list_size(rule->body))
        return arena_printf("; a fact has only values, and a declaration gives each column a type; "
                            "a name goes in quotes, as \"%s\"",
                            var->name);
    return suggestion(var->name, names);
}

static bool means_any(const Rule *rule, const Var *var)
{
    FOR_EACH (Literal, literal, rule->body)
        FOR_EACH (Expr, arg, literal->args)
            if (arg->var == var && var->wildcard)
                return true;
    return false;
}

static void report_unbound(Rule *rule, bool also_pending)
{
    FOR_EACH (Var, var, rule->vars) {
        if (var->wave || means_any(rule, var) || (!also_pending && has_pending_binding(rule, var)))
            continue;
        if (var->wildcard)
            error_at(var->span,
                     "'_' has no value here; it can only be an argument of a body's atom");
        else
            error_at(var->span, "'%s' is not bound by a positive atom, '=' or a generator%s",
                     var->name, advice(rule, var));
        rule->broken = true;
    }
}

static int count_named(const Rule *rule)
{
    int count = 0;
    FOR_EACH (Var, var, rule->vars)
        count += !var->wildcard;
    return count;
}

void check_safety(Rule *rule)
{
    if (count_named(rule) > MAX_VARIABLES) {
        error_at(rule->span, "more than the limit of %d variables in a rule", MAX_VARIABLES);
        rule->broken = true;
        return;
    }
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_ATOM)
            bind_args(literal, 1);
    int wave = 2;
    while (bind_wave(rule, wave))
        wave++;
    report_unbound(rule, false);
    if (!rule->broken)
        report_unbound(rule, true);
}

static void count_uses(const Expr *expr, int *uses)
{
    if (!expr)
        return;
    if (expr->var)
        uses[expr->var->index]++;
    FOR_EACH (Expr, arg, expr->args)
        count_uses(arg, uses);
}

void warn_of_lone_variables(const Rule *rule)
{
    if (!list_size(rule->vars))
        return;
    int *uses = arena_alloc(rule->vars->len * sizeof *uses);
    const List *literals = all_literals(rule);
    FOR_EACH (Literal, literal, literals) {
        count_uses(literal->left, uses);
        count_uses(literal->right, uses);
        FOR_EACH (Expr, arg, literal->args)
            count_uses(arg, uses);
    }
    FOR_EACH (Var, var, rule->vars)
        if (uses[var->index] == 1 && *var->name != '_')
            warning_at(var->span,
                       "'%s' occurs only once in this rule, so it joins nothing; if that is "
                       "meant, write _ or _%s",
                       var->name, var->name);
}
