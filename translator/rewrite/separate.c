/* A side of a rule is a group of atoms that shares no variable with the other atoms. Left in the
 * rule, it would be joined anew for each of their matches. Separating stores it once. If an
 * equality computes a value from it, that value becomes its key:
 *
 *     Same(a, b) :- A(a), B(b), a mod 10 == b mod 10.
 *
 *     Same_side[key](b) :- B(b), key = b mod 10.
 *     Same(a, b) :- A(a), Same_side[key](b), key = a mod 10. */
#include "translator/rewrite/parts.h"
#include "translator/rewrite/solve.h"

typedef struct {
    Part part;
    bool *known;  /* its atoms' variables, and the constants */
    bool *others; /* likewise of the other atoms */
    bool has_constant;
} Side;

static bool shares_var(const Literal *atom, const bool *flags, const bool *constants)
{
    return (columns_with(atom, flags) & ~columns_with(atom, constants)) != 0;
}

/* With `alone`, the side is just `first`, whatever it shares. */
static Side side_of(Rule *rule, const Literal *first, bool alone)
{
    const bool *constants = constant_vars(rule);
    const List *literals = varying_literals(rule);
    Side side = {{rule, list_new(), list_new(), list_new(),
                  arena_printf("%s_side", rule->head->table->name),
                  .keeps_repeats = !ignores_repeats(rule)},
                 constant_vars(rule),
                 constant_vars(rule),
                 false};
    flag_vars(side.known, first);
    for (int i = count_kind(literals, LITERAL_ATOM); !alone && i > 1; i--)
        FOR_EACH (Literal, atom, literals)
            if (atom->kind == LITERAL_ATOM && shares_var(atom, side.known, constants))
                flag_vars(side.known, atom);
    FOR_EACH (Literal, literal, literals) {
        bool is_own =
            literal->kind == LITERAL_ATOM
                ? literal == first || (!alone && shares_var(literal, side.known, constants))
                : is_decided(literal, side.known) && !is_decided(literal, constants) &&
                      literal_risk(literal) == RISK_NONE;
        list_add(is_own ? side.part.literals : side.part.rest, literal);
        if (literal->kind == LITERAL_ATOM && is_own)
            side.has_constant |= columns_with(literal, constants) != 0;
        else if (literal->kind == LITERAL_ATOM)
            flag_vars(side.others, literal);
    }
    return side;
}

/* Those that a recursive atom has come first, so that the two meet at one vertex. */
static void find_shared(Side *side)
{
    Part *part = &side->part;
    const bool *constants = constant_vars(part->rule);
    List *needed = list_new();
    FOR_EACH (Literal, literal, part->rest)
        if (is_atom(literal) && !is_steady(part->rule, literal))
            collect_literal_vars(literal, needed);
    FOR_EACH (Literal, literal, part->rest)
        collect_literal_vars(literal, needed);
    collect_literal_vars(part->rule->head, needed);
    FOR_EACH (Var, var, needed)
        if (any_atom_has(part->literals, var) && !constants[var->index])
            list_add(part->shared, var);
}

/* ---- Sides that an equality joins ---- */

typedef struct {
    Literal *equality;
    Expr *own, *other; /* its two values, computed from the side and from the other atoms */
} Link;

static bool is_constant(const Rule *rule, const Expr *expr)
{
    return is_known(expr, constant_vars(rule));
}

static Link find_link(const Side *side)
{
    const Rule *rule = side->part.rule;
    FOR_EACH (Literal, literal, side->part.rest)
        for (int i = 0; is_equality(literal) && i < 2; i++) {
            Expr *own = expanded(rule, i ? literal->left : literal->right, side->known, literal);
            Expr *other = expanded(rule, i ? literal->right : literal->left, side->others, literal);
            if (own && other && !is_constant(rule, own) && !is_constant(rule, other))
                return (Link){literal, own, other};
        }
    return (Link){0};
}

/* Whether the planner can find a variable of `to` from those in `known`, and look its atom up. */
static bool leads_to(const Rule *rule, const Link *link, const bool *known, const Expr *from,
                     const Expr *to)
{
    const List *vars = expr_vars(to);
    FOR_EACH (Var, var, vars)
        if (!known[var->index] && solved_for(rule, link->equality, var, known))
            return true;
    return to->var && expr_risk(from) == RISK_NONE;
}

static bool is_written_first(const Side *side)
{
    FOR_EACH (Literal, literal, side->part.rule->body)
        if (literal->kind == LITERAL_ATOM)
            return list_has(side->part.literals, literal);
    return false;
}

static bool needs_key(const Side *side, const Link *link)
{
    const Rule *rule = side->part.rule;
    bool is_free_to_start = !list_size(recursive_atoms(rule));
    if (link->own->var || is_floating(link->own->type) || is_floating(link->other->type) ||
        list_size(side->part.shared) >= MAX_ARITY ||
        leads_to(rule, link, side->others, link->other, link->own))
        return false;
    return !is_free_to_start || !(leads_to(rule, link, side->known, link->own, link->other) ||
                                  (link->other->var && is_written_first(side)));
}

