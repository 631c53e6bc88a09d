/* The calls that declare a program's constants, tables and queries to the runtime. */
#include "translator/emit/emitter.h"

#include <string.h>

static void declare_constant(const Scope *scope, const Constant *constant)
{
    const char *usual =
        constant->value
            ? arena_printf("%s, ", as_value(constant->type, expr_code(scope, constant->value)))
            : "";
    line(scope->out, "db->%s = vrt_%s(%s, %s, %s%s).%c;", member(scope->emitter, constant),
         constant->value ? "constant" : "defined", string_literal(constant->name),
         runtime_type(constant->type), usual, position(constant->span), field_of(constant->type));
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
                  {!table->takes_input && table->gives_output, "VRT_NO_INPUT"},
                  {table->takes_input && !table->gives_output, "VRT_NO_OUTPUT"},
                  {!table->takes_input && !table->gives_output, "VRT_INTERNAL"},
                  {plan->spreads_hubs, "VRT_SPREADS_HUBS"},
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

/* See vrt_declare(). Adds to `more` what the columns need beside it; if that is NULL, they hold no
 * addresses. */
static const char *form_text(const Emitter *emitter, const Table *table, List *more)
{
    List *columns = list_new();
    const char *key = "";
    FOR_EACH (Column, column, table->columns) {
        const char *text = arena_printf("%s %s", type_name(column->type), column->name);
        bool is_aggregate = table->aggregate && column_index == table->aggregate_column;
        if (column_index < table_is_keyed(table)) {
            key = arena_printf("[%s]", text);
            continue;
        }
        if (more && column->plan->addresses) {
            text = arena_printf("@%s", text);
            list_add(more, arena_printf("db->%s", member(emitter, column->plan->addresses)));
        }
        if (is_aggregate && has_aggregate(table, FN_USER_MEET)) {
            text = arena_printf("$meet %s", text);
            list_add(more, function_for(emitter, table->aggregate));
        } else if (is_aggregate) {
            text = arena_printf("$%s %s", table->aggregate->name, text);
        }
        list_add(columns, text);
    }
    return arena_printf("%s%s%s", table->public_name, key,
                        list_size(columns) ? arena_printf("(%s)", list_join(columns, ", ")) : "");
}

static const char *form_code(const Table *table, const char *form)
{
    const char *digest = table->plan->digest;
    return string_literal(digest ? arena_printf("%s #%s", form, digest) : form);
}

static void declare_round_file(const Scope *scope, const Table *round, const char *call,
                               const Table *file)
{
    if (file)
        line(scope->out, "%s(%s, %s, %d, db->%s, %s);", call, table_handle(scope->emitter, round),
             form_code(file, form_text(scope->emitter, file, NULL)), file->iter_column,
             member(scope->emitter, file->plan->space), traits_code(file));
}

/* `models` leads from all that a declaration says, but for its space and digest, to the first table
 * that the translator has made with it. */
static void declare_form(const Scope *scope, const Table *table, GHashTable *models)
{
    const Emitter *emitter = scope->emitter;
    List *args = list_new(), *more = list_new();
    list_add(more, traits_code(table));
    list_add(more, position(table->span));
    const char *form = form_text(emitter, table, more),
               *space = arena_printf("db->%s", member(emitter, table->plan->space));
    char *all = arena_printf("%s, %s", form, list_join(more, ", "));
    const Table *model = table->plan->digest ? g_hash_table_lookup(models, all) : NULL;
    if (model) {
        line(scope->out, "vrt_declare_like(&db->%s, %s, %s, \"%s\");", member(emitter, table),
             table_handle(emitter, model), space, table->plan->digest);
        return;
    }
    if (table->plan->digest)
        g_hash_table_insert(models, all, (Table *)table);
    list_add(args, arena_printf("&db->%s", member(emitter, table)));
    list_add(args, form_code(table, form));
    list_add(args, space);
    g_ptr_array_extend(args, more, NULL, NULL);
    wrapped_line(scope->out, "vrt_declare(", args, ");");
}

static void declare_table(const Scope *scope, const Table *table, GHashTable *models)
{
    const Emitter *emitter = scope->emitter;
    const char *handle = table_handle(emitter, table);
    declare_form(scope, table, models);
    FOR_EACH (Column, column, table->columns)
        if (column->fallback && table->takes_input)
            line(scope->out, "vrt_default_at(%s, %d, %s);", handle, column_index,
                 string_literal(default_text(column)));
    declare_round_file(scope, table, "vrt_rounds_in", table->plan->rounds_in);
    declare_round_file(scope, table, "vrt_rounds_out", table->plan->rounds_out);
    if (emitter->plan->traced && is_bookkeeping(table))
        line(scope->out, "vrt_trace_hide(%s);", handle);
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
    GHashTable *models = arena_map();
    FOR_EACH (Constant, constant, program->constants)
        declare_constant(&scope, constant);
    FOR_EACH (Space, space, emitter->plan->spaces)
        line(scope.out, "db->%s = %s;", member(emitter, space), space_code(&scope, space));
    FOR_EACH (Step, hop, emitter->hops)
        declare_hop(&scope, hop);
    FOR_EACH (Table, table, program->tables)
        declare_table(&scope, table, models);
    FOR_EACH (Table, table, program->tables)
        if (table->plan->is_loaded || table->plan->is_also_loaded)
            declare_loading(&scope, table);
    FOR_EACH (Table, table, program->tables)
        if (table->plan->has_lanes)
            declare_lanes(&scope, table);
    FOR_EACH (Helper, helper, emitter->helpers)
        line(scope.out, "db->%s = %s;", member(emitter, helper->step), helper_code(&scope, helper));
    FOR_EACH (Query, query, program->queries)
        declare_query(&scope, query);
    FOR_EACH (char, text, emitter->texts)
        line(all, "db->%stexts[%d] = vrt_string(%s, %zu);", emitter->prefix, text_index,
             string_literal(text), strlen(text));
    append_writer(all, scope.out);
    return all;
}
