/* While a meet is evaluated its values only improve: under $min they fall. Rules act on values that
 * are not final, which is sound only if whatever a worse value derives, a better one derives too,
 * or betters. This follows each value's direction through the rule's expressions.
 *
 * A $sum of terms that are not negative rises as a $max does, and so does a $count. */
#include "translator/check/check.h"
#include "translator/check/graph.h"

typedef enum {
    STEADY,
    FALLS,
    RISES,
    MEETS,   /* the unchanged value of a meet that is not an order on numbers */
    UNKNOWN, /* changes, in a direction that depends on the data */
    WITNESS, /* changes, in no direction at all */
} Direction;

typedef struct {
    Direction direction;
    const Literal *source; /* a recursive atom that it depends on */
    bool selected;         /* is one of the values read, or steady */
    uint64_t terms;        /* the atoms, by position, whose values it adds up; 0 if it is no sum */
} Trend;

typedef struct {
    const Rule *rule;
    Trend *of_var;
    bool *traced;
} Analysis;

static const Trend steady = {.selected = true};

static Trend trend_of(const Analysis *analysis, const Expr *expr);

static Direction direction_of_meet(const Function *meet)
{
    return meet->kind == FN_MIN ? FALLS : meet->kind == FN_MAX || !is_meet(meet) ? RISES : MEETS;
}

static Trend flipped(Trend trend)
{
    if (trend.direction == FALLS || trend.direction == RISES)
        trend.direction = trend.direction == FALLS ? RISES : FALLS;
    return trend;
}

/* The trend of a function that rises with both arguments. */
static Trend combined(Trend a, Trend b)
{
    Trend result = a.direction >= b.direction ? a : b;
    bool opposed = a.direction && b.direction && a.direction != b.direction;
    if (result.direction != WITNESS && (opposed || result.direction == MEETS))
        result.direction = UNKNOWN;
    result.selected = a.selected && b.selected;
    result.terms = (a.terms || !a.direction) && (b.terms || !b.direction) ? a.terms | b.terms : 0;
    return result;
}

static Trend computed(Trend trend, bool keeps_order)
{
    if (trend.direction == STEADY)
        return steady;
    if (trend.direction != WITNESS && (!keeps_order || trend.direction == MEETS))
        trend.direction = UNKNOWN;
    return (Trend){trend.direction, trend.source, false, 0};
}

static Trend summed(Trend a, Trend b)
{
    Trend sum = combined(a, b);
    sum.selected = sum.direction == STEADY;
    return sum;
}

/* Only a literal's sign is known: -D can change a constant's. */
static Trend scaled(Trend trend, const Expr *factor)
{
    bool negative = factor->kind == EXPR_INTEGER ? factor->integer < 0 : factor->real < 0;
    return computed(negative ? flipped(trend) : trend, is_plain_value(factor));
}

static Trend trend_of_binary(const Analysis *analysis, const Expr *expr)
{
    const Expr *left = arg_at(expr, 0), *right = arg_at(expr, 1);
    Trend a = trend_of(analysis, left), b = trend_of(analysis, right);
    if (expr->op <= OP_SUBTRACT && expr->type != TYPE_STRING)
        return summed(a, expr->op == OP_ADD ? b : flipped(b));
    if ((expr->op == OP_MULTIPLY || expr->op == OP_DIVIDE) && b.direction == STEADY)
        return scaled(a, right);
    if (expr->op == OP_MULTIPLY && a.direction == STEADY)
        return scaled(b, left);
    return computed(combined(a, b), false);
}

static bool is_bit_set(Trend trend)
{
    return trend.direction == MEETS && trend.source->table->aggregate->kind != FN_USER_MEET;
}

/* The trend of $and or $or, which keep the order of bit sets. */
static Trend masked(Trend a, Trend b)
{
    Trend set = a.direction ? a : b, other = a.direction ? b : a;
    if (is_bit_set(set) &&
        (!other.direction ||
         (is_bit_set(other) && other.source->table->aggregate == set.source->table->aggregate)))
        return (Trend){MEETS, set.source, false, 0};
    return computed(combined(a, b), false);
}

/* Under a steady condition, a match takes the same side whatever the values read. So it is enough
 * that each side is monotone, and a $fail, which has no value, does not count. */
