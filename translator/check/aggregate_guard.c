/* The table of an aggregate in a body has all the groups that its own body has. Where that will not
 * do, a *guard* holds the groups that the rest of the rule asks for, and starts that body:
 *
 *     Common[a](b, n) :- Edge[a](b), n = $sum(1 : Edge[a](c), Edge[b](c)).
 *
 *     Common_groups[a](b) :- Edge[a](b).
 *     Common_sum[a](b, $sum(1)) :- Common_groups[a](b), Edge[a](c), Edge[b](c).
 *
 * That is so if the body does not bind a shared variable, if no one atom of it has them all, or if
 * it can fail for a group that nothing asks for. */
#include "translator/check/aggregate_table.h"
#include "translator/check/check.h"
#include "translator/check/context.h"
#include "translator/check/expansion.h"
#include "translator/check/making.h"
#include "translator/check/risk.h"
#include "translator/syntax/make.h"

static bool is_up_to_round(const Making *making, const Literal *atom)
{
    Round inner = round_of(making->round_columns, atom, 1);
    return rounds_ahead(making, atom, 0) <= 0 &&
           (!inner.var || inner.var->wildcard || rounds_ahead(making, atom, 1) <= 0);
}

/* In a loop, the groups of each round may come from that round and earlier ones. The group then
 * needs the round, even if the aggregate does not mention it. */
static List *up_to_round(Making *making)
{
    List *literals = list_new();
    FOR_EACH (Literal, atom, making->outer->body)
        for (int level = 0;
             level < LEVELS && atom->kind == LITERAL_ATOM && is_in_head_cycle(making, atom);
             level++) {
            Round round = round_of(making->round_columns, atom, level);
            if (!making->rounds[level] && round.var && !round.var->wildcard && !round.offset)
                making->rounds[level] = round.var;
        }
    put_rounds_last(making);
    FOR_EACH (Literal, literal, making->outer->body)
        if (!is_in_head_cycle(making, literal) || is_up_to_round(making, literal))
            list_add(literals, literal);
    return literals;
}

static List *known_among(const List *vars, const List *literals)
{
    List *some = list_new(), *known = bound_by(literals);
    FOR_EACH (Var, var, vars)
        if (list_has(known, var))
            list_add(some, var);
    return some;
}

bool body_might_fail(const Making *making)
{
    const List *literals = all_literals(&making->inner);
    FOR_EACH (Literal, literal, literals)
        if (might_fail(literal))
            return true;
    return false;
}

bool needs_groups(const Making *making)
{
    List *vertices = list_copy(making->group);
    for (int level = 0; level < LEVELS; level++)
        g_ptr_array_remove(vertices, making->rounds[level]);
    return first_unknown(making->group, bound_by(making->inner.body)) ||
           (list_size(vertices) && !atom_with_all(making->inner.body, vertices));
}

Table *add_group_guard(Making *making, bool is_needed)
{
    List *literals = outside_cycle(making);
    if (making->in_loop &&
        (making->is_recursive || (is_needed && !atom_with_all(literals, making->group))))
        literals = up_to_round(making);
    const List *vars = known_among(making->group, literals);
    List *context = narrow_context(making->outer, literals, vars);
    if (!list_size(context))
        return NULL;
    Table *guard = add_group_table(making, vars, "groups", "the groups that are asked of");
    if (first_in_cycle(making, context)) {
        guard->component = making->head->component;
        making->is_recursive = true;
        mark_rounds(making, guard, vars);
    }
    finish_rule(
        add_expanded_rule(making->program, &making->inner, guard, exprs_of_vars(vars), context));
    g_ptr_array_insert(making->inner.body, 0, atom_new(guard, vars, making->inner.span));
    return guard;
}

bool check_group_is_bound(const Making *making)
{
    const Var *unbound = first_unknown(making->group, bound_by(making->inner.body));
    if (unbound)
        error_at(making->inner.span,
                 "this aggregate depends on '%s', which only the recursion binds; "
                 "an atom inside the aggregate must have it too, or one outside the cycle",
                 unbound->name);
    return !unbound;
}

static bool can_fail(const Rule *rule)
{
    const List *literals = outer_literals(rule);
    FOR_EACH (Literal, literal, literals) {
        FOR_EACH (Expr, arg, literal->args)
            if (expr_risk(arg) >= RISK_FAILURE)
                return true;
        if (literal_risk(literal) >= RISK_FAILURE)
            return true;
    }
    return false;
}

static void drop_guard(Program *program, Rule *rule, Table *guard)
{
    g_ptr_array_remove(program->tables, guard);
    g_ptr_array_remove(program->rules, list_at(guard->rules, 0));
    g_ptr_array_remove_index(rule->body, 0);
    finish_rule(rule);
    check_safety(rule);
}

/* `r / d` cannot fail if it turns out to divide doubles. */
bool drop_spare_guards(Program *program)
{
    const List *tables = list_copy(program->tables);
    FOR_EACH (Table, table, tables) {
        Table *guard = table->expansion ? table->expansion->spare_guard : NULL;
        if (guard && !can_fail(list_at(table->rules, 0))) {
            drop_guard(program, list_at(table->rules, 0), guard);
            table->expansion->spare_guard = NULL;
        }
    }
    return list_size(program->tables) < list_size(tables);
}
