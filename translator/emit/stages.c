/* Epochs and loops, as calls in the order of the plan. */
#include "translator/emit/emitter.h"

#include <string.h>

/* Bookkeeping is named only if there is nothing else. */
static const char *epoch_title(const Stage *stage)
{
    List *names = list_new();
    for (int pass = 0; pass < 2 && !list_size(names); pass++)
        FOR_EACH (Table, table, stage->tables)
            if ((pass || !is_bookkeeping(table)) && list_size(names) <= NAMES_IN_TITLE)
                list_add(names, list_size(names) < NAMES_IN_TITLE ? table->name : "...");
    return list_join(names, ", ");
}

/* `call(first, db->A.table, db->B.table, ...);`, unless there are no tables. */
static void emit_table_call(const Emitter *emitter, Writer *out, const char *call,
                            const char *first, const List *tables)
{
    List *args = list_new();
    list_add(args, first);
    FOR_EACH (Table, table, tables)
        list_add(args, table_handle(emitter, table));
    if (list_size(tables))
        wrapped_line(out, arena_printf("%s(", call), args, ");");
}

static int deepest_hop(const Stage *stage)
{
    int depth = 0;
    FOR_EACH (Table, table, stage->tables)
        FOR_EACH (Chain, chain, table->plan->chains)
            depth = MAX(depth, chain->depth);
    return depth;
}

const char *epoch_arguments(const Stage *stage)
{
    return arena_printf("%s, %d", string_literal(epoch_title(stage)), deepest_hop(stage));
}

const char *fetch_arguments(const Emitter *emitter, const Table *copy)
{
    return arena_printf("%s, %s, %s, %d", table_handle(emitter, copy),
                        table_handle(emitter, copy->plan->fetched),
                        table_handle(emitter, copy->plan->fetched_via), copy->plan->fetched_column);
}

/* A table's compute() is its one chain, or a function that calls each of several. */
static const char *emit_compute(Emitter *emitter, const Table *table, const List *chains)
{
    const char *wanted = arena_printf("%s_compute", table->name);
    if (list_size(chains) == 1) {
        emit_chain(emitter, list_at(chains, 0), wanted);
        return function_for(emitter, list_at(chains, 0));
    }
    Writer *body = writer_new(1);
    List *parameters = parameters_new();
    FOR_EACH (Chain, chain, chains) {
        emit_chain(emitter, chain,
                   arena_printf("%s_from_%s", chain->rule->head->table->name, table->name));
        line(body, "%s(db, vertex, row, changed);", function_for(emitter, chain));
    }
    const char *name = names_claim(emitter->globals, wanted);
    list_add(parameters, "VrtVertex vertex");
    list_add(parameters, "VrtRow row");
    list_add(parameters, "VrtValue changed");
    write_function(emitter->functions,
                   arena_printf("Runs when a row of %s has changed.", table->name),
                   arena_printf("static void %s", name), parameters, body);
    return name;
}

/* The first sealed table that a change makes its own vertex go through. */
static const Table *first_scanned(const Table *table, const List *chains)
{
    FOR_EACH (Chain, chain, chains)
        FOR_EACH (Step, step, chain->steps) {
            if (step->kind == STEP_HOP)
                break;
            if (step->kind == STEP_READ && !step->live && !step->finds_one &&
                step->table->plan->layout != LAYOUT_CELLS &&
                step->table->plan->space == table->plan->space && !step->table->plan->fetched)
                return step->table;
        }
    return NULL;
}

/* A fan-out shares its work by itself. */
static bool are_shared_row_by_row(const Emitter *emitter, const List *chains)
{
    FOR_EACH (Chain, chain, chains) {
        const Step *last = list_at(chain->steps, list_size(chain->steps) - 2);
        if (!list_has(emitter->shared, chain) || last->way == WAY_FAN_OUT)
            return false;
    }
    return true;
}

static void emit_recursive_table(Emitter *emitter, Writer *out, const Stage *stage,
                                 const Table *table)
{
    static const char *const growths[] = {"VRT_SELECTS", "VRT_ADDS", "VRT_COMPUTES"};
    const List *chains = chains_started_by(stage, table);
    const Table *scanned = first_scanned(table, chains);
    line(out, "vrt_derive_recursively(%s, %s, %s);", table_handle(emitter, table),
         emit_compute(emitter, table, chains), growths[table->growth]);
    if (scanned)
        line(out, "vrt_will_scan(%s, %s);", table_handle(emitter, table),
             table_handle(emitter, scanned));
    if (scanned && are_shared_row_by_row(emitter, chains))
        line(out, "vrt_may_share(%s);", table_handle(emitter, table));
    if (stage->passes_along)
        line(out, "vrt_passes_unchanged(db->%s, %s);", member(emitter, stage->passes_along),
             stage->both_ways ? "true" : "false");
}

