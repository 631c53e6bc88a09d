/* An epoch's first superstep: the rules that start from facts and finished tables. */
#include "translator/emit/emitter.h"

/* A table that gathers batches takes its other rows once. */
static const char *first_batch(const Emitter *emitter, const Table *table)
{
    if (!table->plan->pipeline || !list_has(table->plan->pipeline->fed, table))
        return NULL;
    return arena_printf("vrt_is_first_batch(db->%s)", member(emitter, table->plan->pipeline));
}

static const char *is_kept_round(Emitter *emitter, const Table *table)
{
    List *reasons = list_new();
    Scope scope = scope_new(emitter, NULL);
    FOR_EACH (Expr, round, table->kept_rounds)
        list_add(reasons,
                 arena_printf("db->%s == %s", table->loop->counter, expr_code(&scope, round)));
    list_add(reasons, arena_printf("vrt_is_output(%s)", table_handle(emitter, table->output)));
    return list_join(reasons, " || ");
}

static bool tests_flag(const Chain *chain, const Step *step)
{
    return chain->start == START_EACH_VERTEX && step->roles && !step->live &&
           step->table->replicated && !list_size(step->table->columns) &&
           step->table->plan->layout == LAYOUT_CELLS;
}

/* A test such as `!Done()` has the same outcome at all vertices, so it can spare the visits. */
static const char *flag_tests(const Emitter *emitter, const Chain *chain)
{
    List *tests = list_new();
    FOR_EACH (Step, step, chain->steps)
        if (tests_flag(chain, step))
            list_add(tests, arena_printf("%svrt_has(%s, VRT_ONLY_VERTEX)",
                                         step->kind == STEP_ABSENT ? "!" : "",
                                         table_handle(emitter, step->table)));
    return list_size(tests) ? list_join(tests, " && ") : NULL;
}

const char *start_guard(Emitter *emitter, const Chain *chain)
{
    const Table *table = chain->rule->head->table;
    const Literal *first = list_size(chain->rule->body) ? list_at(chain->rule->body, 0) : NULL;
    if (table->plan->pipeline)
        return starts_from_batch(chain) ? NULL : first_batch(emitter, table);
    if (chain->unless_symmetric)
        return arena_printf("!vrt_is_symmetric(%s, %s)",
                            table_handle(emitter, chain->unless_symmetric),
                            chain->needs_whole_rows ? "true" : "false");
    if (table->plan->shares || table->plan->is_also_loaded)
        return arena_printf("!vrt_is_filled(%s)", table_handle(emitter, table));
    if (table->plan->unless_merging)
        return "!vrt_may_merge()";
    if (chain->rule->only_round)
        return arena_printf("db->%s == %s", table->loop->counter,
                            literal_code(chain->rule->only_round));
    if (table->loop && first && list_has(table->loop->seeds, first->table))
        return arena_printf("vrt_round_is_seeded(%s)", function_for(emitter, table->loop));
    if (table->loop && chain->rule->keeps_rounds && table->kept_rounds)
        return is_kept_round(emitter, table);
    return table->loop && !emitter->plan->traced ? flag_tests(emitter, chain) : NULL;
}

/* Adjusting and gathering call a rule without its guard. */
bool is_tested_at_start(Emitter *emitter, const Chain *chain, const Step *step)
{
    const TablePlan *head = chain->rule->head->table->plan;
    return tests_flag(chain, step) && !step->counted && !emitter->is_adjusting && !head->gathers &&
           g_strcmp0(start_guard(emitter, chain), flag_tests(emitter, chain)) == 0;
}

bool is_broadcast(const Chain *chain)
{
    const Table *copy = chain->rule->head->table, *source = copy->plan->copied;
    if (!source || !copy->replicated || copy->recursive || copy->plan->is_adjustable ||
        source->plan->space->kind != SPACE_SINGLE || chain->start != START_ONCE)
        return false;
    for (int column = 0; column < list_size(copy->columns); column++)
        if (copy->plan->arrangement.order[column] != column)
            return false;
    return true;
}

static void emit_broadcast(Emitter *emitter, Writer *out, const Chain *chain)
{
    const Table *copy = chain->rule->head->table;
    const char *condition = start_guard(emitter, chain);
    if (condition)
        line(out, "if (%s)", condition);
    line(out, "%svrt_broadcast(%s, %s);", condition ? "    " : "", table_handle(emitter, copy),
         table_handle(emitter, copy->plan->copied));
}

/* `short_call` stands for the function's, or is NULL. */
static void emit_start(Emitter *emitter, Writer *out, const Chain *chain, const char *function,
                       bool is_shared, const char *short_call)
{
    const char *condition = start_guard(emitter, chain), *indent = condition ? "    " : "";
    const Step *first = first_step(chain);
    if (condition)
        line(out, "if (%s)", condition);
    if (chain->start == START_EACH_VERTEX)
        line(out, "%svrt_%s(%s, %s);", indent, is_shared ? "all_vertices" : "each_vertex",
             table_handle(emitter, first->table), function);
    else if (chain->start == START_EACH_TARGET)
        line(out, "%svrt_each_target(%s, %d, %s);", indent, table_handle(emitter, first->table),
             first->column, function);
    else
        line(out, "%svrt_%s(%s);", indent, chain->start == START_ONCE ? "once" : "each_rank",
             function);
    if (!short_call)
        return;
    const char *long_call = g_ptr_array_remove_index(out->lines, out->lines->len - 1);
    line(out, "%s%s;", indent, short_call);
    note_long_form(emitter, out, long_call);
}

