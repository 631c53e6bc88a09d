/* Simplifying puts a rule into the one form that later passes and the planner expect. Variables
 * that are equated become one, and what is computed for nothing or is implied goes:
 *
 *     C[v]($min(c)) :- C[u](b), Edge[u](w), Edge[u](_), v = w, c = b.
 *     C[v]($min(c)) :- C[u](c), Edge[u](v). */
#include "translator/rewrite/rewriter.h"

static void replace_in(Expr *expr, const Var *old, Var *var)
{
    if (expr && expr->var == old)
        expr->var = var;
    for (int i = 0; expr && i < list_size(expr->args); i++)
        replace_in(arg_at(expr, i), old, var);
}

static void replace_var(const Rule *rule, const Var *old, Var *var)
{
    for (int i = 0; i <= list_size(rule->body); i++) {
        const Literal *literal = i ? list_at(rule->body, i - 1) : rule->head;
        replace_in(literal->left, old, var);
        replace_in(literal->right, old, var);
        FOR_EACH (Expr, arg, literal->args)
            replace_in(arg, old, var);
    }
}

static bool is_equated_elsewhere(const Rule *rule, const Var *var, const Literal *equality)
{
    FOR_EACH (Literal, literal, rule->body)
        if (literal != equality && equated_with(literal, var))
            return true;
    return false;
}

/* Whether anything but `equality` can give the variable a value. */
static bool has_other_source(const Rule *rule, const Var *var, const Literal *equality)
{
    return is_equated_elsewhere(rule, var, equality) || is_generated(var) ||
           is_in_positive_atom(rule, var);
}

/* A computed -0.0 equals 0.0, but `1.0 / x` tells them apart. */
static bool zeros_may_differ(const Rule *rule, const Var *a, const Var *b, const Literal *equality)
{
    return is_floating(a->type) && is_equated_elsewhere(rule, a, equality) &&
           has_other_source(rule, b, equality);
}

/* An atom's arguments must stay distinct, and only its generator may bind a generator's target. */
static bool can_unite(const Rule *rule, const Literal *equality)
{
    const Var *a = equality->left->var, *b = equality->right->var;
    if (!a || !b || a == b || !is_stored_alike(a->type, b->type) ||
        (is_generated(a) && has_other_source(rule, b, equality)) ||
        (is_generated(b) && has_other_source(rule, a, equality)) ||
        zeros_may_differ(rule, a, b, equality) || zeros_may_differ(rule, b, a, equality))
        return false;
    FOR_EACH (Literal, atom, rule->body)
        if (is_atom(atom) && literal_has(atom, a) && literal_has(atom, b))
            return false;
    return true;
}

/* The variable that has a source stays, so that it keeps its type. It takes the better name. */
static void unite(Rule *rule, const Literal *equality)
{
    Var *a = equality->left->var, *b = equality->right->var;
    bool keeps_a = is_generated(a) || (!is_generated(b) && has_other_source(rule, a, equality));
    Var *kept = keeps_a ? a : b, *gone = keeps_a ? b : a;
    if (kept->wildcard)
        kept->name = gone->name, kept->wildcard = gone->wildcard;
    if (is_in_positive_atom(rule, gone))
        kept->type = MAX(kept->type, gone->type);
    g_ptr_array_remove(rule->body, (void *)equality);
    replace_var(rule, gone, kept);
}

static bool is_shifted_column(const Rule *rule, const Expr *expr)
{
    return expr->kind == EXPR_BINARY && expr->op <= OP_SUBTRACT && is_integer(expr->type) &&
           arg_at(expr, 0)->var && is_in_positive_atom(rule, arg_at(expr, 0)->var) &&
           arg_at(expr, 1)->kind == EXPR_INTEGER;
}

/* `a + 1 == b + 1` is `a == b`. */
static void cancel_shift(Rule *rule, Literal *equality)
{
    const Expr *left = equality->left, *right = equality->right;
    if (!is_shifted_column(rule, left) || !is_shifted_column(rule, right) ||
        left->op != right->op || arg_at(left, 1)->integer != arg_at(right, 1)->integer)
        return;
    equality->left = arg_at(left, 0);
    equality->right = arg_at(right, 0);
    rule->rewritten = true;
}

static void unite_aliases(Rule *rule)
{
    for (int i = 0; i < list_size(rule->body); i++) {
        Literal *literal = list_at(rule->body, i);
        if (is_equality(literal))
            cancel_shift(rule, literal);
        if (is_equality(literal) && can_unite(rule, literal))
            unite(rule, literal), i--;
        else if (is_equality(literal))
            literal->op = OP_BIND; /* whatever bound its variables before may be gone */
    }
}

static bool binds_for_nothing(const Literal *literal, const int *uses)
{
    if (!is_equality(literal) || may_fail_on_purpose(literal->left) ||
        may_fail_on_purpose(literal->right))
        return false;
    return (literal->left->var && uses[literal->left->var->index] == 1) ||
           (literal->right->var && uses[literal->right->var->index] == 1);
}

void drop_unused_bindings(Rule *rule)
{
    for (int before = G_MAXINT; list_size(rule->body) < before;) {
        const int *uses = count_uses(rule);
        before = list_size(rule->body);
        for (int i = before - 1; i >= 0; i--)
            if (binds_for_nothing(list_at(rule->body, i), uses))
                g_ptr_array_remove_index(rule->body, (guint)i);
    }
}

/* As the checks would: a variable that a long column binds is a long, so that a table made for a
 * part of the rule can hold all of its values. */
static void widen_variables(const Rule *rule)
{
    FOR_EACH (Literal, atom, rule->body)
        for (int column = 0; atom->kind == LITERAL_ATOM && column < list_size(atom->args); column++)
            if (var_at(atom, column)->type == TYPE_INT &&
                column_at(atom->table, column)->type == TYPE_LONG)
                var_at(atom, column)->type = TYPE_LONG;
}

static void simplify(Rewriter *rewriter, Rule *rule)
{
    *rule = *rule_clone(rule);
    for (int before = G_MAXINT; list_size(rule->body) < before; unite_aliases(rule))
        before = list_size(rule->body);
    widen_variables(rule);
    drop_unused_bindings(rule);
    if (list_size(rule->body) <= MOST_REWRITTEN_LITERALS && !has_risky_link(rule)) {
        const List *dropped = drop_implied(rule);
        for (int i = 0; !rule->rewritten && i < list_size(dropped); i++)
            remark(rewriter, rule->span, "%s is dropped, since the rest of the rule implies it.",
                   literal_text(list_at(dropped, i)));
        rule->rewritten |= list_size(dropped) > 0;
        drop_unused_bindings(rule);
    }
    *rule = *rule_clone(rule);
    rule->text = rule->rewritten ? NULL : rule->text;
    name_variables(rewriter->program, rule);
}

void settle_rule(Rewriter *rewriter, Rule *rule)
{
    rule->rewritten = true;
    simplify(rewriter, rule);
}

void simplify_rules(Rewriter *rewriter)
{
    FOR_EACH (Table, table, rewriter->program->tables)
        FOR_EACH (Rule, rule, table->rules)
            if (list_size(rule->body))
                simplify(rewriter, rule);
}
