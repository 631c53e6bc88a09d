/* Finds the loops whose rounds can be adjusted: changed in place, by running each rule only at the
 * vertices where a row that it reads has changed. See vertex_rt/engine/adjusting.c. */
#include "translator/plan/passes.h"

#include "translator/rewrite/body.h"

static bool is_of_one_round(const Table *table, const Loop *loop)
{
    return renewing_loop(table) == loop;
}

/* ---- What stands in the way ---- */

static bool calls_out(const Expr *expr)
{
    for (int i = 0; expr && i < list_size(expr->args); i++)
        if (calls_out(arg_at(expr, i)))
            return true;
    return expr && expr->kind == EXPR_CALL &&
           (expr->function->kind == FN_USER || expr->function->kind == FN_READ);
}

static bool any_expr(const Literal *literal, bool (*test)(const Expr *))
{
    for (int i = 0; literal->args && i < list_size(literal->args); i++)
        if (test(list_at(literal->args, i)))
            return true;
    return test(literal->left) || test(literal->right);
}

static bool intersects_round(const Step *step, const Loop *loop)
{
    const List *atoms = atoms_of_step(step);
    FOR_EACH (Step, atom, atoms)
        if (step->held && is_of_one_round(atom->table, loop))
            return true;
    return false;
}

/* Only changed cells can be passed on, and to ranks that mention the same vertices in each round.
 */
static bool is_fetched_anew(const Table *table)
{
    return table->plan->fetched && (table->plan->layout != LAYOUT_CELLS ||
                                    is_of_one_round(table->plan->fetched_via, table->loop));
}

static const char *obstacle_in_chain(const Chain *chain)
{
    const char *line = line_text(chain->rule->span);
    FOR_EACH (Step, step, chain->steps) {
        if (calls_out(step->value) || (step->literal && any_expr(step->literal, calls_out)))
            return arena_printf("%s may give another result each time that it runs", line);
        if (intersects_round(step, chain->rule->head->table->loop))
            return arena_printf("%s intersects rows of a round", line);
    }
    return NULL;
}

/* As in `Left[v](i + 1, x) :- Left[v](i, x), ...`. */
static bool carries_rows(const Rule *rule)
{
    FOR_EACH (Literal, atom, rule->body) {
        bool is_same = atom->kind == LITERAL_ATOM && atom->table == rule->head->table->older;
        for (int column = 0; is_same && column < list_size(atom->args); column++)
            is_same = var_at(atom, column) == var_at(rule->head, column);
        if (is_same && table_is_keyed(atom->table))
            return true;
    }
    return false;
}

/* A loop that adds up doubles anew in each round, as PageRank does, changes nearly all of them. */
static const Table *restless_sum(const Stage *loop)
{
    const Table *sum = NULL;
    FOR_EACH (Table, table, loop->tables) {
        FOR_EACH (Rule, rule, table->rules)
            if (carries_rows(rule))
                return NULL;
        if (has_aggregate(table, FN_SUM) &&
            is_floating(column_at(table, table->aggregate_column)->type))
            sum = sum ? sum : table;
    }
    return sum;
}

static const char *obstacle_in_table(const Table *table)
{
    const char *cause = table->recursive            ? "recursive within a round"
                        : table->ranked_column >= 0 ? "ranked in each round"
                        : table->plan->gathers      ? "gathered in each round"
                        : is_fetched_anew(table)    ? "fetched in each round"
                        : has_facts(table)          ? "given facts in each round"
                                                    : NULL;
    if (cause)
        return arena_printf("%s is %s", table->public_name ? table->public_name : table->name,
                            cause);
    FOR_EACH (Chain, chain, table->plan->chains)
        if (obstacle_in_chain(chain))
            return obstacle_in_chain(chain);
    return NULL;
}

static const char *obstacle_in_loop(const Stage *loop)
{
    FOR_EACH (Stage, stage, loop->stages)
        if (stage->loop)
            return arena_printf("each round has the loop of %s", stage->loop->name);
    FOR_EACH (Table, table, loop->tables)
        if (obstacle_in_table(table))
            return obstacle_in_table(table);
    const Table *sum = restless_sum(loop);
    return sum ? arena_printf("%s is a sum of doubles, and no rule carries rows forward",
                              sum->public_name ? sum->public_name : sum->name)
               : NULL;
}

