#include "translator/emit/emitter.h"

#include <string.h>

static const char *current_vertex(const Scope *scope, const Step *step)
{
    if (!table_is_keyed(step->table))
        return "VRT_ONLY_VERTEX";
    return vertex_code(scope, expr_of_var(list_at(step->vars, 0)), step->table->plan->space);
}

static void bind_column(const Scope *scope, const Step *step, int column, const char *source)
{
    const Var *var = list_at(step->vars, column);
    const Space *space = scope->space_of[var->index] =
        column_at(step->table, column)->plan->addresses;
    declare_value(scope->out, space ? "VrtVertex" : c_type(var->type), scope->name_of[var->index],
                  source);
}

void emit_changed_row(const Scope *scope, const Step *step, const char *row, const char *changed)
{
    const Table *table = step->table;
    for (int column = table_is_keyed(table); column < list_size(step->vars); column++)
        if (step->roles[column] == ROLE_BIND)
            bind_column(
                scope, step, column,
                column == table->aggregate_column
                    ? arena_printf("%s.%c", changed, field_of(column_at(table, column)->type))
                    : cell(scope->emitter, table, column, row));
}

const char *array_code(const Scope *scope, const Step *step, int column)
{
    if (step->live && step->table->plan->pairs)
        return arena_printf("%s->partners", table_handle(scope->emitter, step->table));
    return arena_printf("db->%s.%s", member(scope->emitter, step->table),
                        member(scope->emitter, column_at(step->table, column)));
}

static void bind_columns(const Scope *scope, const Step *step, const char *row)
{
    FOR_EACH (Var, var, step->vars)
        if (step->roles[var_index] == ROLE_BIND)
            bind_column(scope, step, var_index,
                        arena_printf("%s[%s]", array_code(scope, step, var_index), row));
}

static const char *column_test(const Scope *scope, const Step *step, int column, const char *row)
{
    const Var *var = list_at(step->vars, column);
    const Space *space = column_at(step->table, column)->plan->addresses;
    const char *stored = cell(scope->emitter, step->table, column, row);
    if (space && space == scope->space_of[var->index])
        return arena_printf("%s == %s", stored, scope->name_of[var->index]);
    if (space)
        stored = arena_printf("vrt_id(db->%s, %s).%c", member(scope->emitter, space), stored,
                              field_of(var->type));
    return arena_printf("%s == %s", stored, var_code(scope, var));
}

/* Returns what the row must satisfy, after the condition `first` if there is one. */
static List *conditions(const Scope *scope, const Step *step, const char *first, const char *row)
{
    List *tests = list_new();
    if (first)
        list_add(tests, first);
    FOR_EACH (Var, var, step->vars)
        if (step->roles[var_index] == ROLE_TEST)
            list_add(tests, column_test(scope, step, var_index, row));
    return tests;
}

static List *search_values(const Scope *scope, const Step *step)
{
    List *values = list_new();
    FOR_EACH (Var, var, step->vars)
        if (step->roles[var_index] == ROLE_FIND && var_index >= table_is_keyed(step->table))
            list_add(values, as_value(var->type, var_code(scope, var)));
    return values;
}

static void emit_decision(const Scope *scope, const Step *step, const List *tests)
{
    const char *all = list_join(tests, " && ");
    if (step->kind == STEP_ABSENT)
        open_if(scope->out,
                arena_printf(list_size(tests) > 1 || step->finds_one ? "!(%s)" : "!%s", all));
    else if (list_size(tests))
        open_if(scope->out, all);
}

/* At most one row can match: the one called `row`, if `present` holds. */
static void emit_single_row(const Scope *scope, const Step *step, const char *present,
                            const char *row)
{
    emit_decision(scope, step, conditions(scope, step, present, row));
    bind_columns(scope, step, row);
}

/* An empty cell's values can be read too, and they mostly settle the test by themselves. */
static void emit_cell(const Scope *scope, const Step *step, const char *vertex)
{
    List *tests = conditions(scope, step, NULL, vertex);
    if (!reads_visited(scope->visit, step))
        list_add(tests, arena_printf("vrt_has(%s, %s)", table_handle(scope->emitter, step->table),
                                     vertex));
    emit_decision(scope, step, tests);
    bind_columns(scope, step, vertex);
}

