#include "translator/rewrite/body.h"

#include "translator/check/check.h"
#include "translator/check/graph.h"

enum { MOST_EXPANDED_NODES = 120 };

bool *flags_new(const Rule *rule)
{
    return arena_alloc(rule->vars->len);
}

static void flag_expr(bool *flags, const Expr *expr)
{
    if (expr && expr->var)
        flags[expr->var->index] = true;
    for (int i = 0; expr && i < list_size(expr->args); i++)
        flag_expr(flags, arg_at(expr, i));
}

void flag_vars(bool *flags, const Literal *literal)
{
    FOR_EACH (Expr, arg, literal->args)
        flag_expr(flags, arg);
    flag_expr(flags, literal->left);
    flag_expr(flags, literal->right);
}

bool is_known(const Expr *expr, const bool *known)
{
    FOR_EACH (Expr, arg, expr->args)
        if (!is_known(arg, known))
            return false;
    return !expr->var || known[expr->var->index];
}

bool is_decided(const Literal *literal, const bool *known)
{
    if (!is_atom(literal))
        return literal->kind == LITERAL_COMPARISON && is_known(literal->left, known) &&
               is_known(literal->right, known);
    FOR_EACH (Expr, arg, literal->args)
        if (!is_known(arg, known) && !(arg->var->wildcard && literal->kind == LITERAL_NEGATION))
            return false;
    return true;
}

static void count_in(const Expr *expr, int *uses)
{
    if (expr && expr->var)
        uses[expr->var->index]++;
    for (int i = 0; expr && i < list_size(expr->args); i++)
        count_in(arg_at(expr, i), uses);
}

int *count_uses(const Rule *rule)
{
    int *uses = arena_alloc(rule->vars->len * sizeof *uses);
    for (int i = 0; i <= list_size(rule->body); i++) {
        const Literal *literal = i ? list_at(rule->body, i - 1) : rule->head;
        count_in(literal->left, uses);
        count_in(literal->right, uses);
        FOR_EACH (Expr, arg, literal->args)
            count_in(arg, uses);
    }
    return uses;
}

bool is_generated(const Var *var)
{
    return var->binder && var->binder->kind == LITERAL_GENERATOR;
}

bool any_has(const List *literals, const Var *var)
{
    FOR_EACH (Literal, literal, literals)
        if (literal_has(literal, var))
            return true;
    return false;
}

int count_kind(const List *literals, LiteralKind kind)
{
    int count = 0;
    FOR_EACH (Literal, literal, literals)
        count += literal->kind == kind;
    return count;
}

static bool can_take(const Expr *target, const Expr *value, const bool *known)
{
    return target->var && !known[target->var->index] && is_known(value, known) &&
           can_bind(target->var->type, value) && !is_generated(target->var);
}

Var *bindable(const Literal *literal, const bool *known)
{
    if (!is_equality(literal))
        return NULL;
    if (can_take(literal->left, literal->right, known))
        return literal->left->var;
    return can_take(literal->right, literal->left, known) ? literal->right->var : NULL;
}

typedef struct {
    const Rule *rule;
    const bool *known;
    const Literal *open[MOST_EXPANDED_NODES + 2]; /* the equalities that are being put in */
    int depth, nodes;
} Expansion;

static Expr *expand(Expansion *expansion, Expr *expr);

static Expr *expand_var(Expansion *expansion, const Var *var)
{
    FOR_EACH (Literal, literal, expansion->rule->body) {
        Expr *value = equated_with(literal, var);
        for (int i = 0; value && i < expansion->depth; i++)
            value = expansion->open[i] == literal ? NULL : value;
        if (!value || !is_stored_alike(value->type, var->type))
            continue;
        expansion->open[expansion->depth++] = literal;
        value = expand(expansion, value);
        expansion->depth--;
        if (value)
            return value;
    }
    return NULL;
}

