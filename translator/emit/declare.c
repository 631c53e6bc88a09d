/* The program's state: the struct that holds it, and the calls that declare it to the runtime. */
#include "translator/emit/emitter.h"

#include <string.h>

void name_member(Emitter *emitter, Names *names, const void *thing, const char *wanted)
{
    g_hash_table_insert(emitter->member_of, (void *)thing,
                        arena_printf("%s%s", names == emitter->members ? emitter->prefix : "",
                                     names_claim(names, wanted)));
}

static const char *bare_member(const Emitter *emitter, const void *thing)
{
    return member(emitter, thing) + strlen(emitter->prefix);
}

void name_members(Emitter *emitter)
{
    static const char *const space_names[] = {"ids", "range", "master", "everywhere"};
    const Program *program = emitter->plan->program;
    names_reserve(emitter->members, "round");
    names_reserve(emitter->members, "inner_round");
    names_reserve(emitter->members, "texts");
    names_reserve(emitter->members, "whole");
    FOR_EACH (Table, table, program->tables) {
        Names *columns = names_new(NULL);
        names_reserve(columns, "table");
        if (table->plan->gathers)
            names_reserve(columns, "sums");
        name_member(emitter, emitter->members, table, table->name);
        FOR_EACH (Column, column, table->columns)
            name_member(emitter, columns, column, column->name);
    }
    FOR_EACH (Table, table, program->tables)
        if (heads_pipeline(table))
            name_member(emitter, emitter->members, table->plan->pipeline,
                        arena_printf("%s_batches", table->name));
    FOR_EACH (Constant, constant, program->constants)
        name_member(emitter, emitter->members, constant, constant->name);
    FOR_EACH (Space, space, emitter->plan->spaces)
        name_member(emitter, emitter->members, space,
                    space->type == TYPE_STRING ? "names" : space_names[space->kind]);
}

static const char *describe(const Table *table)
{
    static const char *const layouts[] = {"at most one row per vertex", "sorted rows per vertex",
                                          "growing rows per vertex"};
    if (table->purpose)
        return arena_printf("%s: %s", table->name, table->purpose);
    return arena_printf("%s: %s", table->name, layouts[table->plan->layout]);
}

static void emit_table_struct(const Emitter *emitter, Writer *out, const Table *table)
{
    comment(out, describe(table));
    open_block(out, "struct");
    line(out, "VrtTable *table;");
    if (table->plan->gathers)
        line(out, "VrtAccumulator *sums;");
    FOR_EACH (Column, column, table->columns)
        if (column_index >= table_is_keyed(table))
            line(out, "%s *%s;",
                 column->plan->addresses ? "VrtVertex" : c_stored_type(column->type),
                 member(emitter, column));
    out->depth--;
    line(out, "} %s;", bare_member(emitter, table));
}

static bool has_inner_loop(const Program *program)
{
    FOR_EACH (Loop, loop, program->loops)
        if (loop->outer)
            return true;
    return false;
}

void emit_members(const Emitter *emitter, Writer *out)
{
    const Program *program = emitter->plan->program;
    FOR_EACH (Constant, constant, program->constants)
        line(out, "%s %s;", c_type(constant->type), bare_member(emitter, constant));
    if (list_size(program->loops) || !list_size(program->tables))
        line(out, "int64_t round;");
    if (has_inner_loop(program))
        line(out, "int64_t inner_round;");
    if (list_size(emitter->texts))
        line(out, "VrtString texts[%d];", list_size(emitter->texts));
    FOR_EACH (Space, space, emitter->plan->spaces)
        line(out, "VrtSpace *%s;", bare_member(emitter, space));
    FOR_EACH (Step, hop, emitter->hops)
        line(out, "VrtHop *%s;", bare_member(emitter, hop));
    FOR_EACH (Helper, helper, emitter->helpers)
        line(out, "%s *%s;", helper_type(helper), bare_member(emitter, helper->step));
    FOR_EACH (Table, table, program->tables)
        if (heads_pipeline(table))
            line(out, "VrtPipeline *%s;", bare_member(emitter, table->plan->pipeline));
    FOR_EACH (Table, table, program->tables)
        emit_table_struct(emitter, out, table);
}

static void declare_constant(const Scope *scope, const Constant *constant)
{
    const char *name = string_literal(constant->name), *target = member(scope->emitter, constant);
    if (constant->value) {
        line(scope->out, "db->%s = %s;", target, expr_code(scope, constant->value));
        line(scope->out, "if (vrt_is_defined(%s))", name);
    }
    line(scope->out, "%sdb->%s = vrt_defined(%s, %s, %s).%c;", constant->value ? "    " : "",
         target, name, runtime_type(constant->type), position(constant->span),
         field_of(constant->type));
}

