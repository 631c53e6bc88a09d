/* Marks, intersections and fan-outs: objects of the runtime that one step uses. */
#include "translator/emit/emitter.h"

void name_helper(Emitter *emitter, const Chain *chain, const Step *step)
{
    const char *table = step->table->name;
    name_member(emitter, emitter->members, step,
                step->way == WAY_MARKS ? arena_printf("%s_marks", table)
                : step->way == WAY_FAN_OUT
                    ? arena_printf("%s_along_%s", chain->rule->head->table->name, table)
                    : arena_printf("%s_and_%s", step->held->table->name, table));
    list_add(emitter->helpers, NEW(Helper, step, chain));
}

const char *helper_type(const Helper *helper)
{
    static const char *const types[] = {[WAY_MARKS] = "VrtMarks",
                                        [WAY_INTERSECTION] = "VrtIntersection",
                                        [WAY_NEIGHBOURHOOD] = "VrtNeighbourhood",
                                        [WAY_FAN_OUT] = "VrtFanOut"};
    return types[helper->step->way];
}

const char *helper_code(const Scope *scope, const Helper *helper)
{
    const Emitter *emitter = scope->emitter;
    const Step *step = helper->step;
    const Table *head = helper->chain->rule->head->table;
    const char *table = table_handle(emitter, step->table);
    bool repeats = (helper->chain->start == START_ON_CHANGE || head->loop) && !step->merges;
    if (step->way == WAY_MARKS)
        return arena_printf("vrt_marks(%s)", table);
    if (step->way == WAY_NEIGHBOURHOOD)
        return arena_printf("vrt_neighbourhood(%s, %s)", table_handle(emitter, step->held->table),
                            step->bounds ? "true" : "false");
    if (step->way == WAY_INTERSECTION)
        return arena_printf("vrt_intersection(%s, %s)", table_handle(emitter, step->held->table),
                            table);
    const char *fan = arena_printf("vrt_fan_out(%s, %s, %d, %s)", table_handle(emitter, head),
                                   table, step->column, repeats ? "true" : "false");
    if (step->adds)
        return arena_printf("vrt_stepping(%s, %s, %s)", fan,
                            as_value(head->aggregate ? column_at(head, 1)->type : TYPE_LONG,
                                     expr_code(scope, step->adds)),
                            position(helper->chain->rule->span));
    return step->weights ? arena_printf("vrt_weighted(%s, %d)", fan, step->weights) : fan;
}
