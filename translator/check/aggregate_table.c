/* An aggregate in a body becomes a table whose group is the variables that it shares with the rest
 * of the rule. A $sum or $count also gets a rule that adds 0, so that no group is missing:
 *
 *     Load[v](n) :- Node[v], n = $sum(w : Edge[v](_, w)).
 *
 *     Load_sum[v]($sum(w)) :- Edge[v](_, w).
 *     Load_sum[v]($sum(0)) :- Node[v]. */
#include "translator/check/aggregate_table.h"

#include "translator/check/check.h"
#include "translator/check/context.h"
#include "translator/check/expansion.h"
#include "translator/check/making.h"
#include "translator/syntax/make.h"

/* In `$count(u : Edge[v](u))`, no two matches have the same `u`, so no set of values is needed. */
static bool counts_matches(const Making *making)
{
    Var *counted = arg_at(making->call, 0)->var;
    if (!is_call_of(making->call, FN_COUNT) || !counted || has_body_aggregate(&making->inner) ||
        (making->is_recursive && !making->in_loop))
        return false;
    List *known = list_copy(making->group);
    list_add(known, counted);
    FOR_EACH (Var, var, making->inner.vars)
        if (var->is_last_round)
            list_add(known, var);
    FOR_EACH (Literal, literal, making->inner.body) {
        if (literal->kind == LITERAL_GENERATOR ||
            (literal->kind == LITERAL_ATOM && literal->table->multiset))
            return false;
        for (int i = literal->kind == LITERAL_ATOM ? row_key_size(making->program, literal->table)
                                                   : 0;
             i-- > 0;)
            if (first_unknown(expr_vars(list_at(literal->args, i)), known))
                return false;
    }
    return true;
}

static Expr *sum_of_ones(const Expr *count)
{
    Expr *sum = expr_new(EXPR_CALL, count->span);
    sum->function = builtin_function(FN_SUM);
    sum->text = sum->function->name;
    list_add(sum->args, integer_new(1, count->span));
    return sum;
}

/* A table cannot read a round later than its own, so `Wait[u](i + 1)` makes that its round. */
static Expr *latest_round(const Making *making, int level)
{
    Expr *round = expr_of_var(making->rounds[level]);
    const List *atoms = all_atoms(&making->inner);
    int64_t latest = 0;
    FOR_EACH (Literal, atom, atoms) {
        int64_t ahead = is_in_head_cycle(making, atom) ? rounds_ahead(making, atom, level) : 0;
        if (ahead > latest && ahead != G_MAXINT) {
            round = round_of(making->round_columns, atom, level).expr;
            latest = ahead;
        }
    }
    return round;
}

static List *key_of(const Making *making)
{
    List *key = list_new();
    FOR_EACH (Var, var, making->group)
        list_add(key, is_shared_round(making, var) ? latest_round(making, var != making->rounds[0])
                                                   : expr_of_var(var));
    return key;
}

static bool refuses_zero(const Literal *test, const Var *var)
{
    if (test->kind != LITERAL_COMPARISON || (test->left->var != var && test->right->var != var))
        return false;
    const Expr *other = test->left->var == var ? test->right : test->left;
    if (other->kind != EXPR_INTEGER)
        return false;
    int64_t left = other == test->left ? other->integer : 0,
            right = other == test->right ? other->integer : 0;
    bool holds[] = {[OP_BIND] = left == right,
                    [OP_EQUAL] = left == right,
                    [OP_NOT_EQUAL] = left != right,
                    [OP_LESS] =
                        left<right, [OP_LESS_EQUAL] = left <= right, [OP_GREATER] = left> right,
                    [OP_GREATER_EQUAL] = left >= right};
    return !holds[test->op];
}

/* Empty groups do not matter to a rule that goes on to test `n > 0`. */
static bool needs_zero(const Making *making, const Var *result)
{
    FOR_EACH (Literal, literal, making->outer->body) {
        const Expr *alias = equated_with(literal, result);
        FOR_EACH (Literal, test, making->outer->body)
            if (refuses_zero(test, result) ||
                (alias && alias->var && refuses_zero(test, alias->var)))
                return false;
    }
    return is_call_of(making->call, FN_SUM) || is_call_of(making->call, FN_COUNT);
}

/* Such a rule would draw a finished table into the outer rule's recursion, or mix up rounds. */
static bool can_add_zero(const Making *making)
{
    if (!list_size(making->group))
        return true;
    return !making->in_loop &&
           (making->is_recursive || !first_in_cycle(making, making->outer->body));
}

static void add_zero(const Making *making, Table *table)
{
    List *args = exprs_of_vars(making->group), *literals = outside_cycle(making);
    if (first_unknown(making->group, bound_by(literals)))
        literals = making->outer->body;
    list_add(args, integer_new(0, making->inner.span));
    finish_rule(add_expanded_rule(making->program, &making->inner, table, args,
                                  cheap_context(making->outer, literals, making->group)));
}

static void add_rules(Making *making, BodyAggregate *aggregate)
{
    Table *table = aggregate->table =
        add_group_table(making, making->group, making->call->function->name, "the results of");
    add_named_column(table, making->call->function->name, making->inner.span);
    if (making->is_recursive)
        table->component = making->head->component;
    if (making->in_loop && (making->is_recursive || (making->head->iter_column >= 0 &&
                                                     !first_in_cycle(making, making->outer->body) &&
                                                     shared_round(making, making->inner.body, 0))))
        mark_rounds(making, table, making->group);
    List *args = list_copy(aggregate->key = key_of(making));
    list_add(args, counts_matches(making) ? sum_of_ones(making->call) : making->call);
    aggregate->rule =
        add_expanded_rule(making->program, &making->inner, table, args, making->inner.body);
    if (!needs_zero(making, aggregate->result))
        return;
    aggregate->lacks_zero = !can_add_zero(making);
    if (!aggregate->lacks_zero)
        add_zero(making, table);
}

bool make_aggregate_table(Program *program, GHashTable *round_columns, Rule *outer,
                          BodyAggregate *aggregate)
{
    Making making = {program,
                     round_columns,
                     outer,
                     outer->head->table,
                     is_in_cycle_of_rounds(program, outer->head->table),
                     .inner = *aggregate->inner,
                     .call = list_at(aggregate->inner->head->args, 0),
                     .group = list_copy(aggregate->shared)};
    making.inner.body = list_copy(making.inner.body);
    making.inner.written = outer->written;
    if (!choose_group(&making))
        return false;
    bool is_needed = needs_groups(&making);
    Table *guard =
        is_needed || body_might_fail(&making) ? add_group_guard(&making, is_needed) : NULL;
    if (!check_group_is_bound(&making))
        return false;
    add_rules(&making, aggregate);
    if (!is_needed && !has_body_aggregate(&making.inner))
        aggregate->table->expansion->spare_guard = guard;
    return true;
}
