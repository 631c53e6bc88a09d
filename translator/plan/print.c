/* The plan as text. */
#include "translator/plan/plan.h"

const char *bounds_text(const Step *step)
{
    List *texts = list_new();
    FOR_EACH (Bound, bound, step->bounds)
        list_add(texts, arena_printf("%s %s %s", ((Var *)list_at(step->vars, step->column))->name,
                                     operator_symbols[bound->op], expr_text(bound->value)));
    return list_join(texts, " and ");
}

static const char *way_text(const Step *step)
{
    const List *atoms = atoms_of_step(step);
    List *parts = list_new();
    FOR_EACH (Step, atom, atoms)
        if (atom != step)
            list_add(parts,
                     arena_printf(" %s in %s(%s)", atom == step->held ? "that is also" : "and",
                                  atom->table->name, var_names(atom->vars)));
    if (step->bounds)
        list_add(parts, arena_printf(" with %s", bounds_text(step)));
    list_add(parts, step->way == WAY_MARKS     ? ", by marks"
                    : step->way >= WAY_FAN_OUT ? ", all at once"
                                               : "");
    list_add(parts, step->weights ? ", times its weight" : "");
    list_add(parts, step->first_only ? ", until the first match" : "");
    list_add(parts, step->prunes ? ", unless it is worse than the head" : "");
    return list_join(parts, "");
}

const char *goals_text(const Stage *stage)
{
    List *texts = list_new();
    FOR_EACH (Goal, goal, stage->goals)
        list_add(texts, goal->key ? arena_printf("%s[%s]", goal->table->name, expr_text(goal->key))
                                  : goal->table->name);
    return list_join(texts, " and ");
}

static const char *step_text(const Step *step)
{
    static const char *const verbs[] = {[STEP_CHANGED] = "on a change of",
                                        [STEP_READ] = "for each",
                                        [STEP_EXISTS] = "if there is",
                                        [STEP_ABSENT] = "if there is no"};
    switch (step->kind) {
    case STEP_VISIT:
        if (step->column)
            return arena_printf("at each vertex %s in column %s of %s", step->var->name,
                                column_at(step->table, step->column)->name, step->table->name);
        return arena_printf("at each vertex %s of %s", step->var->name, step->table->name);
    case STEP_BIND:
        return arena_printf("let %s = %s", step->var->name, expr_text(step->value));
    case STEP_TEST:
        return arena_printf("if %s", literal_text(step->literal));
    case STEP_BATCH:
        return arena_printf("if %s is in this batch", step->var->name);
    case STEP_GENERATE:
        return arena_printf("for each %s", literal_text(step->literal));
    case STEP_HOP:
        return arena_printf("send (%s) to vertex %s", var_names(step->vars), step->var->name);
    case STEP_DERIVE:
        return arena_printf("derive %s", literal_text(step->literal));
    default:
        return arena_printf("%s %s(%s)%s", step->counted ? "count each" : verbs[step->kind],
                            step->table->name, var_names(step->vars), way_text(step));
    }
}

static void print_stages(List *lines, const List *stages, int indent)
{
    FOR_EACH (Stage, stage, stages) {
        list_add(lines, arena_printf("%*s%s", indent, "",
                                     stage->loop        ? "loop"
                                     : stage->pipeline  ? "pipeline"
                                     : stage->recursive ? "recursive epoch"
                                                        : "epoch"));
        if (stage->stages) {
            print_stages(lines, stage->stages, indent + 2);
            continue;
        }
        if (stage->passes_along)
            list_add(lines, arena_printf("%*smerge vertices along %s%s", indent + 2, "",
                                         stage->passes_along->table->name,
                                         stage->both_ways ? "" : " if it is symmetric"));
        if (stage->goals)
            list_add(lines, arena_printf("%*sstop at %s", indent + 2, "", goals_text(stage)));
        FOR_EACH (Table, table, stage->tables)
            FOR_EACH (Chain, chain, table->plan->chains) {
                list_add(lines, arena_printf("%*s%s", indent + 2, "", rule_text(chain->rule)));
                FOR_EACH (Step, step, chain->steps)
                    list_add(lines, arena_printf("%*s%s", indent + 4, "", step_text(step)));
            }
    }
}

const char *plan_text(const Plan *plan)
{
    static const char *const layouts[] = {"cells", "sorted rows", "growing rows"};
    static const char *const shardings[] = {"by hash", "by range", "on rank 0", "on every rank"};
    List *lines = list_new();
    FOR_EACH (Table, table, plan->program->tables)
        list_add(lines,
                 arena_printf("table %s: %s, %s", table->name,
                              table->plan->pairs ? "growing pairs" : layouts[table->plan->layout],
                              shardings[table->plan->space->kind]));
    print_stages(lines, plan->stages, 0);
    list_add(lines, "");
    return list_join(lines, "\n");
}