static const char *space_code(const Scope *scope, const Space *space)
{
    if (space->kind == SPACE_HASHED)
        return arena_printf("vrt_hashed_space(%s)", runtime_type(space->type));
    if (space->kind == SPACE_RANGE)
        return arena_printf("vrt_range_space(%s, %s, %s)", expr_code(scope, space->low),
                            expr_code(scope, space->high), position(space->low->span));
    return space->kind == SPACE_SINGLE ? "vrt_single_space()" : "vrt_replicated_space()";
}

static bool has_numbers_as_ids(const Table *table)
{
    FOR_EACH (Column, column, table->columns)
        if (column->is_id && column->type != TYPE_STRING)
            return true;
    return false;
}

static const char *traits_code(const Table *table)
{
    static const char *const layouts[] = {"VRT_CELLS", "VRT_SORTED", "VRT_GROWING"};
    const TablePlan *plan = table->plan;
    const struct {
        bool holds;
        const char *name;
    } traits[] = {{true, layouts[plan->layout]},
                  {plan->pairs, "VRT_PAIRS | VRT_UNCHAINED"},
                  {plan->is_looked_up, "VRT_LOOKED_UP"},
                  {plan->listed, "VRT_LISTED"},
                  {table->multiset, "VRT_MULTISET"},
                  {table->needs_input, "VRT_NEEDS_INPUT"},
                  {table->optional && table->needs_input, "VRT_OPTIONAL"},
                  {table->takes_input && has_numbers_as_ids(table), "VRT_HAS_IDS"},
                  {!table->takes_input, "VRT_NO_INPUT"},
                  {!table->gives_output, "VRT_NO_OUTPUT"},
                  {plan->may_mirror, "VRT_MAY_MIRROR"},
                  {table->is_partial_sum, "VRT_KEEPS_NAN"},
                  {table->is_tally, "VRT_TALLY"},
                  {plan->has_idle_witness, "VRT_IDLE_WITNESS"},
                  {plan->is_unsorted, "VRT_UNSORTED"}};
    List *names = list_new();
    for (size_t i = 0; i < G_N_ELEMENTS(traits); i++)
        if (traits[i].holds)
            list_add(names, traits[i].name);
    return list_join(names, " | ");
}

static void declare_aggregate(const Scope *scope, const Table *table)
{
    const char *handle = table_handle(scope->emitter, table);
    g_autofree char *name = g_ascii_strup(table->aggregate->name, -1);
    if (has_aggregate(table, FN_USER_MEET))
        line(scope->out, "vrt_meet(%s, %s);", handle,
             function_for(scope->emitter, table->aggregate));
    else
        line(scope->out, "vrt_aggregate(%s, VRT_%s);", handle, name);
}

static void declare_table(const Scope *scope, const Table *table)
{
    const Emitter *emitter = scope->emitter;
    const char *handle = table_handle(emitter, table);
    blank_line(scope->out);
    line(scope->out, "%s = vrt_table(%s, db->%s, %s, %s);", handle,
         string_literal(table->public_name), member(emitter, table->plan->space),
         traits_code(table), position(table->span));
    FOR_EACH (Column, column, table->columns) {
        const char *start = arena_printf("%s, %s, %s", handle, string_literal(column->name),
                                         runtime_type(column->type));
        const char *array =
            arena_printf("&db->%s.%s", member(emitter, table), member(emitter, column));
        if (column_index < table_is_keyed(table))
            line(scope->out, "vrt_key(%s);", start);
        else if (column->plan->addresses)
            line(scope->out, "vrt_address_column(%s, db->%s, %s);", start,
                 member(emitter, column->plan->addresses), array);
        else
            line(scope->out, "vrt_column(%s, %s);", start, array);
        if (column->fallback && table->takes_input)
            line(scope->out, "vrt_default(%s, %s);", handle, string_literal(default_text(column)));
        if (column_index == table->aggregate_column)
            declare_aggregate(scope, table);
    }
    if (table->plan->limit)
        line(scope->out, "vrt_keep_best(%s, %d, %s);", handle, table->ranked_column,
             expr_code(scope, table->plan->limit));
    if (table->plan->gathers)
        line(scope->out, "db->%s.sums = vrt_accumulator(%s);", member(emitter, table), handle);
}