/* ---- What a chain depends on ---- */

static bool all_flagged(const List *vars, const bool *flags)
{
    FOR_EACH (Var, var, vars)
        if (!flags[var->index])
            return false;
    return true;
}

static bool any_flagged(const List *vars, const bool *flags)
{
    FOR_EACH (Var, var, vars)
        if (flags[var->index])
            return true;
    return false;
}

static bool names_round(const Step *step)
{
    for (int i = 0; step->bounds && i < list_size(step->bounds); i++)
        if (has_round(((Bound *)list_at(step->bounds, i))->value))
            return true;
    return step->kind == STEP_BIND ? has_round(step->value)
                                   : step->literal && any_expr(step->literal, has_round);
}

/* A test such as `i < 100` has one outcome for the whole round, so the rule's rows depend on the
 * round's number only when that outcome changes. */
static void follow_round(const Chain *chain, Dependence *dependence)
{
    bool *is_fixed = flags_new(chain->rule), *is_of_round = flags_new(chain->rule);
    FOR_EACH (Step, step, chain->steps) {
        const List *inputs = step->kind == STEP_HOP ? list_new() : step_inputs(step);
        bool uses_round = names_round(step) || any_flagged(inputs, is_of_round) ||
                          (step->kind == STEP_HOP && is_of_round[step->var->index]);
        Risk risk = step->kind == STEP_BIND   ? expr_risk(step->value)
                    : step->kind == STEP_TEST ? literal_risk(step->literal)
                                              : RISK_FAILURE;
        if (risk >= RISK_FAILURE || !all_flagged(inputs, is_fixed)) {
            dependence->reads_more |= uses_round;
            continue;
        }
        if (step->kind == STEP_BIND) {
            is_fixed[step->var->index] = true;
            is_of_round[step->var->index] = uses_round;
        }
        if (step->kind == STEP_BIND || uses_round)
            list_add(dependence->round_tests, step);
    }
}

/* Whether the fetched rows are those of an address in the first vertex's rows of the table that the
 * copy was fetched by. */
static bool is_at_neighbour(const Chain *chain, int at)
{
    const Step *step = list_at(chain->steps, at);
    const TablePlan *copy = step->table->plan;
    int column;
    const Step *via = origin_of(chain, at, list_at(step->vars, 0), &column);
    return chain->start == START_EACH_VERTEX && via && via->table == copy->fetched_via &&
           column == copy->fetched_column && !via->table->plan->fetched &&
           table_is_keyed(via->table) &&
           column_at(via->table, column)->plan->addresses == copy->space;
}

static bool is_only_tested(const Chain *chain, const Table *table)
{
    bool is_tested = !table_is_keyed(table);
    FOR_EACH (Step, step, chain->steps) {
        if (step->table != table || !step->roles)
            continue;
        is_tested &= step->kind != STEP_READ || table->plan->layout == LAYOUT_CELLS;
        FOR_EACH (Var, var, step->vars)
            is_tested &= step->roles[var_index] == ROLE_SKIP;
    }
    return is_tested;
}

Dependence dependence_of(const Chain *chain)
{
    Dependence dependence = {list_new(), list_new(), 0, false};
    bool has_hopped = false;
    FOR_EACH (Step, step, chain->steps) {
        has_hopped |= step->kind == STEP_HOP;
        if (!step->table || step->kind == STEP_DERIVE ||
            !is_of_one_round(step->table, chain->rule->head->table->loop))
            continue;
        dependence.reads_more |=
            (has_hopped && !step->table->replicated) ||
            (step->table->plan->fetched && !is_at_neighbour(chain, step_index));
        if (!list_has(dependence.reads, step->table))
            g_ptr_array_insert(dependence.reads,
                               is_only_tested(chain, step->table) ? dependence.tested++ : -1,
                               step->table);
    }
    follow_round(chain, &dependence);
    return dependence;
}

void plan_adjusting(Stage *loop)
{
    loop->why_not_adjusted = obstacle_in_loop(loop);
    loop->is_adjustable = !loop->why_not_adjusted;
    FOR_EACH (Table, table, loop->tables)
        table->plan->is_adjustable |= loop->is_adjustable && is_of_one_round(table, loop->loop);
}
