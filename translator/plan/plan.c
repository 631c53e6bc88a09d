#include "translator/plan/passes.h"

#include "translator/check/graph.h"

/* A column that was made from another's starts with its kind of thing. */
Table *plan_table(Table *table)
{
    table->plan =
        NEW(TablePlan, .chains = list_new(), .copies = list_new(), .questions = list_new());
    FOR_EACH (Column, column, table->columns)
        column->plan = NEW(ColumnPlan, .domain = column->plan ? column->plan->domain : column);
    return table;
}

Plan *plan_program(Program *program, PlanKind kind)
{
    Plan *plan = NEW(Plan, program, list_new(), list_new(), kind != PLAN_BY_COST,
                     kind == PLAN_TRACED, false, false);
    FOR_EACH (Table, table, program->tables)
        plan_table(table);
    find_domains(program);
    estimate_sizes(program->tables);
    FOR_EACH (Table, table, program->tables)
        table->plan->space = space_for(plan, table);
    if (!plan->as_written)
        adopt_questions(program);
    if (!plan->traced)
        prepare_pipelines(program);
    plan_chains(plan);
    plan_pipelines(plan);
    plan_layouts(plan);
    FOR_EACH (Table, table, program->tables)
        FOR_EACH (Chain, chain, table->plan->chains) {
            hoist_invariants(chain);
            if (plan->traced)
                forgo_shortcuts(chain);
            else
                find_shortcuts(plan, chain);
        }
    find_looked_up(program->tables);
    plan_stages(plan);
    if (!plan->traced)
        find_unsorted(program->tables);
    if (!plan->as_written) {
        find_loaded_copies(program->tables);
        find_spread_inputs(plan, plan->stages);
    }
    return plan;
}

List *atoms_of_step(const Step *step)
{
    List *atoms = list_new();
    if (step->held)
        list_add(atoms, step->held);
    if (step->table && step->kind != STEP_DERIVE)
        list_add(atoms, step);
    if (step->also)
        g_ptr_array_extend(atoms, step->also, NULL, NULL);
    return atoms;
}

List *chains_started_by(const Stage *stage, const Table *table)
{
    List *chains = list_new();
    FOR_EACH (Table, derived, stage->tables)
        FOR_EACH (Chain, chain, derived->plan->chains)
            if (chain->start == START_ON_CHANGE && first_step(chain)->table == table)
                list_add(chains, chain);
    return chains;
}

List *step_inputs(const Step *step)
{
    List *vars = list_new();
    if (step->kind == STEP_HOP) {
        vars = list_copy(step->vars);
        list_add(vars, step->var);
    } else if (step->kind == STEP_BATCH) {
        list_add(vars, step->var);
    } else if (step->roles) {
        FOR_EACH (Var, var, step->vars)
            if (step->roles[var_index] >= ROLE_FIND)
                list_add(vars, var);
        const List *atoms = atoms_of_step(step);
        for (int i = 0; step->held && i < list_size(atoms); i++)
            list_add(vars, list_at(((Step *)list_at(atoms, i))->vars, 0));
        for (int i = 0; step->bounds && i < list_size(step->bounds); i++)
            collect_expr_vars(((Bound *)list_at(step->bounds, i))->value, vars);
    } else if (step->kind == STEP_BIND || step->kind == STEP_GENERATE) {
        collect_expr_vars(step->value ? step->value : step->literal->right, vars);
    } else if (step->literal) {
        collect_literal_vars(step->literal, vars);
    }
    return vars;
}

bool step_binds(const Step *atom, const Var *var)
{
    guint index;
    return atom->roles && g_ptr_array_find(atom->vars, var, &index) &&
           atom->roles[index] == ROLE_BIND;
}

bool reads_two_columns(const Step *atom)
{
    for (int column = 2; column < list_size(atom->vars); column++)
        if (atom->roles[column] != ROLE_SKIP)
            return false;
    return list_size(atom->vars) >= 2 && table_is_keyed(atom->table);
}

Step *origin_of(const Chain *chain, int end, const Var *var, int *column)
{
    for (int i = end - 1; i >= 0; i--) {
        Step *step = list_at(chain->steps, i);
        guint index;
        if (step->kind == STEP_HOP)
            break;
        if (step->roles && g_ptr_array_find(step->vars, var, &index) &&
            step->roles[index] == ROLE_BIND) {
            *column = (int)index;
            return step;
        }
    }
    return NULL;
}

bool *available_at(const Chain *chain, int at)
{
    bool *known = flags_new(chain->rule);
    for (int i = at - 1; i >= 0; i--) {
        const Step *step = list_at(chain->steps, i);
        for (int column = 0; step->vars && column < list_size(step->vars); column++)
            known[((Var *)list_at(step->vars, column))->index] |=
                !step->roles || step->roles[column] == ROLE_BIND;
        if (step->var)
            known[step->var->index] = true;
        if (step->kind == STEP_GENERATE)
            flag_vars(known, step->literal);
        if (step->kind == STEP_HOP)
            break;
    }
    return known;
}

bool is_used_from(const Chain *chain, int from, const Var *var)
{
    for (int at = from; at < list_size(chain->steps); at++)
        if (list_has(step_inputs(list_at(chain->steps, at)), var))
            return true;
    return false;
}