/* `loop` is the head of a for statement over the candidates, each called `row`. */
static void emit_scan(const Scope *scope, const Step *step, const char *loop, const char *row)
{
    const List *tests = conditions(scope, step, NULL, row);
    if (step->kind == STEP_READ) {
        open_block(scope->out, "%s", loop);
        if (list_size(tests))
            emit_decision(scope, step, tests);
        bind_columns(scope, step, row);
        return;
    }
    const char *found = names_claim(scope->names, "found");
    List *outcome = list_new();
    line(scope->out, "bool %s = false;", found);
    open_block(scope->out, "%s", loop);
    line(scope->out, "if ((%s = %s))", found, list_size(tests) ? list_join(tests, " && ") : "true");
    line(scope->out, "    break;");
    close_block(scope->out);
    list_add(outcome, found);
    emit_decision(scope, step, outcome);
}

/* What the step looks for in its second column, as that is stored. */
static const char *second_column_code(const Scope *scope, const Step *step)
{
    const Var *var = list_at(step->vars, 1);
    const Space *space = column_at(step->table, 1)->plan->addresses;
    if (!space)
        return var_code(scope, var);
    return scope->space_of[var->index] == space
               ? scope->name_of[var->index]
               : arena_printf("vrt_find_vertex(db->%s, %s)", member(scope->emitter, space),
                              as_value(var->type, var_code(scope, var)));
}

static const char *pair_test(const Scope *scope, const Step *step, const char *table,
                             const char *vertex)
{
    return arena_printf("vrt_has_pair(%s, %s, %s)", table, vertex, second_column_code(scope, step));
}

const char *all_rows_code(const Scope *scope, const Table *table, const char *vertex)
{
    return arena_printf("vrt_%srows(%s, %s)", table->plan->is_adjustable ? "round_" : "",
                        table_handle(scope->emitter, table), vertex);
}

static void emit_one_row(const Scope *scope, const Step *step, const char *vertex)
{
    const Column *column = column_at(step->table, 1);
    const char *row = names_claim(scope->names, "r");
    const char *table = table_handle(scope->emitter, step->table),
               *value = second_column_code(scope, step);
    const char *search = arena_printf(
        "vrt_row_with_%s(%s, %s, %s)", column->plan->addresses ? "vertex" : type_name(column->type),
        array_code(scope, step, 1), all_rows_code(scope, step->table, vertex), value);
    if (step->table->plan->is_looked_up) {
        line(scope->out, "VrtRow %s = %s->dense ? vrt_row_in_lane(%s, %s, %s)", row, table, table,
             vertex, value);
        line(scope->out, "    : %s;", search);
    } else {
        line(scope->out, "VrtRow %s = %s;", row, search);
    }
    emit_single_row(scope, step, arena_printf("%s != VRT_NONE", row), row);
}

static void emit_growing(const Scope *scope, const Step *step, const char *table,
                         const char *vertex)
{
    const List *group = search_values(scope, step);
    const char *row = names_claim(scope->names, "r");
    if (!list_size(group)) {
        emit_scan(scope, step,
                  arena_printf("for (VrtRow %s = vrt_newest(%s, %s); %s != VRT_NONE; %s = "
                               "vrt_older(%s, %s))",
                               row, table, vertex, row, row, table, row),
                  row);
        return;
    }
    if (step->table->plan->pairs) {
        emit_single_row(scope, step, pair_test(scope, step, table, vertex), "");
        return;
    }
    line(scope->out, "VrtRow %s = vrt_find_row(%s, %s, %s);", row, table, vertex, as_row(group));
    emit_single_row(scope, step, arena_printf("%s != VRT_NONE", row), row);
}

const char *rows_code(const Scope *scope, const Step *step)
{
    const char *table = table_handle(scope->emitter, step->table),
               *vertex = current_vertex(scope, step);
    const List *values = search_values(scope, step);
    if (step->live)
        return arena_printf("vrt_partners(%s, %s)", table, vertex);
    return list_size(values) ? arena_printf("vrt_rows_with(%s, %s, %d, %s)", table, vertex,
                                            list_size(values), as_row(values))
                             : all_rows_code(scope, step->table, vertex);
}

static const char *const relations[] = {
    [OP_EQUAL] = "VRT_EQUAL",   [OP_NOT_EQUAL] = "VRT_UNEQUAL",
    [OP_LESS] = "VRT_BELOW",    [OP_LESS_EQUAL] = "VRT_AT_MOST",
    [OP_GREATER] = "VRT_ABOVE", [OP_GREATER_EQUAL] = "VRT_AT_LEAST"};

