/* Replaces each aggregate in a body by an atom of the table that aggregate_table.c makes for it:
 *
 *     Load[v](n) :- Node[v], n = $sum(w : Edge[v](_, w)).
 *
 *     Load[v](n) :- Node[v], Load_sum[v_2](n), v == v_2.
 *
 * The group has variables of its own, so that its columns have no say in the types of the user's.
 * If the table cannot have rows for empty groups, the rule gets a twin for them:
 *
 *     Load[v](n) :- Node[v], !Load_sum[v](_), n = 0. */
#include "translator/check/aggregate_table.h"
#include "translator/check/context.h"
#include "translator/check/expansion.h"
#include "translator/check/round_guess.h"
#include "translator/syntax/make.h"

enum { MOST_TWINS = 255 }; /* of one rule of the user's: each aggregate may double its copies */

typedef struct {
    Program *program;
    GHashTable *round_columns;
    int errors; /* before this rule of the user's */
    int twins;
} Expander;

static bool has_failed(const Expander *expander)
{
    return error_count() > expander->errors;
}

static void expand_rule(Expander *expander, Rule *rule);

/* ---- Taking the aggregates out of expressions. The rule as written is left as it is. ---- */

static Expr *hoisted(Rule *rule, const Expr *expr, bool is_lazy, List *aggregates)
{
    if (!expr)
        return NULL;
    if (expr->inner) {
        const Expr *call = list_at(expr->inner->head->args, 0);
        Var *result = rule_add_var(rule, call->function->name, TYPE_UNKNOWN, expr->span);
        if (is_lazy)
            error_at(expr->span, "an aggregate is computed whichever side an $if chooses, so it "
                                 "cannot stand in one; bind it to a variable first");
        list_add(aggregates, NEW(BodyAggregate, .inner = expr->inner, .result = result));
        return expr_of_var(result);
    }
    Expr *copy = arena_copy(expr, sizeof *expr);
    copy->args = list_new();
    FOR_EACH (Expr, arg, expr->args)
        list_add(
            copy->args,
            hoisted(rule, arg, is_lazy || (is_call_of(expr, FN_IF) && arg_index > 0), aggregates));
    return copy;
}

static Literal *hoisted_literal(Rule *rule, const Literal *literal, List *aggregates)
{
    Literal *copy = arena_copy(literal, sizeof *literal);
    copy->args = list_new();
    FOR_EACH (Expr, arg, literal->args)
        list_add(copy->args, hoisted(rule, arg, false, aggregates));
    copy->left = hoisted(rule, literal->left, false, aggregates);
    copy->right = hoisted(rule, literal->right, false, aggregates);
    return copy;
}

static void find_shared(BodyAggregate *aggregate, const List *outer_vars)
{
    const List *inner_vars = vars_of_literals(all_literals(aggregate->inner));
    const Expr *call = list_at(aggregate->inner->head->args, 0), *value = arg_at(call, 0);
    aggregate->shared = list_new();
    FOR_EACH (Var, var, outer_vars)
        if (list_has(inner_vars, var))
            list_add(aggregate->shared, var);
    if (value->var && list_has(aggregate->shared, value->var) && !is_call_of(call, FN_SUM))
        warning_at(value->span,
                   "'%s' also occurs outside this aggregate, so it has only one value inside; "
                   "if that is not meant, give it another name here",
                   value->var->name);
}

/* In `n = $sum(...)`, the result can be `n` itself if nothing else gives it a value. */
static bool names_result(const Rule *rule, const Literal *literal)
{
    const Var *var = literal->op == OP_BIND && literal->right->inner ? literal->left->var : NULL;
    if (!var || var->wildcard ||
        list_has(vars_of_literals(all_literals(literal->right->inner)), var))
        return false;
    FOR_EACH (Literal, other, rule->body)
        if (other != literal &&
            (other->kind == LITERAL_COMPARISON
                 ? other->op == OP_BIND && (other->left->var == var || other->right->var == var)
                 : literal_has(other, var)))
            return false;
    return true;
}

static List *hoist_aggregates(Rule *rule)
{
    List *aggregates = list_new(), *body = list_new();
    const List *outer_vars = vars_of_literals(outer_literals(rule));
    FOR_EACH (Literal, literal, rule->body)
        if (names_result(rule, literal))
            list_add(aggregates, NEW(BodyAggregate, .inner = literal->right->inner,
                                     .result = literal->left->var));
        else
            list_add(body, hoisted_literal(rule, literal, aggregates));
    rule->body = body;
    rule->head = hoisted_literal(rule, rule->head, aggregates);
    FOR_EACH (BodyAggregate, aggregate, aggregates)
        find_shared(aggregate, outer_vars);
    return aggregates;
}

/* ---- Putting atoms in their places ---- */

