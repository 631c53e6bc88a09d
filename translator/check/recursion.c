/* Sorts each cycle of tables into the kinds of recursion that have a meaning, or refuses it. */
#include "translator/check/check.h"
#include "translator/check/graph.h"

static const char use_rounds[] = "to repeat a step, use rounds, with a column 'int i:iter'";

static const Table *find_sum(const List *cycle)
{
    FOR_EACH (Table, table, cycle)
        if (has_aggregate(table, FN_SUM))
            return table;
    return NULL;
}

static bool check_stratified(const Rule *rule)
{
    FOR_EACH (Literal, atom, rule->body)
        if (atom->kind == LITERAL_NEGATION && is_recursive_atom(rule, atom)) {
            error_at(atom->span,
                     "%s is negated in a cycle that derives it, so the program is not "
                     "stratified; %s",
                     atom->table->name, use_rounds);
            note_cycle(rule, atom);
            return false;
        }
    return true;
}

static bool check_head_kind(const Rule *rule, const Literal *atom, const Table *sum)
{
    const Table *table = rule->head->table;
    if (table->aggregate && table->aggregate->kind >= FN_COUNT &&
        !(table->has_thresholds && is_sum_or_count(table)))
        error_at(rule->head->span,
                 "$%s cannot be recursive, since it is neither a meet nor a "
                 "linear $sum; %s",
                 table->aggregate->name, use_rounds);
    else if (table->multiset)
        error_at(rule->head->span,
                 "the multiset %s cannot be recursive; to count derivations, use "
                 "$sum",
                 table->name);
    else if (sum && !has_aggregate(table, FN_SUM))
        error_at(rule->head->span,
                 "%s is in a cycle with the $sum of %s, so it must be a $sum "
                 "too; %s",
                 table->name, sum->name, use_rounds);
    else
        return true;
    note_cycle(rule, atom);
    return false;
}

/* ---- Thresholds ---- */

static bool passes_value_on(const Rule *rule)
{
    const Table *table = rule->head->table;
    FOR_EACH (Expr, arg, rule->head->args)
        if (!(is_meet(table->aggregate) && arg_index >= table->aggregate_column) &&
            is_changing(rule, arg))
            return true;
    return false;
}

static bool compares_value(const Rule *rule)
{
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_COMPARISON && !is_binding(literal) &&
            (is_changing(rule, literal->left) || is_changing(rule, literal->right)))
            return true;
    return false;
}

/* Whether the cycle's sums are only looked at, as in `Gone[v] :- Lost[v](n), n > 3`. If one becomes
 * a term of another, the cycle must be linear. */
static bool has_thresholds(const List *cycle)
{
    bool has_total = false, is_more_than_sums = false;
    FOR_EACH (Table, table, cycle) {
        has_total |= is_sum_or_count(table);
        is_more_than_sums |= !has_aggregate(table, FN_SUM);
    }
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules) {
            if (!has_total || (list_size(rule->body) && passes_value_on(rule)))
                return false;
            is_more_than_sums |= compares_value(rule);
        }
    return is_more_than_sums;
}

bool may_repeat_matches(const Rule *rule)
{
    const List *atoms = recursive_atoms(rule);
    return list_size(atoms) > 1 ||
           (list_size(atoms) && ((Literal *)list_at(atoms, 0))->table->aggregate);
}

/* Such matches are told apart by their values, which equal rows of a multiset share. */
static void check_matches_differ(const Rule *rule)
{
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_ATOM ? literal->table->multiset
                                          : literal->kind == LITERAL_GENERATOR &&
                                                (literal->right->function->kind == FN_READ ||
                                                 literal->right->function->kind == FN_SPLIT_ITER))
            error_at(literal->span, "a recursive $sum cannot count the equal rows of this; give "
                                    "the rest of the body a table of its own");
    if (list_size(rule->vars) > MAX_ARITY)
        error_at(rule->span, "more than the limit of %d variables in a rule of a recursive $sum",
                 MAX_ARITY);
}

static void check_cycle(const List *cycle)
{
    bool thresholds = has_thresholds(cycle);
    const Table *sum = thresholds ? NULL : find_sum(cycle);
    FOR_EACH (Table, table, cycle)
        table->has_thresholds = thresholds;
    Growth growth = GROWTH_SELECTS;
    bool all_add = true;
    int errors = error_count();
    FOR_EACH (Table, table, cycle)
        FOR_EACH (Rule, rule, table->rules) {
            const List *atoms = list_size(rule->body) ? recursive_atoms(rule) : rule->body;
            if (!list_size(atoms) || error_count() > errors || !check_stratified(rule) ||
                !check_head_kind(rule, list_at(atoms, 0), sum))
                continue;
            Verdict verdict = sum ? check_linear(rule) : check_monotone(rule);
            if (thresholds && has_aggregate(table, FN_SUM) && may_repeat_matches(rule))
                check_matches_differ(rule);
            growth = verdict.selects ? growth : GROWTH_COMPUTES;
            all_add &= verdict.adds;
            if (error_count() == errors)
                warn_if_endless(cycle, rule);
        }
    FOR_EACH (Table, table, cycle)
        if (table->aggregate)
            table->growth = growth == GROWTH_COMPUTES && all_add ? GROWTH_ADDS : growth;
}

void check_recursion(Program *program)
{
    const List *cycles = number_components(program->tables);
    FOR_EACH (List, cycle, cycles)
        if (((Table *)list_at(cycle, 0))->recursive)
            check_cycle(cycle);
}