static Trend trend_of_choice(const Analysis *analysis, const Expr *call)
{
    Trend condition = trend_of(analysis, arg_at(call, 0));
    Trend a = trend_of(analysis, arg_at(call, 1)), b = trend_of(analysis, arg_at(call, 2));
    Trend either = !a.direction ? b : !b.direction ? a : combined(a, b);
    if (condition.direction)
        return computed(combined(condition, either), false);
    if (a.terms != b.terms && !is_call_of(arg_at(call, 1), FN_FAIL) &&
        !is_call_of(arg_at(call, 2), FN_FAIL))
        either.terms = 0;
    return either;
}

static Trend trend_of_call(const Analysis *analysis, const Expr *call)
{
    if (call->function->kind == FN_IF)
        return trend_of_choice(analysis, call);
    if (call->function->kind == FN_FAIL)
        return steady;
    bool masks = call->function->kind == FN_AND || call->function->kind == FN_OR;
    Trend trend = steady;
    FOR_EACH (Expr, arg, call->args)
        trend = (masks ? masked : combined)(trend, trend_of(analysis, arg));
    if (masks)
        return trend;
    switch (call->function->kind) {
    case FN_LEAST:
    case FN_GREATEST:
        trend.terms = 0;
        return trend;
    case FN_CONVERT:
        return computed(trend, call->type != TYPE_STRING && arg_at(call, 0)->type != TYPE_STRING);
    case FN_SQRT:
    case FN_LOG:
    case FN_EXP:
    case FN_FLOOR:
    case FN_CEIL:
        return computed(trend, true);
    default:
        return computed(trend, false);
    }
}

static Trend trend_of_var(const Analysis *analysis, const Var *var)
{
    if (!analysis->traced[var->index]) {
        const Expr *value = var->binder ? equated_with(var->binder, var) : NULL;
        analysis->of_var[var->index] = value ? trend_of(analysis, value) : steady;
        analysis->traced[var->index] = true;
    }
    return analysis->of_var[var->index];
}

static Trend trend_of(const Analysis *analysis, const Expr *expr)
{
    switch (expr->kind) {
    case EXPR_VAR:
        return trend_of_var(analysis, expr->var);
    case EXPR_NEGATE:
        return summed(steady, flipped(trend_of(analysis, arg_at(expr, 0))));
    case EXPR_CAST:
        return computed(trend_of(analysis, arg_at(expr, 0)), true);
    case EXPR_BINARY:
        return trend_of_binary(analysis, expr);
    case EXPR_CONDITION:
        return computed(
            combined(trend_of(analysis, arg_at(expr, 0)), trend_of(analysis, arg_at(expr, 1))),
            false);
    case EXPR_CALL:
        return trend_of_call(analysis, expr);
    default:
        return steady;
    }
}

static void refuse(const Analysis *analysis, Trend trend, Span span, const char *fault)
{
    const Table *source = trend.source->table;
    error_at(span, "this rule is not monotone in the $%s of %s: %s", source->aggregate->name,
             source->name, fault);
    note_cycle(analysis->rule, trend.source);
}

static void doubt(const Analysis *analysis, Trend trend, Span span)
{
    const Table *source = trend.source->table, *head = analysis->rule->head->table;
    if (!source->monotone && !head->monotone)
        warning_at(span,
                   "cannot tell whether this is monotone in the $%s of %s; if a better value "
                   "never gives a worse result, declare %s with the option 'monotone'",
                   source->aggregate->name, source->name, source->name);
}

static void check_atom(const Analysis *analysis, const Literal *atom)
{
    FOR_EACH (Expr, arg, atom->args) {
        Trend trend = trend_of(analysis, arg);
        if (trend.direction && (trend.source != atom || !is_recursive_atom(analysis->rule, atom)))
            refuse(analysis, trend, arg->span,
                   is_meet(trend.source->table->aggregate)
                       ? "it joins on a value that may still improve"
                       : "it joins on a total that may still rise; ask whether it has reached a "
                         "threshold, as in 'n >= 3'");
    }
}

static void check_filter(const Analysis *analysis, const Literal *filter)
{
    Trend left = trend_of(analysis, filter->left), right = trend_of(analysis, filter->right);
    Trend gap = combined(left, flipped(right));
    Direction harmless = filter->op == OP_LESS || filter->op == OP_LESS_EQUAL ? FALLS : RISES;
    if (gap.direction == STEADY || (filter->op >= OP_LESS && gap.direction == harmless))
        return;
    if (gap.direction == UNKNOWN)
        doubt(analysis, gap, filter->span);
    else
        refuse(analysis, gap, filter->span,
               is_meet(gap.source->table->aggregate)
                   ? "a value can pass this test and a better one fail it"
                   : "a total can pass this test and a larger one fail it; ask whether it has "
                     "reached a threshold, as in 'n >= 3'");
}

