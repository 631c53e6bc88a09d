/* Finds the tables whose rules give each pair in both directions, as these do:
 *
 *     Near[v](u) :- Edge[v](u), u != v; :- Edge[u](v), u != v.
 *
 * The planner reads such a table from either end, where it would otherwise make a copy. */
#include "translator/rewrite/rewriter.h"

enum { MOST_RULES = 16 };

static List *head_vars(const Rule *rule, bool swapped)
{
    List *vars = list_new();
    for (int column = 0; column < list_size(rule->head->args); column++) {
        Var *var = var_at(rule->head, swapped && column < 2 ? 1 - column : column);
        if (!var || list_has(vars, var))
            return NULL;
        list_add(vars, var);
    }
    return vars;
}

/* `Near[v](u) :- Near[u](v)` makes the table symmetric, whatever its other rules are. */
static bool mirrors_itself(const Rule *rule)
{
    const Literal *atom = list_size(rule->body) == 1 ? list_at(rule->body, 0) : NULL;
    const List *swapped = atom && atom->table == rule->head->table ? head_vars(rule, true) : NULL;
    for (int column = 0; swapped && column < list_size(swapped); column++)
        if (var_at(atom, column) != list_at(swapped, column))
            return false;
    return swapped != NULL;
}

static bool rules_pair_up(const Table *table)
{
    List *bodies = list_new();
    if (list_size(table->rules) > MOST_RULES)
        return false;
    FOR_EACH (Rule, rule, table->rules) {
        if (!head_vars(rule, false))
            return false;
        list_add(bodies, signature_of(rule->body, head_vars(rule, false)));
    }
    FOR_EACH (Rule, rule, table->rules)
        if (!g_ptr_array_find_with_equal_func(
                bodies, signature_of(rule->body, head_vars(rule, true)), g_str_equal, NULL))
            return false;
    return true;
}

void find_symmetry(Rewriter *rewriter)
{
    const char *const *undirected = rewriter->interface.undirected;
    FOR_EACH (Table, table, rewriter->program->tables) {
        if (!is_idempotent(table) || (table->aggregate && !is_meet(table->aggregate)) ||
            group_size(table) < 2 || !table_is_keyed(table) || table->iter_column >= 0 ||
            column_at(table, 0)->type != column_at(table, 1)->type)
            continue;
        table->symmetric =
            table->needs_input && undirected && g_strv_contains(undirected, table->name);
        if (may_take_input(rewriter, table))
            continue;
        table->symmetric = rules_pair_up(table);
        FOR_EACH (Rule, rule, table->rules)
            table->symmetric |= mirrors_itself(rule);
    }
}
