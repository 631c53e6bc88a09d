/* The plan as text. */
#include "translator/plan/plan.h"

static const char *way_text(const Step *step)
{
    if (step->way == WAY_INTERSECTION)
        return arena_printf(" that is also in %s(%s)", step->held->table->name,
                            var_names(step->held->vars));
    return step->way == WAY_MARKS ? ", by marks" : step->way >= WAY_FAN_OUT ? ", all at once" : "";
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