static void read_result(Rule *rule, const BodyAggregate *aggregate)
{
    Literal *atom = atom_new(aggregate->table, list_new(), aggregate->inner->span);
    list_add(rule->body, atom);
    FOR_EACH (Expr, key, aggregate->key) {
        Var *own = rule_add_var(rule, column_at(aggregate->table, key_index)->name, TYPE_UNKNOWN,
                                atom->span);
        list_add(atom->args, expr_of_var(own));
        Literal *same = comparison_new(key, OP_EQUAL, expr_of_var(own));
        same->name = own->name; /* for an error in their types */
        list_add(rule->body, same);
    }
    list_add(atom->args, expr_of_var(aggregate->result));
}

/* The 0 must have the type of the table's results, which is not yet known. So it is a cast, and the
 * literal names the table until settle_body_aggregates() has given it that type. */
static Literal *zero_of(const BodyAggregate *aggregate)
{
    Literal *zero = comparison_new(expr_of_var(aggregate->result), OP_BIND,
                                   cast_new(integer_new(0, aggregate->inner->span), TYPE_LONG));
    zero->table = aggregate->table;
    return zero;
}

static Rule *add_twin(Expander *expander, Rule *rule, const BodyAggregate *aggregate)
{
    Rule *twin = add_expanded_rule(expander->program, rule, rule->head->table, rule->head->args,
                                   list_copy(rule->body));
    Literal *absent = atom_new(aggregate->table, list_new(), aggregate->inner->span);
    Var *any = rule_add_var(rule, "_", TYPE_UNKNOWN, absent->span);
    any->wildcard = true;
    absent->kind = LITERAL_NEGATION;
    absent->args = list_copy(aggregate->key);
    list_add(absent->args, expr_of_var(any));
    list_add(twin->body, absent);
    list_add(twin->body, zero_of(aggregate));
    return twin;
}

static BodyAggregate *next_to_make(const Rule *rule, const List *pending)
{
    const List *known = bound_by(rule->body);
    FOR_EACH (BodyAggregate, aggregate, pending)
        if (!aggregate->table && !first_unknown(aggregate->shared, known))
            return aggregate;
    return NULL;
}

static BodyAggregate *take_made(List *pending)
{
    FOR_EACH (BodyAggregate, aggregate, pending)
        if (aggregate->table)
            return g_ptr_array_remove_index(pending, (guint)aggregate_index);
    return NULL;
}

static void report_unbound(const Rule *rule, const BodyAggregate *aggregate)
{
    error_at(aggregate->inner->span,
             "'%s' occurs both inside and outside this aggregate, so the rest of the body "
             "must bind it, by a positive atom, '=' or a generator",
             first_unknown(aggregate->shared, bound_by(rule->body))->name);
}

/* An aggregate may use another's result, so they are made in the order of need. Twins come last,
 * and so share the tables of all aggregates that do not depend on them. */
static void replace_aggregates(Expander *expander, Rule *rule, List *pending)
{
    for (BodyAggregate *aggregate;
         !has_failed(expander) && (aggregate = next_to_make(rule, pending));) {
        if (!make_aggregate_table(expander->program, expander->round_columns, rule, aggregate))
            break;
        expand_rule(expander, aggregate->rule);
        if (!aggregate->lacks_zero && g_ptr_array_remove(pending, aggregate))
            read_result(rule, aggregate);
    }
    const BodyAggregate *made = take_made(pending);
    if (!has_failed(expander) && made && ++expander->twins > MOST_TWINS)
        error_at(made->inner->span,
                 "more than the limit of 8 sums and counts in the body of a recursive rule");
    if (!has_failed(expander) && !made && list_size(pending))
        report_unbound(rule, list_at(pending, 0));
    if (has_failed(expander)) {
        rule->broken = true;
    } else if (made) {
        List *copies = list_new();
        FOR_EACH (BodyAggregate, aggregate, pending)
            list_add(copies, arena_copy(aggregate, sizeof *aggregate));
        Rule *twin = add_twin(expander, rule, made);
        read_result(rule, made);
        replace_aggregates(expander, rule, pending);
        replace_aggregates(expander, twin, copies);
    } else {
        finish_rule(rule);
    }
}

static void expand_rule(Expander *expander, Rule *rule)
{
    remember_as_written(rule);
    replace_aggregates(expander, rule, hoist_aggregates(rule));
}

void expand_body_aggregates(Program *program)
{
    List *rules = list_new();
    FOR_EACH (Rule, rule, program->rules)
        if (has_body_aggregate(rule))
            list_add(rules, rule);
    if (error_count() || !list_size(rules)) {
        FOR_EACH (Rule, rule, rules)
            rule->broken = true;
        return;
    }
    g_autoptr(GHashTable) round_columns = guess_round_columns(program);
    FOR_EACH (Rule, rule, rules)
        expand_rule(&(Expander){program, round_columns, error_count(), 0}, rule);
}

bool settle_body_aggregates(Program *program)
{
    bool changed = false;
    FOR_EACH (Rule, rule, program->rules)
        FOR_EACH (Literal, zero, rule->body)
            if (!is_atom(zero) && zero->table) {
                Type type = column_at(zero->table, zero->table->aggregate_column)->type;
                changed |= zero->right->type != type;
                zero->right->type = type;
            }
    return changed || drop_spare_guards(program);
}
