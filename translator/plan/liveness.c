/* One pass from a chain's last step to its first, tracking the variables that later steps use. */
#include "translator/check/risk.h"
#include "translator/plan/passes.h"

static void trim_atom(const Chain *chain, Step *step, List *used)
{
    bool binds = false;
    FOR_EACH (Var, var, step->vars) {
        Role *role = &step->roles[var_index];
        if (*role == ROLE_BIND && !g_ptr_array_remove(used, var))
            *role = ROLE_SKIP;
        else if (*role == ROLE_TEST && !list_has(used, var))
            list_add(used, var);
        binds |= *role == ROLE_BIND;
    }
    if (step->kind == STEP_READ && !binds && is_idempotent(chain->rule->head->table))
        step->kind = STEP_EXISTS;
}

/* Returns false if the step can be dropped. */
static bool trim_step(const Chain *chain, Step *step, List *used)
{
    switch (step->kind) {
    case STEP_VISIT:
        return true;
    case STEP_BIND:
        if (!g_ptr_array_remove(used, step->var) && !may_fail_on_purpose(step->value))
            return false;
        collect_expr_vars(step->value, used);
        return true;
    case STEP_GENERATE:
        FOR_EACH (Expr, target, step->literal->args)
            g_ptr_array_remove(used, target->var);
        collect_expr_vars(step->literal->right, used);
        return true;
    case STEP_HOP:
        g_ptr_array_remove(used, step->var);
        step->vars = list_copy(used);
        list_add(used, step->var);
        return true;
    case STEP_TEST:
    case STEP_DERIVE:
        collect_literal_vars(step->literal, used);
        return true;
    default:
        trim_atom(chain, step, used);
        return true;
    }
}

void trim_chain(Chain *chain)
{
    List *used = list_new();
    for (int i = list_size(chain->steps) - 1; i >= 0; i--)
        if (!trim_step(chain, list_at(chain->steps, i), used))
            g_ptr_array_remove_index(chain->steps, (guint)i);
}