static bool visits_always(Emitter *emitter, const Chain *chain, const Table *table)
{
    return chain->start == START_EACH_VERTEX && first_step(chain)->table == table &&
           !start_guard(emitter, chain);
}

/* Its call, unless it may be fused with another rule. */
static const char *short_call_of(Emitter *emitter, const Stage *stage, const Chain *chain)
{
    const char *call = bookkeeping_call(emitter, chain);
    const Table *visited = first_step(chain)->table;
    if (!call || !visits_always(emitter, chain, visited))
        return call;
    FOR_EACH (Table, table, stage->tables)
        FOR_EACH (Chain, other, table->plan->chains)
            if (other != chain && visits_always(emitter, other, visited))
                return NULL;
    return call;
}

/* Rules that threads may share are fused only with each other. Those with strings go with the rest,
 * as a checkpoint's count of calls expects; see first_spelling.c. */
static bool is_fused_apart(const Emitter *emitter, const Chain *chain)
{
    return list_has(emitter->shared, chain) && !mentions_strings(chain->rule);
}

/* Rules that visit the same table are fused into one pass. Takes those of the first out of
 * `chains`, and returns the function to start. It `is_shared` if all of them are. */
static const char *emit_fused(Emitter *emitter, List *chains, bool *is_shared)
{
    const Chain *first = g_ptr_array_remove_index(chains, 0);
    const Table *table = first_step(first)->table;
    Writer *body = writer_new(1);
    List *parameters = parameters_new();
    line(body, "%s(db, vertex);", function_for(emitter, first));
    *is_shared = list_has(emitter->shared, first);
    for (int i = 0; visits_always(emitter, first, table) && i < list_size(chains); i++) {
        const Chain *chain = list_at(chains, i);
        if (!visits_always(emitter, chain, table) ||
            is_fused_apart(emitter, chain) != is_fused_apart(emitter, first))
            continue;
        *is_shared &= list_has(emitter->shared, chain);
        line(body, "%s(db, vertex);", function_for(emitter, chain));
        g_ptr_array_remove_index(chains, (guint)i--);
    }
    if (list_size(body->lines) == 1)
        return function_for(emitter, first);
    const Table *head = first->rule->head->table;
    bool is_round = table->newer && table->newer == head;
    const char *name = names_claim(emitter->globals, is_round && !head->recursive
                                                         ? arena_printf("%s_compute", head->name)
                                                         : arena_printf("%s_visit", table->name));
    list_add(parameters, "VrtVertex vertex");
    write_function(
        emitter->functions,
        is_round
            ? arena_printf("What a vertex does in each round, with its rows of %s from the "
                           "round before.",
                           head->name)
            : arena_printf("The rules that start at a vertex of %s, in one pass.", table->name),
        arena_printf("static %svoid %s", *is_shared ? "inline " : "", name), parameters, body);
    return name;
}

static void emit_gathering(Emitter *emitter, Writer *out, const Table *table)
{
    Writer *body = writer_new(1);
    List *parameters = parameters_new(), *starts = list_new();
    FOR_EACH (Chain, chain, table->plan->chains) {
        const char *start = table_handle(emitter, first_step(chain)->table);
        if (!g_ptr_array_find_with_equal_func(starts, start, g_str_equal, NULL))
            list_add(starts, start);
        const char *condition = chain->rule->only_round ? start_guard(emitter, chain) : NULL;
        emit_chain(emitter, chain, rule_function_name(chain));
        if (condition)
            line(body, "if (%s)", condition);
        line(body, "%s%s(db, vertex);", condition ? "    " : "", function_for(emitter, chain));
    }
    const char *name = names_claim(emitter->globals, arena_printf("%s_gather", table->name));
    list_add(parameters, "VrtVertex vertex");
    write_function(emitter->functions,
                   arena_printf("All terms of the rows that %s has at one vertex.", table->name),
                   arena_printf("static void %s", name), parameters, body);
    line(out, "vrt_gather_from(db->%s.sums, %s, VRT_TABLES(%s));", member(emitter, table), name,
         list_join(starts, ", "));
}

Writer *emit_starts(Emitter *emitter, const Stage *stage, int depth)
{
    Writer *out = writer_new(depth);
    List *chains = list_new();
    FOR_EACH (Table, table, stage->tables) {
        const char *facts = emit_facts(emitter, table);
        const char *condition = facts ? first_batch(emitter, table) : NULL;
        if (condition)
            line(out, "if (%s)", condition);
        if (facts)
            line(out, "%svrt_once(%s);", condition ? "    " : "", facts);
        if (table->plan->gathers)
            emit_gathering(emitter, out, table);
        FOR_EACH (Chain, chain, table->plan->chains)
            if (is_broadcast(chain)) {
                emit_broadcast(emitter, out, chain);
            } else if (chain->start != START_ON_CHANGE && !table->plan->gathers) {
                if (short_call_of(emitter, stage, chain))
                    name_function(emitter, chain, rule_function_name(chain));
                else
                    emit_chain(emitter, chain, rule_function_name(chain));
                list_add(chains, chain);
            }
    }
    while (list_size(chains)) {
        const Chain *first = list_at(chains, 0);
        bool is_shared;
        const char *function = emit_fused(emitter, chains, &is_shared);
        emit_start(emitter, out, first, function, is_shared, short_call_of(emitter, stage, first));
    }
    return out;
}