static void declare_loading(const Scope *scope, const Table *copy)
{
    List *columns = list_new();
    for (int column = 0; column < list_size(copy->columns); column++)
        list_add(columns, arena_printf("%d", copy->plan->arrangement.order[column]));
    line(scope->out, "vrt_load_%sas(%s, %s, (const int[]){%s});",
         copy->plan->is_loaded ? "" : "also_", table_handle(scope->emitter, copy->plan->copied),
         table_handle(scope->emitter, copy), list_join(columns, ", "));
}

static void declare_lanes(const Scope *scope, const Table *table)
{
    const Step *edges = table->plan->lane_edges;
    const char *handle = table_handle(scope->emitter, table);
    if (table->plan->lane_weights)
        line(scope->out, "vrt_vector_lanes(%s, %s, %d, %d);", handle,
             table_handle(scope->emitter, edges->table), edges->column, table->plan->lane_weights);
    else if (edges)
        line(scope->out, "vrt_bit_lanes(%s, %s, %d, %s);", handle,
             table_handle(scope->emitter, edges->table), edges->column,
             as_value(column_at(table, 2)->type, expr_code(scope, table->plan->lane_step)));
    else
        line(scope->out, "vrt_lanes(%s);", handle);
}

static void declare_hop(const Scope *scope, const Step *hop)
{
    char *fields = arena_alloc(hop->vars->len);
    FOR_EACH (Var, var, hop->vars)
        fields[var_index] = field_of(var->type);
    line(scope->out, "db->%s = vrt_hop(db->%s, %d, \"%s\", %s);", member(scope->emitter, hop),
         member(scope->emitter, hop->space), hop->depth, fields, function_for(scope->emitter, hop));
}

/* The query's variables, or NULL if the table's columns have the same names. */
static const char *own_names(const Query *query)
{
    List *names = list_new();
    bool differ = false;
    FOR_EACH (Column, column, query->columns) {
        list_add(names, column->name);
        differ |= !g_str_equal(column->name, column_at(query->table, column_index)->name);
    }
    return differ ? list_join(names, " ") : NULL;
}

static void declare_query(const Scope *scope, const Query *query)
{
    const char *call = arena_printf("vrt_query(%s, %s)", string_literal(query->title),
                                    table_handle(scope->emitter, query->table));
    const char *names = own_names(query);
    if (!query->limit && !list_size(query->order) && !names) {
        line(scope->out, "%s;", call);
        return;
    }
    const char *name = names_claim(scope->names, "query");
    line(scope->out, "VrtQuery *%s = %s;", name, call);
    if (names)
        line(scope->out, "vrt_name_columns(%s, %s);", name, string_literal(names));
    FOR_EACH (OrderKey, key, query->order)
        line(scope->out, "vrt_order_by(%s, %d, %s);", name, key->column,
             key->descending ? "true" : "false");
    if (query->limit)
        line(scope->out, "vrt_limit(%s, %s, %s);", name, expr_code(scope, query->limit),
             position(query->limit->span));
}

Writer *emit_declarations(Emitter *emitter)
{
    const Program *program = emitter->plan->program;
    Scope scope = scope_new(emitter, NULL);
    Writer *all = writer_new(1);
    FOR_EACH (Constant, constant, program->constants)
        declare_constant(&scope, constant);
    FOR_EACH (Space, space, emitter->plan->spaces)
        line(scope.out, "db->%s = %s;", member(emitter, space), space_code(&scope, space));
    FOR_EACH (Step, hop, emitter->hops)
        declare_hop(&scope, hop);
    FOR_EACH (Table, table, program->tables)
        declare_table(&scope, table);
    FOR_EACH (Table, table, program->tables)
        if (table->plan->is_loaded || table->plan->is_also_loaded)
            declare_loading(&scope, table);
    FOR_EACH (Table, table, program->tables)
        if (table->plan->has_lanes)
            declare_lanes(&scope, table);
    if (list_size(emitter->helpers))
        blank_line(scope.out);
    FOR_EACH (Helper, helper, emitter->helpers)
        line(scope.out, "db->%s = %s;", member(emitter, helper->step),
             helper_code(emitter, helper));
    if (list_size(program->queries))
        blank_line(scope.out);
    FOR_EACH (Query, query, program->queries)
        declare_query(&scope, query);
    FOR_EACH (char, text, emitter->texts)
        line(all, "db->%stexts[%d] = vrt_string(%s, %zu);", emitter->prefix, text_index,
             string_literal(text), strlen(text));
    append_writer(all, scope.out);
    return all;
}
