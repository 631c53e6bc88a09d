/* Pooling runs many searches as one, where their reader does not care which of them found a row:
 *
 *     Reach[a](b) :- Edge[a](b); :- Reach[a](m), Edge[m](b).
 *     Served[b] :- Reach[a](b), Hub[a].
 *
 *     Reach_any[b] :- Hub[a], Edge[a](b); :- Reach_any[m], Edge[m](b).
 *     Served[b] :- Reach_any[b].
 *
 * With a $min, the pooled search gives the distance from the nearest start. */
#include "translator/rewrite/demand.h"
#include "translator/rewrite/terms.h"

static bool is_only_carried(const Table *table, int column)
{
    FOR_EACH (Rule, rule, table->rules) {
        const List *atoms = recursive_atoms(rule);
        if (list_size(atoms) > 1 ||
            (list_size(atoms) && count_uses(rule)[var_at(list_at(atoms, 0), column)->index] != 2))
            return false;
    }
    return true;
}

static bool is_plain_extreme(const Table *table)
{
    return (has_aggregate(table, FN_MIN) || has_aggregate(table, FN_MAX)) &&
           table->aggregate_column + 1 == list_size(table->columns);
}

/* Under a $min, `d < 30` holds for some search exactly if it holds for the best one. */
static bool favours_best(const Literal *test, const Var *value, const Table *table)
{
    if (test->kind != LITERAL_COMPARISON || (test->left->var != value && test->right->var != value))
        return false;
    Operator op = test->left->var == value ? test->op : turned(test->op);
    return has_aggregate(table, FN_MIN) ? op == OP_LESS || op == OP_LESS_EQUAL
                                        : op == OP_GREATER || op == OP_GREATER_EQUAL;
}

static bool needs_only_best(Use use)
{
    const Table *table = use.atom->table, *head = use.rule->head->table;
    const Var *value = var_at(use.atom, table->aggregate_column);
    int uses = count_uses(use.rule)[value->index] - 1;
    if (use.atom->kind == LITERAL_NEGATION)
        return !uses;
    FOR_EACH (Literal, test, use.rule->body)
        uses -= favours_best(test, value, table);
    if (head->aggregate == table->aggregate && is_plain_extreme(head)) {
        const List *terms = terms_of(use.rule).terms;
        FOR_EACH (Expr, term, terms)
            uses -= (term->kind == EXPR_CAST ? arg_at(term, 0) : term)->var == value;
    }
    return !uses;
}

/* The literals that choose the starts, or NULL if the rest of the rule needs any of their
 * variables. */
static List *choosing(Use use, const List *cycle, const Var *var)
{
    const bool *constants = constant_vars(use.rule);
    bool *own = flags_new(use.rule);
    List *joined = joined_with(use.rule, var, cycle, own);
    FOR_EACH (Var, other, use.rule->vars) {
        if (!own[other_index] || constants[other_index])
            continue;
        bool is_needed = literal_has(use.rule->head, other);
        FOR_EACH (Literal, literal, use.rule->body)
            is_needed |= literal_has(literal, other) && !list_has(joined, literal) &&
                         !(literal == use.atom && other == var);
        if (is_needed)
            return NULL;
    }
    if (!any_has(joined, var))
        return list_new();
    return any_atom_has(joined, var) && use.atom->kind == LITERAL_ATOM ? joined : NULL;
}

/* What choosing() gives, if the rule would do with the best row over all values of the column. */
static List *starts_if_ignored(const List *cycle, Use use, int column)
{
    const Table *table = use.atom->table, *reader = use.rule->head->table;
    const Var *var = var_at(use.atom, column);
    if (list_size(cycle) > 1 || reader == table || table->multiset || group_size(table) < 2 ||
        reader->loop || reader->iter_column >= 0 || has_risky_link(use.rule) ||
        list_size(use.rule->body) > MOST_REWRITTEN_LITERALS ||
        (use.atom->kind == LITERAL_ATOM && !ignores_repeats(use.rule)) ||
        (table->aggregate && !(is_plain_extreme(table) && needs_only_best(use))) ||
        is_floating(var->type) || constant_vars(use.rule)[var->index])
        return NULL;
    return choosing(use, cycle, var);
}

bool ignores_column(Use use, int column)
{
    List *cycle = list_new();
    list_add(cycle, use.atom->table);
    return starts_if_ignored(cycle, use, column) != NULL;
}

const Question *pooling_question(const List *cycle, Use use)
{
    const Table *table = use.atom->table;
    for (int column = 0; column < group_size(table); column++) {
        List *body = starts_if_ignored(cycle, use, column);
        if (body && flow_of(cycle, table, column).kind == FLOW_CARRIED &&
            is_only_carried(table, column))
            return NEW(Question, .column = column, .var = var_at(use.atom, column), .body = body);
    }
    return NULL;
}

void pool_column(Rewriter *rewriter, const List *cycle, Use use, const Question *question)
{
    const List *constants = constant_bindings(use.rule);
    const Site site = {use, NULL};
    if (list_size(question->body))
        guard_column(rewriter, cycle, &site, question);
    drop_column(rewriter, cycle, &site, question);
    FOR_EACH (Literal, literal, question->body)
        if (!list_has(constants, literal))
            g_ptr_array_remove(use.rule->body, literal);
    g_ptr_array_remove_index(use.atom->args, (guint)question->column);
    settle_rule(rewriter, use.rule);
}