static Expr *expand(Expansion *expansion, Expr *expr)
{
    if (++expansion->nodes > MOST_EXPANDED_NODES)
        return NULL;
    if (!list_size(expr->args))
        return is_known(expr, expansion->known) ? expr : expand_var(expansion, expr->var);
    Expr *args[MOST_EXPANDED_NODES];
    FOR_EACH (Expr, arg, expr->args) {
        Expr *value = expand(expansion, arg);
        if (!value)
            return NULL;
        args[arg_index] = value;
    }
    Expr *copy = arena_copy(expr, sizeof *expr);
    copy->args = list_new();
    for (int i = 0; i < list_size(expr->args); i++)
        list_add(copy->args, args[i]);
    return copy;
}

Expr *expanded(const Rule *rule, Expr *expr, const bool *known, const Literal *except)
{
    return expand(&(Expansion){rule, known, {except}, 1, 0}, expr);
}

static List *find_constants(const Rule *rule, bool *constants)
{
    List *bindings = list_new();
    for (int before = -1; before < list_size(bindings);) {
        before = list_size(bindings);
        FOR_EACH (Literal, literal, rule->body)
            if (bindable(literal, constants) && literal_risk(literal) == RISK_NONE) {
                flag_vars(constants, literal);
                list_add(bindings, literal);
            }
    }
    return bindings;
}

bool *constant_vars(const Rule *rule)
{
    bool *constants = flags_new(rule);
    find_constants(rule, constants);
    return constants;
}

List *constant_bindings(const Rule *rule)
{
    return find_constants(rule, flags_new(rule));
}

static bool generates_any(const Literal *literal, const bool *vars)
{
    for (int i = 0; literal->kind == LITERAL_GENERATOR && i < list_size(literal->args); i++)
        if (vars[var_at(literal, i)->index])
            return true;
    return false;
}

/* The variables of atoms, and all that they may be computed from. */
static bool *linked_vars(const Rule *rule)
{
    bool *linked = flags_new(rule), *taken = arena_alloc(rule->body->len);
    for (bool changed = true; changed;) {
        changed = false;
        FOR_EACH (Literal, literal, rule->body) {
            bool links = literal->kind == LITERAL_ATOM || generates_any(literal, linked);
            if (is_equality(literal))
                links = (literal->left->var && is_known(literal->left, linked)) ||
                        (literal->right->var && is_known(literal->right, linked));
            if (links && !taken[literal_index]) {
                changed = taken[literal_index] = true;
                flag_vars(linked, literal);
            }
        }
    }
    return linked;
}

/* Whether `expr`, a part of `literal`, follows from the matched variables with no risk, or with
 * none but an overflow if it `may_wrap`. */
static bool is_safe_from(const Rule *rule, const Literal *literal, Expr *expr, const bool *matched,
                         bool may_wrap)
{
    const Expr *value = expanded(rule, expr, matched, literal);
    return value && (may_wrap ? can_wrap(value) : expr_risk(value) == RISK_NONE);
}

/* Whether atoms can be looked up by values that have wrapped round. That is so in
 * `h = x + 1, g = 2 * h, B(g)`, but `g = h / 2` needs the exact h. */
static bool links_can_wrap(const Rule *rule, const bool *linked)
{
    bool *matched = flags_new(rule);
    FOR_EACH (Var, var, rule->vars)
        matched[var_index] = is_generated(var) || is_in_positive_atom(rule, var);
    FOR_EACH (Literal, literal, rule->body) {
        if (generates_any(literal, linked) &&
            !is_safe_from(rule, literal, literal->right, matched, false))
            return false;
        for (int side = 0; is_equality(literal) && side < 2; side++) {
            const Var *var = (side ? literal->left : literal->right)->var;
            if (var && matched[var->index] &&
                !is_safe_from(rule, literal, side ? literal->right : literal->left, matched,
                              is_integer(var->type)))
                return false;
        }
    }
    return true;
}

/* In `h = 10 / x, B(h)` the division is a link. In `B(x), d = 10 / x` it is none, nor in
 * `B(x), x mod k == 0`. */