static void emit_goals(Emitter *emitter, Writer *out, const Stage *stage)
{
    Scope scope = scope_new(emitter, NULL);
    FOR_EACH (Goal, goal, stage->goals)
        line(out, "vrt_goal(%s, %s);", table_handle(emitter, goal->table),
             goal->key ? as_value(goal->key->type, expr_code(&scope, goal->key)) : "VRT_I(0)");
    FOR_EACH (Addend, addend, stage->addends)
        line(out, "vrt_goals_unless_negative(%s, %d);", table_handle(emitter, addend->table),
             addend->column);
}

static bool outlives_repetition(const Table *table)
{
    return table->outlives_round ||
           (table->plan->pipeline && list_has(table->plan->pipeline->fed, table));
}

static bool is_finished_by(const Table *table, const Stage *stage)
{
    return stage->stages ? outlives_repetition(table) && table->loop == stage->loop
                         : !outlives_repetition(table);
}

static void emit_finishes(const Emitter *emitter, Writer *out, const Stage *stage)
{
    FOR_EACH (Table, table, stage->tables)
        if (table->ranked_column >= 0 && is_finished_by(table, stage))
            line(out, "vrt_rank(%s, %d);", table_handle(emitter, table), table->ranked_column);
    FOR_EACH (Table, table, stage->tables)
        if (table->plan->sealed && is_finished_by(table, stage))
            line(out, "vrt_seal(%s);", table_handle(emitter, table));
}

/* Whether some input has edges whose ends are both vertices of the space. */
static bool has_input_edges(const Program *program, const Space *space)
{
    FOR_EACH (Table, table, program->tables)
        FOR_EACH (Column, column, table->columns)
            if (table->needs_input && table->plan->space == space &&
                column->plan->addresses == space)
                return true;
    return false;
}

/* For a rule such as `Path[t]($min(d)) :- t = source, d = 0.0`. */
static void emit_start_checks(Emitter *emitter, Writer *out, const Table *table)
{
    const Space *space = table->plan->space;
    if (table->loop || table->plan->pipeline || space->kind != SPACE_HASHED ||
        emitter->plan->skips_stages || !has_input_edges(emitter->plan->program, space))
        return;
    FOR_EACH (Chain, chain, table->plan->chains) {
        const Expr *key = list_at(chain->rule->head->args, 0);
        FOR_EACH (Step, step, chain->steps)
            key = step->kind == STEP_BIND && step->var == key->var ? step->value : key;
        if (chain->start == START_ONCE && key->kind == EXPR_CONSTANT)
            line(out, "vrt_check_start(%s, db->%s, %s);", string_literal(key->constant->name),
                 member(emitter, space),
                 as_value(space->type, arena_printf("db->%s", member(emitter, key->constant))));
    }
}

static void emit_whole_epoch(Emitter *emitter, Writer *out, const Stage *stage,
                             const Writer *starts)
{
    FOR_EACH (Table, table, stage->tables)
        if (table->plan->shares)
            line(out, "vrt_try_sharing(%s, %s, %s);", table_handle(emitter, table),
                 table_handle(emitter, table->plan->shares),
                 table->plan->drops_loops ? "true" : "false");
    if (stage->recursive) {
        FOR_EACH (Table, table, stage->tables)
            emit_start_checks(emitter, out, table);
        line(out, "vrt_begin_epoch(%s);", epoch_arguments(stage));
        FOR_EACH (Table, table, stage->tables)
            emit_recursive_table(emitter, out, stage, table);
    } else {
        emit_table_call(emitter, out, "vrt_epoch", epoch_arguments(stage), stage->tables);
    }
    FOR_EACH (Table, table, stage->tables)
        if (table->plan->fetched)
            line(out, "vrt_fetch(%s);", fetch_arguments(emitter, table));
    if (stage->goals)
        emit_goals(emitter, out, stage);
    append_writer(out, starts);
    line(out, "vrt_end_epoch();");
}

/* The name of the one table of an epoch that takes a line, or NULL. Such an epoch is one call, for
 * a table that the user has not written. */
