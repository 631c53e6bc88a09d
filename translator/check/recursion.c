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

/* Adds the variables that `expr` is computed from. Returns whether that involves arithmetic. */
static bool trace_sources(const Expr *expr, List *sources)
{
    bool computes = expr->kind == EXPR_BINARY && expr->op <= OP_MULTIPLY;
    if (expr->kind == EXPR_BINARY && expr->op == OP_MOD)
        return false;
    if (expr->var && !list_has(sources, expr->var)) {
        const Expr *value = equated_with(expr->var->binder, expr->var);
        list_add(sources, expr->var);
        computes = value && trace_sources(value, sources);
    }
    FOR_EACH (Expr, arg, expr->args)
        computes |= trace_sources(arg, sources);
    return computes && !(expr->function && expr->function->kind >= FN_LEAST);
}

/* Whether one of `sources` comes from the cycle and nothing else in the body confines it. */
static bool is_unconfined(const Rule *rule, const List *sources)
{
    List *confined = list_new();
    bool from_cycle = false;
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_COMPARISON && literal->op >= OP_NOT_EQUAL)
            collect_literal_vars(literal, confined);
    FOR_EACH (Var, var, sources) {
        bool joined = false;
        FOR_EACH (Literal, atom, rule->body)
            joined |= atom->kind == LITERAL_ATOM && !is_recursive_atom(rule, atom) &&
                      list_has(literal_vars(atom), var);
        if (list_has(confined, var))
            return false;
        from_cycle |= !joined && is_recursive_atom(rule, var->binder);
    }
    return from_cycle;
}

static void warn_if_endless(const Rule *rule)
{
    const Table *table = rule->head->table;
    for (int column = 0; column < group_size(table); column++) {
        const Expr *arg = list_at(rule->head->args, column);
        List *sources = list_new();
        if (trace_sources(arg, sources) && is_unconfined(rule, sources))
            warning_at(arg->span,
                       "each step of this recursion computes a new value, so it never "
                       "ends on cyclic data; keep only the best with $min(%s) or $max, or bound it "
                       "with a comparison",
                       expr_text(arg));
    }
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
                warn_if_endless(rule);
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
