#include "translator/plan/passes.h"

#include "translator/check/graph.h"

/* A column that was made from another's starts with its kind of thing. */
Table *plan_table(Table *table)
{
    table->plan = NEW(TablePlan, .chains = list_new());
    FOR_EACH (Column, column, table->columns)
        column->plan = NEW(ColumnPlan, .domain = column->plan ? column->plan->domain : column);
    return table;
}

static Plan *make_plan(Program *program, bool traced)
{
    Plan *plan = NEW(Plan, program, list_new(), list_new(), traced);
    FOR_EACH (Table, table, program->tables)
        plan_table(table);
    find_domains(program);
    number_components(program->tables);
    FOR_EACH (Table, table, program->tables)
        table->plan->space = space_for(plan, table);
    if (!traced)
        prepare_pipelines(program);
    plan_chains(plan);
    plan_pipelines(plan);
    plan_layouts(plan);
    FOR_EACH (Table, table, program->tables)
        FOR_EACH (Chain, chain, table->plan->chains) {
            hoist_invariants(chain);
            if (traced)
                forgo_shortcuts(chain);
            else
                find_shortcuts(chain);
        }
    plan_stages(plan);
    return plan;
}

Plan *plan_program(Program *program)
{
    return make_plan(program, false);
}

Plan *plan_traced_program(Program *program)
{
    return make_plan(program, true);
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
        if (step->held)
            list_add(vars, list_at(step->held->vars, 0));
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
