/* Sealing a table sorts each vertex's rows, so that they can be searched and repeats are found. If
 * no rule searches them and none can repeat, it is enough to group them by vertex. So it is for
 *
 *     Into[t](s) :- Step[s](t).
 *
 * when it is only read as `Into[t](s)` with a new `s`. */
#include "translator/plan/passes.h"

static bool stands_in_head(const Rule *rule, const Var *var)
{
    FOR_EACH (Expr, arg, rule->head->args)
        if (arg->var == var &&
            is_stored_alike(var->type, column_at(rule->head->table, arg_index)->type))
            return true;
    return false;
}

/* Whether the head tells which rows have matched. */
static bool gives_rows_once(const Rule *rule)
{
    FOR_EACH (Literal, literal, rule->body) {
        const Table *table = literal->kind == LITERAL_ATOM ? literal->table : NULL;
        if (literal->kind == LITERAL_GENERATOR || (table && table->multiset))
            return false;
        for (int column = 0; table && column < group_size(table); column++)
            if (!stands_in_head(rule, var_at(literal, column)))
                return false;
    }
    return true;
}

static bool is_sent_rows_once(const Table *table)
{
    const Rule *rule = list_size(table->rules) == 1 ? list_at(table->rules, 0) : NULL;
    return rule && !table->plan->pipeline && table->ranked_column < 0 &&
           (!table->outlives_round || rule->keeps_rounds) && gives_rows_once(rule);
}

/* Rounds are compared row by row. */
static bool may_stay_unsorted(const Table *table)
{
    const TablePlan *plan = table->plan;
    if (table->older || table->newer || plan->is_adjustable || !plan->sealed)
        return false;
    return plan->layout == LAYOUT_GROWING || is_sent_rows_once(table);
}

static bool searches(const Step *step, const Step *atom)
{
    int first = table_is_keyed(atom->table);
    return !atom->live && atom->kind != STEP_CHANGED &&
           (step->held || step->bounds ||
            (first < list_size(atom->vars) && atom->roles[first] == ROLE_FIND));
}

void find_unsorted(const List *tables)
{
    FOR_EACH (Table, table, tables)
        table->plan->is_unsorted = may_stay_unsorted(table);
    FOR_EACH (Table, reader, tables)
        FOR_EACH (Chain, chain, reader->plan->chains)
            FOR_EACH (Step, step, chain->steps) {
                const List *atoms = atoms_of_step(step);
                FOR_EACH (Step, atom, atoms)
                    if (atom->roles && atom->table->plan->is_unsorted && searches(step, atom))
                        atom->table->plan->is_unsorted = false;
            }
}