bool has_risky_link(const Rule *rule)
{
    if (!has_risk(rule))
        return false;
    const bool *linked = linked_vars(rule);
    bool may_overflow = false;
    FOR_EACH (Literal, literal, rule->body) {
        if (literal_risk(literal) == RISK_NONE)
            continue;
        bool links = is_equality(literal) && (literal->left->var || literal->right->var) &&
                     is_decided(literal, linked);
        if (generates_any(literal, linked) ||
            (links && !(can_wrap(literal->left) && can_wrap(literal->right))))
            return true;
        may_overflow |= links;
    }
    return may_overflow && !links_can_wrap(rule, linked);
}

bool has_risk(const Rule *rule)
{
    FOR_EACH (Literal, literal, rule->body)
        if (literal_risk(literal) != RISK_NONE)
            return true;
    return false;
}

bool has_round(const Expr *expr)
{
    for (int i = 0; expr && i < list_size(expr->args); i++)
        if (has_round(arg_at(expr, i)))
            return true;
    return expr && expr->kind == EXPR_ROUND;
}

bool depends_on_round(const Rule *rule, const Literal *literal)
{
    if (!is_atom(literal))
        return has_round(literal->left) || has_round(literal->right);
    return rule->head->table->loop && renewing_loop(literal->table) == rule->head->table->loop;
}

bool is_steady(const Rule *rule, const Literal *literal)
{
    return !is_recursive_atom(rule, literal) && !depends_on_round(rule, literal);
}

bool are_steady(const Rule *rule, const List *literals)
{
    FOR_EACH (Literal, literal, literals)
        if (is_atom(literal) && !is_steady(rule, literal))
            return false;
    return true;
}

bool ignores_repeats(const Rule *rule)
{
    const Table *table = rule->head->table;
    if (has_aggregate(table, FN_COUNT))
        return rule->aggregate || table->declared_aggregate;
    return is_idempotent(table) && !has_aggregate(table, FN_AVG);
}

/* An ear is an atom whose joined variables are all in one other atom. */
static bool is_ear(const Literal *atom, const List *atoms, const bool *constants)
{
    List *joined = list_new();
    FOR_EACH (Expr, arg, atom->args)
        FOR_EACH (Literal, other, atoms)
            if (other != atom && !constants[arg->var->index] && literal_has(other, arg->var))
                collect_expr_vars(arg, joined);
    FOR_EACH (Literal, other, atoms) {
        int shared = 0;
        FOR_EACH (Var, var, joined)
            shared += literal_has(other, var);
        if (other != atom && shared == list_size(joined))
            return true;
    }
    return list_size(joined) == 0;
}

/* Graham's method: what is left once all ears have been taken off. */
List *cyclic_atoms(const Rule *rule)
{
    List *atoms = list_new();
    FOR_EACH (Literal, atom, rule->body)
        if (atom->kind == LITERAL_ATOM && list_size(atom->args) > 1)
            list_add(atoms, atom);
    if (list_size(atoms) < 3)
        return list_new();
    const bool *constants = constant_vars(rule);
    for (int i = 0; i < list_size(atoms); i++)
        if (is_ear(list_at(atoms, i), atoms, constants)) {
            g_ptr_array_remove_index(atoms, (guint)i);
            i = -1;
        }
    return atoms;
}

bool has_real_rule(const Table *table)
{
    FOR_EACH (Rule, rule, table->rules)
        if (!is_plain_fact(rule))
            return true;
    return false;
}

bool has_wide_join(const Table *table)
{
    FOR_EACH (Rule, rule, table->rules) {
        int wide = 0;
        FOR_EACH (Literal, atom, rule->body)
            wide += atom->kind == LITERAL_ATOM && !is_single_valued(atom->table);
        if (wide > 1)
            return true;
    }
    return false;
}

Operator turned(Operator op)
{
    return op >= OP_GREATER ? op - 2 : op >= OP_LESS ? op + 2 : op;
}
