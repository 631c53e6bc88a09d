/* Literals that hold whenever the rest of their rule does. */
#include "translator/rewrite/rewriter.h"

static bool is_same_expr(const Expr *a, const Expr *b)
{
    if (a->var || b->var)
        return a->var == b->var;
    if (a->kind != b->kind || a->type != b->type || a->op != b->op || a->integer != b->integer ||
        a->real != b->real || g_strcmp0(a->text, b->text) || a->args->len != b->args->len)
        return false;
    FOR_EACH (Expr, arg, a->args)
        if (!is_same_expr(arg, arg_at(b, arg_index)))
            return false;
    return true;
}

/* `x < y` implies `x <= y`, `x != y` and `y > x`. */
static bool comparison_implies(const Literal *given, const Literal *wanted)
{
    Operator op = MAX(given->op, OP_EQUAL), weaker = MAX(wanted->op, OP_EQUAL);
    if (is_equality(given) && is_floating(given->left->type))
        return false; /* it may bind a NaN, which equals nothing */
    if (is_same_expr(given->left, wanted->right) && is_same_expr(given->right, wanted->left))
        op = turned(op);
    else if (!is_same_expr(given->left, wanted->left) || !is_same_expr(given->right, wanted->right))
        return false;
    bool is_strict = op == OP_LESS || op == OP_GREATER;
    return op == weaker || (is_strict && (weaker == OP_NOT_EQUAL || weaker == op + 1));
}

/* `Edge[v](u)` implies `Edge[v](_)`. A sum counts each row of the second, so there only an atom
 * that can match just one row may go. */
static bool atom_implies(const Rule *rule, const Literal *given, const Literal *wanted)
{
    const Table *table = wanted->table;
    const int *uses = count_uses(rule);
    if (given->table != table || given->lag != wanted->lag ||
        (table->multiset && !ignores_repeats(rule)))
        return false;
    FOR_EACH (Expr, arg, wanted->args)
        if (arg->var != var_at(given, arg_index) &&
            (uses[arg->var->index] > 1 || wanted->kind == LITERAL_NEGATION ||
             (arg_index < identifying_size(table) && !ignores_repeats(rule))))
            return false;
    return true;
}

bool definition_implies(const Literal *given, const Literal *wanted)
{
    const Table *table = wanted->table;
    if (table->aggregate || table->multiset || table->loop || table->recursive ||
        given->table->loop)
        return false;
    FOR_EACH (Rule, rule, table->rules) {
        const Literal *source = list_size(rule->body) == 1 ? list_at(rule->body, 0) : NULL;
        int matched = 0;
        if (!source || source->kind != LITERAL_ATOM || source->table != given->table)
            continue;
        FOR_EACH (Expr, arg, rule->head->args)
            FOR_EACH (Expr, from, source->args)
                matched += arg->var == from->var &&
                           is_stored_alike(arg->type, column_at(table, arg_index)->type) &&
                           var_at(given, from_index) == var_at(wanted, arg_index);
        if (matched == list_size(wanted->args))
            return true;
    }
    return false;
}

/* In `C[v]($min(c)) :- C[u](c), Edge[u](v), u != v` the filter only keeps out matches that would
 * derive a row that is there already. */
static bool only_stops_echoes(const Rule *rule, const Literal *filter, const Literal *atom)
{
    const Var *a = filter->left->var, *b = filter->right->var;
    if (filter->op != OP_NOT_EQUAL || !a || !b || !is_stored_alike(a->type, b->type) ||
        atom->table != rule->head->table || atom->lag || !is_idempotent(atom->table) ||
        has_risk(rule))
        return false;
    FOR_EACH (Expr, arg, rule->head->args) {
        const Var *read = var_at(atom, arg_index);
        if (arg->var != read && !(arg->var == a && read == b) && !(arg->var == b && read == a))
            return false;
    }
    return true;
}

static bool implies(const Rule *rule, const Literal *given, const Literal *wanted)
{
    if (wanted->kind == LITERAL_COMPARISON && given->kind == LITERAL_ATOM)
        return only_stops_echoes(rule, wanted, given);
    if (given->kind != wanted->kind || given->kind == LITERAL_GENERATOR)
        return false;
    if (given->kind == LITERAL_COMPARISON)
        return literal_risk(wanted) == RISK_NONE && comparison_implies(given, wanted);
    if (given->table == wanted->table)
        return atom_implies(rule, given, wanted);
    return given->kind == LITERAL_ATOM && definition_implies(given, wanted);
}

/* `x = x` and `x <= x`. Neither holds of a NaN. */
static bool is_trivial(const Literal *literal)
{
    return literal->kind == LITERAL_COMPARISON && literal->left->var &&
           literal->left->var == literal->right->var && !is_floating(literal->left->type) &&
           (is_equality(literal) || literal->op == OP_LESS_EQUAL ||
            literal->op == OP_GREATER_EQUAL);
}

List *drop_implied(Rule *rule)
{
    List *dropped = list_new();
    for (int i = list_size(rule->body) - 1; i >= 0; i--) {
        const Literal *wanted = list_at(rule->body, i);
        bool is_implied = is_trivial(wanted);
        FOR_EACH (Literal, given, rule->body)
            is_implied = is_implied || (given != wanted && implies(rule, given, wanted));
        if (is_implied)
            list_add(dropped, g_ptr_array_remove_index(rule->body, (guint)i));
    }
    return dropped;
}