static void check_literal(const Analysis *analysis, const Literal *literal)
{
    if (is_atom(literal)) {
        check_atom(analysis, literal);
    } else if (literal->kind == LITERAL_GENERATOR) {
        Trend trend = trend_of(analysis, literal->right);
        if (trend.direction)
            doubt(analysis, trend, literal->right->span);
    } else if (!is_binding(literal)) {
        check_filter(analysis, literal);
    }
}

static void check_head_value(const Analysis *analysis, const Expr *arg)
{
    const Function *meet = analysis->rule->head->table->aggregate;
    Trend trend = trend_of(analysis, arg);
    Direction wanted = direction_of_meet(meet);
    if (trend.direction && !is_meet(meet)) {
        refuse(analysis, trend, defining_span(arg),
               arena_printf("$%s would take each of its earlier values too", meet->name));
        return;
    }
    if (trend.direction == STEADY ||
        (trend.direction == wanted && (wanted != MEETS || trend.source->table->aggregate == meet)))
        return;
    if (trend.direction == WITNESS)
        refuse(analysis, trend, defining_span(arg), "a witness can change in any direction");
    else if (trend.direction == flipped((Trend){.direction = wanted}).direction && wanted != MEETS)
        refuse(analysis, trend, defining_span(arg),
               "the better the value read, the worse this result");
    else
        doubt(analysis, trend, defining_span(arg));
}

/* A witness taken from an unfinished row is safe if a better row always gives a better value. */
static void check_head(const Analysis *analysis, bool strictly_monotone)
{
    const Literal *head = analysis->rule->head;
    FOR_EACH (Expr, arg, head->args) {
        Trend trend = trend_of(analysis, arg);
        if (arg_index < group_size(head->table) && trend.direction)
            refuse(analysis, trend, arg->span,
                   arena_printf("it copies a value that may still improve into a plain column of "
                                "%s, which would keep every earlier value",
                                head->table->name));
        else if (head->table->aggregate && arg_index == head->table->aggregate_column)
            check_head_value(analysis, arg);
        else if (trend.direction && !strictly_monotone)
            doubt(analysis, trend, arg->span);
    }
}

/* Returns the positions of the atoms that read a changing value. */
static uint64_t seed_trends(const Analysis *analysis)
{
    uint64_t all = 0;
    FOR_EACH (Literal, atom, analysis->rule->body) {
        if (!is_recursive_atom(analysis->rule, atom) ||
            !(is_meet(atom->table->aggregate) || is_sum_or_count(atom->table)))
            continue;
        uint64_t term = UINT64_C(1) << atom_index;
        for (int column = atom->table->aggregate_column; column < list_size(atom->args); column++) {
            int index = var_at(atom, column)->index;
            analysis->traced[index] = true;
            analysis->of_var[index] =
                column == atom->table->aggregate_column
                    ? (Trend){direction_of_meet(atom->table->aggregate), atom, true, term}
                    : (Trend){WITNESS, atom, false, 0};
        }
        all |= term;
    }
    return all;
}

static Analysis analysis_of(const Rule *rule, uint64_t *all_terms)
{
    Analysis analysis = {rule, arena_alloc(rule->vars->len * sizeof(Trend)),
                         arena_alloc(rule->vars->len)};
    *all_terms = seed_trends(&analysis);
    return analysis;
}

bool is_changing(const Rule *rule, const Expr *expr)
{
    Analysis analysis = analysis_of(rule, &(uint64_t){0});
    return trend_of(&analysis, expr).direction != STEADY;
}

Verdict check_monotone(const Rule *rule)
{
    const Table *table = rule->head->table;
    uint64_t all_terms;
    Analysis analysis = analysis_of(rule, &all_terms);
    Verdict verdict = {true, true};
    if (table->aggregate) {
        Trend value = trend_of(&analysis, list_at(rule->head->args, table->aggregate_column));
        verdict = (Verdict){value.selected, value.terms == all_terms};
    }
    FOR_EACH (Literal, literal, rule->body)
        check_literal(&analysis, literal);
    check_head(&analysis, verdict.adds);
    return verdict;
}
