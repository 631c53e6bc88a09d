#include "translator/check/context.h"

#include "translator/check/risk.h"

const Var *first_unknown(const List *vars, const List *known)
{
    FOR_EACH (Var, var, vars)
        if (!list_has(known, var))
            return var;
    return NULL;
}

static bool is_computable(const Expr *expr, const List *known)
{
    return !first_unknown(expr_vars(expr), known);
}

static void learn(const Expr *target, List *known)
{
    if (target->var && !list_has(known, target->var))
        list_add(known, target->var);
}

static void learn_from(const Literal *literal, List *known)
{
    if (literal->kind == LITERAL_ATOM ||
        (literal->kind == LITERAL_GENERATOR && is_computable(literal->right, known)))
        FOR_EACH (Expr, arg, literal->args)
            learn(arg, known);
    if (literal->kind != LITERAL_COMPARISON || literal->op != OP_BIND)
        return;
    if (is_computable(literal->right, known))
        learn(literal->left, known);
    if (is_computable(literal->left, known))
        learn(literal->right, known);
}

List *bound_by(const List *literals)
{
    List *known = list_new();
    for (int before = -1; before < list_size(known);) {
        before = list_size(known);
        FOR_EACH (Literal, literal, literals)
            learn_from(literal, known);
    }
    return known;
}

const Literal *atom_with_all(const List *literals, const List *vars)
{
    FOR_EACH (Literal, atom, literals) {
        List *known = list_new();
        if (atom->kind != LITERAL_ATOM)
            continue;
        learn_from(atom, known);
        if (!first_unknown(vars, known))
            return atom;
    }
    return NULL;
}

/* ---- What may fail ---- */

typedef bool Trait(const Expr *expr);

static bool parses(const Expr *expr)
{
    FOR_EACH (Expr, arg, expr->args)
        if (parses(arg))
            return true;
    return is_call_of(expr, FN_CONVERT) && expr->function->result != TYPE_STRING;
}

static bool can_fail(const Expr *expr)
{
    return expr_risk(expr) >= RISK_FAILURE || parses(expr);
}

static bool can_fail_or_overflow(const Expr *expr)
{
    return expr_risk(expr) != RISK_NONE || parses(expr);
}

static bool has_trait(const Literal *literal, Trait *trait)
{
    FOR_EACH (Expr, arg, literal->args)
        if (trait(arg))
            return true;
    return (literal->left && trait(literal->left)) || (literal->right && trait(literal->right));
}

bool might_fail(const Literal *literal)
{
    return has_trait(literal, can_fail);
}

/* ---- Contexts ---- */

static Literal *with_wildcards(Rule *rule, const Literal *atom, const List *known, Trait *unwanted)
{
    Literal *copy = arena_copy(atom, sizeof *atom);
    copy->args = list_copy(atom->args);
    FOR_EACH (Expr, arg, atom->args)
        if (!is_computable(arg, known) || unwanted(arg)) {
            Var *any = rule_add_var(rule, "_", TYPE_UNKNOWN, arg->span);
            any->wildcard = true;
            copy->args->pdata[arg_index] = expr_of_var(any);
        }
    return copy;
}

static bool can_run(const Literal *literal, const List *known)
{
    const List *vars = literal_vars(literal);
    FOR_EACH (Var, var, vars)
        if (!list_has(known, var) && !(var->wildcard && literal->kind == LITERAL_NEGATION))
            return false;
    return true;
}

/* Leaves out each literal with the trait, unless `vars` would then be unbound. */
static List *context_without(Rule *rule, const List *literals, const List *vars, Trait *unwanted)
{
    List *kept = list_copy(literals), *context = list_new();
    for (int i = list_size(kept) - 1; i >= 0; i--) {
        Literal *literal = list_at(kept, i);
        if (literal->kind == LITERAL_ATOM || !has_trait(literal, unwanted))
            continue;
        g_ptr_array_remove_index(kept, (guint)i);
        if (first_unknown(vars, bound_by(kept)))
            g_ptr_array_insert(kept, i, literal);
    }
    const List *known = bound_by(kept);
    FOR_EACH (Literal, literal, kept)
        if (literal->kind == LITERAL_ATOM)
            list_add(context, with_wildcards(rule, literal, known, unwanted));
        else if (can_run(literal, known))
            list_add(context, literal);
    return context;
}

/* A $fail is left out, since it may be the aggregate that keeps the rule from reaching it. */
List *narrow_context(Rule *rule, const List *literals, const List *vars)
{
    return context_without(rule, literals, vars, may_fail_on_purpose);
}

static bool is_costly(const Expr *expr)
{
    return can_fail_or_overflow(expr) || (expr->function && is_generator(expr->function));
}

/* If a binding that can fail is needed, so are the tests that may be there to guard it. */
List *cheap_context(Rule *rule, const List *literals, const List *vars)
{
    const Literal *atom = atom_with_all(literals, vars);
    List *alone = list_new();
    if (!list_size(vars))
        return alone;
    if (atom)
        list_add(alone, atom);
    List *context = context_without(rule, atom ? alone : literals, vars, is_costly);
    FOR_EACH (Literal, literal, context)
        if (has_trait(literal, can_fail_or_overflow))
            return narrow_context(rule, literals, vars);
    return context;
}