/* Writes what must come before the call that lists or counts the common vertices, and returns that
 * call's arguments. */
static const char *prepare_common(const Scope *scope, const Step *step)
{
    const char *object = arena_printf("db->%s", member(scope->emitter, step));
    const List *atoms = atoms_of_step(step);
    if (step->way == WAY_INTERSECTION)
        return arena_printf("%s, %s, %s", object, current_vertex(scope, step->held),
                            current_vertex(scope, step));
    FOR_EACH (Step, atom, atoms)
        if (atom == step->held)
            line(scope->out, "vrt_keep_all(%s, %s);", object, current_vertex(scope, atom));
        else
            line(scope->out, "vrt_keep_common(%s, %s, %s);", object,
                 table_handle(scope->emitter, atom->table), current_vertex(scope, atom));
    for (int i = 0; step->bounds && i < list_size(step->bounds); i++) {
        const Bound *bound = list_at(step->bounds, i);
        line(scope->out, "vrt_keep_ids(%s, %s, %s);", object, relations[bound->op],
             expr_code(scope, bound->value));
    }
    return object;
}

const char *count_code(const Scope *scope, const Step *step)
{
    if (step->held)
        return arena_printf("vrt_count_%s(%s)", step->way == WAY_INTERSECTION ? "common" : "kept",
                            prepare_common(scope, step));
    return arena_printf("vrt_count(%s)", rows_code(scope, step));
}

static void emit_intersection(const Scope *scope, const Step *step)
{
    const char *both = names_claim(scope->names, "both"), *arguments = prepare_common(scope, step);
    open_block(scope->out, "for (VrtCommon %s = vrt_%s(%s); %s.at < %s.end; %s.at++)", both,
               step->way == WAY_INTERSECTION ? "common" : "kept", arguments, both, both, both);
    if (step->roles[1] == ROLE_BIND)
        bind_column(scope, step, 1, arena_printf("*%s.at", both));
}

static const char *narrowed(const Scope *scope, const Step *step, const char *rows)
{
    Scope trying = *scope;
    trying.trying = names_claim(scope->names, "range");
    line(scope->out, "VrtRange %s = vrt_any_value();", trying.trying);
    FOR_EACH (Bound, bound, step->bounds)
        line(scope->out, "vrt_bound_%c(&%s, %s, %s);", field_of(bound->value->type), trying.trying,
             relations[bound->op], expr_code(&trying, bound->value));
    return arena_printf("vrt_rows_in(%s, %s, %d, &%s)", table_handle(scope->emitter, step->table),
                        rows, step->column, trying.trying);
}

static void emit_span(const Scope *scope, const Step *step)
{
    const char *rows =
        step->bounds ? narrowed(scope, step, rows_code(scope, step)) : rows_code(scope, step);
    if (step->kind != STEP_READ && !list_size(conditions(scope, step, NULL, ""))) {
        if (!is_sure_to_match(scope->visit, step))
            emit_single_row(scope, step, arena_printf("vrt_any(%s)", rows), "");
        return;
    }
    g_autofree char *word = g_ascii_strdown(bare_name(step->table->public_name), -1);
    const char *span = names_claim(scope->names, arena_text(word, strlen(word))),
               *row = arena_printf("%s.row", span);
    emit_scan(scope, step,
              arena_printf("for (VrtSpan %s = %s; %s < %s.end; %s++)", span, rows, row, span, row),
              row);
}

void emit_atom(const Scope *scope, const Step *step)
{
    const char *table = table_handle(scope->emitter, step->table);
    const char *vertex = current_vertex(scope, step);
    if (step->held)
        emit_intersection(scope, step);
    else if (step->way == WAY_MARKS)
        emit_single_row(scope, step,
                        arena_printf("db->%s->marked[%s]", member(scope->emitter, step),
                                     scope->name_of[((Var *)list_at(step->vars, 1))->index]),
                        "");
    else if (step->table->plan->layout == LAYOUT_CELLS)
        emit_cell(scope, step, vertex);
    else if (step->live && (!step->table->plan->pairs || step->roles[1] == ROLE_FIND))
        emit_growing(scope, step, table, vertex);
    else if (step->finds_one)
        emit_one_row(scope, step, vertex);
    else
        emit_span(scope, step);
}
