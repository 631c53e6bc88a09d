/* Hoisting. A step that does not depend on the rows of the loop before it moves out of that loop.
 * If it can fail, a test that the loop has any row stays in front of it, so no new error arises. */
#include "translator/plan/passes.h"

static bool is_loop(const Step *step)
{
    return step->kind == STEP_READ && step->table->plan->layout != LAYOUT_CELLS && !step->live &&
           !step->finds_one;
}

static bool depends_on(const Step *step, const Step *loop)
{
    const List *used = step_inputs(step);
    FOR_EACH (Var, var, loop->vars)
        if (loop->roles[var_index] == ROLE_BIND && list_has(used, var))
            return true;
    return false;
}

/* A loop that yields the head's keys goes inside other loops too, where it may become a fan-out. */
static bool may_cross(const Chain *chain, const Step *loop, const Step *step)
{
    const Literal *head = chain->rule->head;
    if (step->kind == STEP_HOP || step->kind == STEP_DERIVE || step->kind == STEP_GENERATE ||
        step->live || depends_on(step, loop))
        return false;
    if (!is_loop(step))
        return true;
    return table_is_keyed(head->table) && head->table->plan->layout == LAYOUT_CELLS &&
           step_binds(loop, var_at(head, 0));
}

static Step *existence_test(const Step *loop)
{
    Step *test = arena_copy(loop, sizeof *loop);
    test->kind = STEP_EXISTS;
    test->roles = arena_copy(loop->roles, loop->vars->len * sizeof(Role));
    FOR_EACH (Var, var, loop->vars)
        if (test->roles[var_index] == ROLE_BIND)
            test->roles[var_index] = ROLE_SKIP;
    return test;
}

static void sink_loop(Chain *chain, int at)
{
    Step *loop = list_at(chain->steps, at);
    bool guarded = false;
    for (Step *next; may_cross(chain, loop, next = list_at(chain->steps, at + 1)); at++) {
        if (!guarded && !next->roles && next->literal && literal_risk(next->literal) != RISK_NONE) {
            if (loop->held)
                return;
            g_ptr_array_insert(chain->steps, at++, existence_test(loop));
            guarded = true;
        }
        chain->steps->pdata[at] = next;
        chain->steps->pdata[at + 1] = loop;
    }
}

void hoist_invariants(Chain *chain)
{
    for (int at = list_size(chain->steps) - 1; at >= 0; at--)
        if (is_loop(list_at(chain->steps, at)))
            sink_loop(chain, at);
}
