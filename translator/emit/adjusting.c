/* A function that tells the runtime what each rule of a loop reads; see vrt_adjust_epoch(). */
#include "translator/emit/emitter.h"

/* When the rule runs, as a C condition, or NULL for in every round. */
static const char *condition_of(Emitter *emitter, const Chain *chain, const List *round_tests)
{
    Scope scope = scope_new(emitter, chain->rule);
    const char *guard = start_guard(emitter, chain);
    List *tests = list_new();
    FOR_EACH (Step, step, round_tests)
        if (step->kind == STEP_BIND)
            scope.name_of[step->var->index] =
                arena_printf("((%s)(%s))", c_type(step->var->type), expr_code(&scope, step->value));
        else
            list_add(tests, comparison_code(&scope, step->literal));
    if (guard)
        list_add(tests, list_size(tests) ? arena_printf("(%s)", guard) : guard);
    return list_size(tests) ? list_join(tests, " && ") : NULL;
}

/* Rules with the same condition share its function. `functions` leads from one to the other. */
static const char *emit_condition(Emitter *emitter, const Chain *chain, const char *condition,
                                  GHashTable *functions)
{
    const char *name = g_hash_table_lookup(functions, condition);
    if (name)
        return name;
    name = names_claim(emitter->globals, arena_printf("%s_applies", function_for(emitter, chain)));
    g_hash_table_insert(functions, (char *)condition, (char *)name);
    Writer *body = writer_new(1);
    List *parameters = parameters_new();
    list_add(parameters, arena_printf("const VrtLoop *%s",
                                      function_for(emitter, chain->rule->head->table->loop)));
    line(body, "return %s;", condition);
    write_function(emitter->functions, NULL, arena_printf("static bool %s", name), parameters,
                   body);
    return name;
}

static void describe_chain(Emitter *emitter, Writer *out, const Chain *chain, GHashTable *tests)
{
    Dependence dependence = dependence_of(chain);
    const char *condition = condition_of(emitter, chain, dependence.round_tests);
    List *fields = list_new(), *reads = list_new();
    list_add(fields, arena_printf(".head = %s", table_handle(emitter, chain->rule->head->table)));
    if (chain->start != START_ONCE)
        list_add(fields,
                 arena_printf(".start = %s", table_handle(emitter, first_step(chain)->table)));
    if (chain->start == START_EACH_TARGET)
        list_add(fields, arena_printf(".column = %d", first_step(chain)->column));
    list_add(fields, arena_printf(".%s = %s", chain->start == START_ONCE ? "once" : "visit",
                                  function_for(emitter, chain)));
    if (condition)
        list_add(fields,
                 arena_printf(".applies = %s", emit_condition(emitter, chain, condition, tests)));
    if (dependence.tested)
        list_add(fields, arena_printf(".tested = %d", dependence.tested));
    if (dependence.reads_more)
        list_add(fields, ".reads_more = true");
    FOR_EACH (Table, table, dependence.reads)
        list_add(reads, table_handle(emitter, table));
    list_add(fields, arena_printf(".reads = VRT_TABLES(%s)",
                                  list_size(reads) ? list_join(reads, ", ") : "NULL"));
    wrapped_line(out, "vrt_adjust_rule(loop, (VrtRoundRule){", fields, "});");
}

const char *emit_adjusting(Emitter *emitter, const Stage *loop)
{
    Writer *body = writer_new(1);
    List *parameters = parameters_new();
    GHashTable *tests = arena_map();
    FOR_EACH (Stage, stage, loop->stages) {
        line(body, "vrt_adjust_epoch(loop, %s);", epoch_arguments(stage));
        FOR_EACH (Table, table, stage->tables)
            if (table->plan->fetched)
                line(body, "vrt_adjust_fetch(loop, %s);", fetch_arguments(emitter, table));
        FOR_EACH (Table, table, stage->tables)
            FOR_EACH (Chain, chain, table->plan->chains)
                describe_chain(emitter, body, chain, tests);
    }
    const char *name =
        names_claim(emitter->globals, arena_printf("describe_%s_rounds", loop->loop->name));
    list_add(parameters, "VrtLoop *loop");
    write_function(emitter->functions,
                   "What each rule of the loop reads. When rounds differ little, the runtime then "
                   "runs a rule only at the vertices where that has changed.",
                   arena_printf("static void %s", name), parameters, body);
    return name;
}
