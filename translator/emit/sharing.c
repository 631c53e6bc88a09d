/* Which rules several threads may run at once on one shard; see vrt_all_vertices(). */
#include "translator/emit/emitter.h"

/* A variable only passes a string on, so it counts only `with_variables`. */
static bool expr_has_text(const Expr *expr, bool with_variables)
{
    if (expr->var)
        return with_variables && expr->type == TYPE_STRING;
    FOR_EACH (Expr, arg, expr->args)
        if (expr_has_text(arg, true))
            return true;
    return expr->type == TYPE_STRING || is_call_of(expr, FN_USER);
}

static bool literal_has_text(const Literal *literal, bool with_variables)
{
    for (int i = 0; literal->args && i < list_size(literal->args); i++)
        if (expr_has_text(list_at(literal->args, i), with_variables))
            return true;
    return (literal->left && expr_has_text(literal->left, with_variables)) ||
           (literal->right && expr_has_text(literal->right, with_variables));
}

static bool has_text(const Rule *rule, bool with_variables)
{
    FOR_EACH (Literal, literal, rule->body)
        if (literal_has_text(literal, with_variables))
            return true;
    return literal_has_text(rule->head, with_variables);
}

bool mentions_strings(const Rule *rule)
{
    return has_text(rule, true);
}

/* The variable for the vertex that the chain starts at, or NULL. */
static const Var *first_vertex(const Chain *chain)
{
    const Step *first = first_step(chain);
    if (!table_is_keyed(first->table))
        return NULL;
    return first->kind == STEP_VISIT ? first->var : list_at(first->vars, 0);
}

/* Whether the last step changes nothing that a run of the rule at another vertex may touch. */
static bool sends_safely(const Chain *chain, const Step *before)
{
    const Literal *head = chain->rule->head;
    const Table *table = head->table;
    if (before && before->way >= WAY_FAN_OUT)
        return before->way == WAY_FAN_OUT && list_at(before->vars, 0) == first_vertex(chain);
    if (table->plan->gathers || table->plan->has_lanes)
        return false;
    if (!writes_cells_itself(table))
        return true;
    if (table->recursive)
        return false;
    const Table *start = first_step(chain)->table;
    return !table_is_keyed(table) || (start && var_at(head, 0) == first_vertex(chain) &&
                                      table->plan->space == start->plan->space);
}

/* Strings are interned by the thread that makes them, and the user's C may not be thread-safe. */
bool may_share(const Chain *chain)
{
    if ((chain->start != START_EACH_VERTEX && chain->start != START_ON_CHANGE) ||
        has_text(chain->rule, false))
        return false;
    FOR_EACH (Step, step, chain->steps) {
        if (step->kind == STEP_HOP)
            break;
        if (step->kind == STEP_BATCH || (step->table && step->table->plan->is_looked_up))
            return false;
        if (step->kind == STEP_DERIVE)
            return sends_safely(chain, step_index ? list_at(chain->steps, step_index - 1) : NULL);
    }
    return true;
}

/* How many loops over rows stand inside each other. */
static int loops_of(const Chain *chain)
{
    int loops = 0;
    FOR_EACH (Step, step, chain->steps)
        loops += step->kind == STEP_GENERATE ||
                 (step->kind == STEP_READ && step->table->plan->layout != LAYOUT_CELLS &&
                  step->way != WAY_FAN_OUT && !step->finds_one && (!step->counted || step->held));
    return loops;
}

/* What an owner must do by itself should be no more than a step per vertex in each round, and one
 * pass over the rows outside of rounds. */
static bool leaves_little_to_owner(const Emitter *emitter, const Chain *chain)
{
    const Table *table = chain->rule->head->table;
    bool repeats = table->loop || table->recursive || table->plan->pipeline;
    if (loops_of(chain) <= !repeats)
        return !table->recursive || table->plan->layout == LAYOUT_CELLS;
    return list_has(emitter->shared, chain) && !chain->depth &&
           table->plan->layout == LAYOUT_CELLS &&
           (!table->recursive || is_meet(table->aggregate) || !table->aggregate);
}

bool suits_crews(const Emitter *emitter)
{
    FOR_EACH (Table, table, emitter->plan->program->tables)
        FOR_EACH (Chain, chain, table->plan->chains)
            if (!leaves_little_to_owner(emitter, chain))
                return false;
    return list_size(emitter->shared) > 0;
}