static const char *name_of_short_epoch(const Emitter *emitter, const Stage *stage,
                                       const Writer *starts)
{
    const Table *table = list_at(stage->tables, 0);
    bool is_short = list_size(stage->tables) == 1 && list_size(starts->lines) == 1 &&
                    (is_bookkeeping(table) || table->plan->copied || table->is_last_round) &&
                    !stage->recursive && !table->plan->shares && !table->plan->fetched &&
                    !deepest_hop(stage);
    return is_short && g_str_equal(member(emitter, table), table->name) ? table->name : NULL;
}

static void emit_epoch(Emitter *emitter, Writer *out, const Stage *stage)
{
    const Writer *starts = emit_starts(emitter, stage, out->depth);
    const char *name = name_of_short_epoch(emitter, stage, starts);
    Writer *whole = name ? writer_new(out->depth) : out;
    emit_whole_epoch(emitter, whole, stage, starts);
    if (!name)
        return;
    const char *call = list_at(starts->lines, 0);
    call += strspn(call, " ");
    line(out, "VRT_EPOCH(%s, %.*s);", name, (int)strlen(call) - 1, call);
    note_long_form(emitter, out, in_long_form(emitter, whole));
}

static void emit_carries(const Emitter *emitter, Writer *out, const char *loop, const Stage *stage)
{
    List *cleared = list_new();
    FOR_EACH (Table, table, stage->tables) {
        if (table->newer || renewing_loop(table) != stage->loop)
            continue;
        List *versions = table->older ? list_new() : cleared;
        for (const Table *version = table; version; version = version->older)
            list_add(versions, version);
        if (table->older)
            emit_table_call(emitter, out, "vrt_loop_shifts", loop, versions);
    }
    emit_table_call(emitter, out, "vrt_loop_clears", loop, cleared);
}

static void emit_stage_list(Emitter *emitter, Writer *out, const List *stages);

static void emit_loop(Emitter *emitter, Writer *out, const Stage *stage)
{
    const char *loop =
        name_function(emitter, stage->loop, arena_printf("%s_rounds", stage->loop->name));
    line(out, "VrtLoop *%s = vrt_loop(%s);", loop, position(stage->loop->span));
    if (stage->loop->step < 0)
        line(out, "vrt_loop_counts_down(%s);", loop);
    if (stage->loop->end)
        line(out, "vrt_loop_until(%s, %s);", loop, table_handle(emitter, stage->loop->end));
    FOR_EACH (Table, seeds, stage->loop->seeds)
        line(out, "vrt_loop_seeds(%s, %s, %d);", loop, table_handle(emitter, seeds),
             seeds->iter_column);
    GHashTable *visited = arena_map();
    FOR_EACH (Expr, number, stage->loop->known_rounds)
        if (g_hash_table_add(visited, (char *)literal_code(number)))
            line(out, "vrt_loop_visits(%s, %s);", loop, literal_code(number));
    emit_carries(emitter, out, loop, stage);
    Writer *round = writer_new(out->depth + 1);
    bool was_adjusting = emitter->is_adjusting;
    emitter->is_adjusting |= stage->is_adjustable;
    emit_stage_list(emitter, round, stage->stages);
    emitter->is_adjusting = was_adjusting;
    if (stage->is_adjustable)
        line(out, "%s(db, %s);", emit_adjusting(emitter, stage), loop);
    open_block(out, "while (vrt_next_round(%s, &db->%s))", loop, stage->loop->counter);
    append_writer(out, round);
    close_block(out);
}

static void emit_pipeline(Emitter *emitter, Writer *out, const Stage *stage)
{
    open_block(out, "while (vrt_next_batch(db->%s))", member(emitter, stage->pipeline));
    emit_stage_list(emitter, out, stage->stages);
    close_block(out);
}

static void emit_stage_list(Emitter *emitter, Writer *out, const List *stages)
{
    bool may_skip = emitter->plan->skips_stages && stages == emitter->plan->stages;
    FOR_EACH (Stage, stage, stages) {
        if (stage_index)
            blank_line(out);
        if (may_skip)
            open_block(out, "if (vrt_runs_stage(%d))", stage_index);
        if (stage->loop)
            emit_loop(emitter, out, stage);
        else if (stage->pipeline)
            emit_pipeline(emitter, out, stage);
        else
            emit_epoch(emitter, out, stage);
        emit_finishes(emitter, out, stage);
        if (may_skip)
            close_block(out);
    }
}

Writer *emit_stages(Emitter *emitter)
{
    Writer *out = writer_new(1);
    emit_stage_list(emitter, out, emitter->plan->stages);
    return out;
}
