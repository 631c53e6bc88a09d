#include "translator/inventory/make.h"

#include "translator/plan/passes.h"

void table_form_free(TableForm *form)
{
    g_free(form->name);
    g_strfreev(form->columns);
    g_strfreev(form->defaults);
    g_free(form->types);
    g_free(form->aggregate);
    g_free(form->declaration);
    g_free(form->as_input);
    g_free(form);
}

static void free_stored(void *freed)
{
    StoredTable *stored = freed;
    g_free(stored->name);
    g_free(stored->variant);
    g_strfreev(stored->rounds);
    g_array_unref(stored->needs);
    g_free(stored);
}

void inventory_free(Inventory *inventory)
{
    g_ptr_array_unref(inventory->forms);
    g_ptr_array_unref(inventory->stored);
    g_strfreev(inventory->named_scopes);
    g_free(inventory);
}

/* ---- Forms ---- */

/* A finished table has one row per group, which $max then leaves as it is. */
static const char *aggregate_as_input(const Table *table)
{
    if (!table->aggregate || has_aggregate(table, FN_RANK))
        return NULL;
    return has_aggregate(table, FN_MIN) ? "min" : "max";
}

static char *declaration_of(const Table *table, const char *aggregate)
{
    List *columns = list_new();
    FOR_EACH (Column, column, table->columns) {
        bool is_aggregated = aggregate && column_index == table->aggregate_column;
        const char *name = column->name;
        list_add(
            columns,
            arena_printf("%s %s%s%s%s", type_name(column->type), name,
                         column_index == table->iter_column || column_index == table->inner_column
                             ? ":iter"
                             : "",
                         is_aggregated ? " aggregate " : "", is_aggregated ? aggregate : ""));
    }
    return g_strdup_printf("declare %s(%s)%s.", table->name, list_join(columns, ", "),
                           table->multiset ? " multiset" : "");
}

/* Under `aggregate COUNT`, an input row holds a value to count. */
static Type input_type(const Table *table, int column)
{
    bool is_counted = has_aggregate(table, FN_COUNT) && table->declared_aggregate &&
                      column == table->aggregate_column && table->counted;
    return is_counted ? table->counted : column_at(table, column)->type;
}

static bool is_plain_loop(const Loop *loop, const Program *program)
{
    FOR_EACH (Table, table, program->tables)
        if (table->loop == loop && (table->until || table->lasting || table->inner_loop))
            return false;
    return loop->step > 0;
}

TableForm *table_form_new(const Table *table)
{
    TableForm *form = g_new0(TableForm, 1);
    form->name = g_strdup(table->name);
    form->columns = g_new0(char *, list_size(table->columns) + 1);
    form->types = g_new0(char, list_size(table->columns) + 1);
    form->defaults = g_new0(char *, list_size(table->columns) + 1);
    form->is_optional = table->optional;
    FOR_EACH (Column, column, table->columns) {
        if (column->fallback)
            form->defaults[column_index - required_columns(table)] = g_strdup(default_text(column));
        form->ids |= (uint64_t)column->is_id << column_index;
        form->columns[column_index] = g_strdup(column->name);
        form->types[column_index] = g_ascii_tolower(*type_name(input_type(table, column_index)));
    }
    form->aggregate = g_strdup(table->aggregate ? table->aggregate->name : NULL);
    form->counts_rows = table->multiset || has_aggregate(table, FN_SUM) ||
                        has_aggregate(table, FN_AVG) ||
                        (has_aggregate(table, FN_COUNT) && !table->declared_aggregate);
    form->takes_no_input = !table->takes_input;
    form->has_range = table->low && table->high && table->low->kind == EXPR_INTEGER &&
                      table->high->kind == EXPR_INTEGER;
    form->low = form->has_range ? table->low->integer : 0;
    form->high = form->has_range ? table->high->integer : 0;
    form->declaration = declaration_of(table, NULL);
    form->as_input = declaration_of(table, aggregate_as_input(table));
    return form;
}

Inventory *inventory_new(const Program *program)
{
    Inventory *inventory = g_new(Inventory, 1);
    *inventory = (Inventory){g_ptr_array_new_with_free_func((GDestroyNotify)table_form_free),
                             g_ptr_array_new_with_free_func(free_stored),
                             g_new0(char *, list_size(program->named_scopes) + 1), 0};
    FOR_EACH (char, scope, program->named_scopes)
        inventory->named_scopes[scope_index] = g_strdup(scope);
    FOR_EACH (Table, table, program->tables) {
        TableForm *form = table->purpose ? NULL : table_form_new(table);
        if (!form)
            continue;
        form->needs_loop = table->loop && !is_plain_loop(table->loop, program);
        g_ptr_array_add(inventory->forms, form);
    }
    return inventory;
}

/* ---- The plan ---- */

static bool is_users(const Table *table)
{
    return !table->purpose && table->gives_output;
}

static bool is_batched(const Table *table)
{
    return table->plan->pipeline && list_has(table->plan->pipeline->batched, table);
}

static char *variant_of(const Table *table)
{
    const Table *source = table->plan->copied;
    const Arrangement *arrangement = &table->plan->arrangement;
    if (is_batched(table))
        return NULL;
    if (is_users(table))
        return g_strdup("");
    if (!source || !is_users(source) || source->loop || is_batched(source) || table->loop ||
        table->plan->is_loaded || arrangement->live || !arrangement->sharded)
        return NULL;
    GString *variant = g_string_new("by");
    for (int i = 0; i < list_size(table->columns); i++)
        g_string_append_printf(variant, " %d", arrangement->order[i]);
    return g_string_free(variant, FALSE);
}

static char **rounds_of(const Table *table)
{
    if (!table->outlives_round || !table->kept_rounds)
        return NULL;
    char **rounds = g_new0(char *, list_size(table->kept_rounds) + 2);
    FOR_EACH (Expr, round, table->kept_rounds)
        rounds[round_index] = g_strdup(expr_text(round));
    rounds[list_size(table->kept_rounds)] = g_strdup(table->keeps_last ? "$" : NULL);
    return rounds;
}

static StoredTable *stored_of(const Table *table, GHashTable *numbers)
{
    StoredTable *stored = g_new(StoredTable, 1);
    const List *needs = needs_of(table, NULL);
    *stored = (StoredTable){g_strdup(table->public_name),
                            variant_of(table),
                            rounds_of(table),
                            is_users(table),
                            table->takes_input,
                            table->printed,
                            table->needs_input && !table->aggregate && table->ranked_column < 0 &&
                                is_users(table),
                            -1,
                            g_array_new(FALSE, FALSE, sizeof(int))};
    FOR_EACH (Table, needed, needs) {
        int number = GPOINTER_TO_INT(g_hash_table_lookup(numbers, needed));
        g_array_append_val(stored->needs, number);
    }
    return stored;
}

void inventory_add_plan(Inventory *inventory, const Plan *plan)
{
    g_autoptr(GHashTable) numbers = g_hash_table_new(NULL, NULL);
    FOR_EACH (Table, table, plan->program->tables)
        g_hash_table_insert(numbers, table, GINT_TO_POINTER(table_index));
    FOR_EACH (Table, table, plan->program->tables)
        g_ptr_array_add(inventory->stored, stored_of(table, numbers));
    FOR_EACH (Stage, stage, plan->stages)
        FOR_EACH (Table, table, stage->tables)
            ((StoredTable *)
                 inventory->stored->pdata[GPOINTER_TO_INT(g_hash_table_lookup(numbers, table))])
                ->stage = stage_index;
    inventory->stages = list_size(plan->stages);
}