/* As written, the link is computed for each match of one side if the other has any, unless
 * something else filters the pairs. Returns the other side, or NULL if so. */
static List *other_side(const Side *side, const Link *link)
{
    const Rule *rule = side->part.rule;
    List *literals = list_new();
    bool *known = constant_vars(rule);
    FOR_EACH (Literal, atom, rule->body)
        if (atom->kind == LITERAL_ATOM)
            flag_vars(known, atom);
    FOR_EACH (Literal, literal, side->part.rest) {
        if (literal == link->equality)
            continue;
        if (is_decided(literal, side->others) && literal_risk(literal) == RISK_NONE)
            list_add(literals, literal);
        else if (bindable(literal, known))
            flag_vars(known, literal);
        else
            return NULL;
    }
    return can_guard(rule, literals, list_new()) ? literals : NULL;
}

static bool store_by_key(Rewriter *rewriter, Side *side, const Link *link)
{
    Part *part = &side->part;
    Rule *rule = part->rule;
    bool may_fail = has_risky_link(rule) || !can_wrap(link->own) || !can_wrap(link->other);
    List *other = may_fail ? other_side(side, link) : NULL;
    if (may_fail && !other)
        return false;
    if (may_fail || expr_risk(link->own) == RISK_NONE)
        g_ptr_array_remove(part->rest, link->equality);
    if (may_fail) {
        part->guard = guard_from(rewriter, rule, other, list_new());
        g_ptr_array_insert(part->rest, 0, guard_from(rewriter, rule, part->literals, list_new()));
    }
    Var *key = rule_add_var(rule, "key", is_integer(link->own->type) ? TYPE_LONG : TYPE_STRING,
                            link->own->span);
    g_ptr_array_insert(part->shared, 0, key);
    list_add(part->literals,
             comparison_new(expr_of_var(key), OP_BIND, may_fail ? link->own : wrapping(link->own)));
    Literal *stored = store_part(rewriter, part);
    list_add(part->rest, stored);
    list_add(part->rest, comparison_new(expr_of_var(key), OP_BIND,
                                        may_fail ? link->other : wrapping(link->other)));
    g_ptr_array_extend(part->rest, constant_bindings(rule), NULL, NULL);
    remark(rewriter, rule->span, "%s is stored by %s, so that %s is a look-up.",
           stored->table->name, expr_text(link->own), literal_text(link->equality));
    rule->body = part->rest;
    settle_rule(rewriter, rule);
    return true;
}

/* ---- The pass ---- */

/* The largest side stays, for the rule to start from. */
static bool pays_unlinked(const Side *side)
{
    const Part *part = &side->part;
    double own = expected_rows(part->rule, part->literals);
    double others = expected_rows(part->rule, part->rest);
    return (side->has_constant || count_kind(part->literals, LITERAL_ATOM) > 1) &&
           list_size(part->shared) &&
           ((are_steady(part->rule, part->literals) && !are_steady(part->rule, part->rest)) ||
            (own <= others && others > FEW_ROWS));
}

/* In `Reach[y] :- Reach[x], Triple["knows"](x, y)` every row would go to one vertex. */
static bool is_hot_spot(const Rule *rule, const Literal *atom)
{
    return table_is_keyed(atom->table) && !is_single_valued(atom->table) &&
           constant_vars(rule)[var_at(atom, 0)->index] && !are_steady(rule, rule->body);
}

static bool separate(Rewriter *rewriter, Rule *rule, const Literal *atom)
{
    bool alone = is_hot_spot(rule, atom);
    Side side = side_of(rule, atom, alone);
    FOR_EACH (Literal, literal, side.part.literals)
        if (!is_steady(rule, literal) && (alone || is_recursive_atom(rule, literal)))
            return false;
    if (!count_kind(side.part.rest, LITERAL_ATOM))
        return false;
    find_shared(&side);
    Link link = alone ? (Link){0} : find_link(&side);
    if (link.equality)
        return needs_key(&side, &link) && store_by_key(rewriter, &side, &link);
    if (has_risky_link(rule) || list_size(side.part.shared) > MAX_ARITY || !pays_unlinked(&side))
        return false;
    detach_part(rewriter, &side.part);
    return true;
}

static bool separate_once(Rewriter *rewriter, Rule *rule)
{
    for (int i = list_size(rule->body) - 1; i >= 0; i--) {
        const Literal *atom = list_at(rule->body, i);
        if (atom->kind == LITERAL_ATOM && separate(rewriter, rule, atom))
            return true;
    }
    return false;
}

void separate_sides(Rewriter *rewriter)
{
    const List *written = list_copy(rewriter->program->tables);
    FOR_EACH (Table, table, written)
        FOR_EACH (Rule, rule, table->rules)
            while (count_kind(rule->body, LITERAL_ATOM) > 1 && is_in_turn(rewriter, rule) &&
                   separate_once(rewriter, rule))
                continue;
}
