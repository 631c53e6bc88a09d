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
    if (table->aggregate && table->aggregate->kind >= FN_COUNT)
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

static void check_cycle(const List *cycle)
{
    const Table *sum = find_sum(cycle);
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
