#include "translator/check/check.h"
#include "translator/check/expansion.h"

#include <string.h>

Table *find_table(const Program *program, const char *name)
{
    FOR_EACH (Table, table, program->tables)
        if (g_str_equal(table->name, name))
            return table;
    return NULL;
}

static void check_aggregate_column(const Table *table)
{
    if (table->multiset)
        error_at(table->aggregate_span, "%s is a multiset, so it cannot have an aggregate",
                 table->name);
    else if (MAX(table->iter_column, table->inner_column) >= table->aggregate_column)
        error_at(table->aggregate_span, "the aggregate must be to the right of the :iter column");
    else if (table->low && table->aggregate_column == 0)
        error_at(table->aggregate_span, "a shard key with a range cannot be aggregated");
    else if (has_aggregate(table, FN_RANK) &&
             table->aggregate_column + 1 == list_size(table->columns))
        error_at(table->aggregate_span,
                 "$rank orders rows by the columns to its right, but there is none");
    else if (table->aggregate->kind > FN_MAX && !has_aggregate(table, FN_RANK) &&
             table->aggregate_column + 1 < list_size(table->columns))
        error_at(table->aggregate_span,
                 "$%s must be the last column: the group is the columns to "
                 "its left, and only $min and $max have witnesses",
                 table->aggregate->name);
}

static void set_aggregate(Table *table, const Function *aggregate, int column, Span span)
{
    if (!table->aggregate) {
        table->aggregate = aggregate;
        table->aggregate_column = column;
        table->aggregate_span = span;
        check_aggregate_column(table);
        check_group_by(table, column, span);
    } else if (table->aggregate != aggregate || table->aggregate_column != column) {
        error_at(
            span,
            "%s already has $%s in column %d; the rules of a table must agree on its aggregates",
            table->name, table->aggregate->name,
            written_column(table, table->aggregate_column) + 1);
        note_at(table->aggregate_span, "it is given here");
    }
}

static void check_declaration(const Program *program, Table *table)
{
    const Table *first = find_table(program, table->name);
    table->takes_input = table->gives_output = true;
    if (first != table) {
        error_at(table->span, "%s is declared twice", table->name);
        note_at(first->span, "the first declaration is here");
    }
}

static void take_declared_aggregate(const Program *program, Table *table)
{
    const Expr *named = table->declared_aggregate;
    if (!named)
        return;
    const Function *aggregate = find_function(program, named->text);
    if (aggregate && is_aggregate(aggregate))
        set_aggregate(table, aggregate, table->aggregate_column, named->span);
    else
        error_at(named->span, "unknown aggregate '%s'%s", named->text,
                 suggest_function(program, named->text));
}

static const char *column_name(const Table *table, const Expr *arg)
{
    const Expr *value = arg->function && is_aggregate(arg->function) ? arg_at(arg, 0) : arg;
    const char *name = value->var ? value->var->name : value != arg ? arg->function->name : NULL;
    FOR_EACH (Column, earlier, table->columns)
        if (name && g_str_equal(earlier->name, name))
            name = NULL;
    return name ? name : arena_printf("column%d", list_size(table->columns) + 1);
}

/* Its types are inferred later. */
static Table *table_from_head(Program *program, const Rule *rule)
{
    Table *table = table_new(rule->head->name, rule->head->span);
    FOR_EACH (Expr, arg, rule->head->args) {
        const char *name = rule->broken ? "?" : column_name(table, arg);
        list_add(table->columns, NEW(Column, .name = name, .span = arg->span));
    }
    list_add(program->tables, table);
    return table;
}

static bool check_arity(const Literal *atom)
{
    int columns = list_size(atom->table->columns);
    if (columns == list_size(atom->args))
        return true;
    error_at(atom->span, "%s has %d column%s, but here it is given %d", atom->name, columns,
             columns == 1 ? "" : "s", list_size(atom->args));
    note_at(atom->table->span, "%s is %s here", atom->name,
            atom->table->declared ? "declared" : "first derived");
    return false;
}

/* Moves the head's aggregate to the rule and its table, and leaves its argument in the column. */
static void take_aggregate(Rule *rule)
{
    FOR_EACH (Expr, arg, rule->head->args) {
        if (!arg->function || !is_aggregate(arg->function))
            continue;
        set_aggregate(rule->head->table, arg->function, arg_index, arg->span);
        rule->aggregate = arg->function;
        rule->head->args->pdata[arg_index] = arg_at(arg, 0);
    }
}

/* A head may leave out the columns that have a default. */
static void add_defaults(Literal *head)
{
    FOR_EACH (Column, column, head->table->columns)
        if (column_index == list_size(head->args) && column->fallback)
            list_add(head->args, arena_copy(column->fallback, sizeof(Expr)));
}

static void resolve_head(Program *program, Rule *rule)
{
    Table *table = find_table(program, rule->head->name);
    if (!table) {
        table = table_from_head(program, rule);
        table->takes_input = table->gives_output = true;
    }
    rule->head->table = table;
    list_add(table->rules, rule);
    add_defaults(rule->head);
    rule->broken |= !check_arity(rule->head);
}

static void report_unknown_table(const Program *program, const Literal *atom)
{
    List *names = list_new();
    Span name = atom->span;
    FOR_EACH (Table, table, program->tables)
        list_add(names, table->name);
    name.length =
        (int)strspn(source_text() + name.offset, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS "_:");
    const char *hint = suggestion(atom->name, names);
    FOR_EACH (Table, table, program->tables)
        if (!*hint && g_str_equal(bare_name(table->name), bare_name(atom->name)))
            hint = arena_printf("; did you mean '%s'?", table->name);
    if (!*hint && find_function(program, atom->name))
        hint = arena_printf("; the function is written $%s", atom->name);
    error_at(name, "unknown table '%s'%s", atom->name,
             *hint ? hint : ": no rule derives it, so it must be declared with its columns' types");
    error_is_gap();
}

static void resolve_body(const Program *program, Rule *rule)
{
    const List *atoms = all_atoms(rule);
    FOR_EACH (Literal, atom, atoms) {
        atom->table = find_table(program, atom->name);
        if (atom->table)
            atom->table->is_read = true;
        else
            report_unknown_table(program, atom);
        rule->broken |= !atom->table || !check_arity(atom);
    }
}

static void resolve_order(const Query *query)
{
    List *names = list_new();
    FOR_EACH (Column, column, query->table->columns)
        list_add(names, column->name);
    FOR_EACH (OrderKey, key, query->order) {
        guint column;
        if (g_ptr_array_find_with_equal_func(names, key->key->text, g_str_equal, &column))
            key->column = (int)column;
        else
            error_at(key->key->span, "the query has no variable '%s'%s", key->key->text,
                     suggestion(key->key->text, names));
    }
}

/* A query becomes a rule for a table of its variables. */
static void resolve_query(Program *program, Query *query)
{
    Rule *rule = query->rule;
    const Literal *first = list_at(rule->body, 0);
    rule->head = NEW(Literal, .kind = LITERAL_ATOM, .span = rule->span, .args = list_new(),
                     .name = arena_printf("%s_query", query->title));
    const List *outer = vars_of_literals(rule->body);
    FOR_EACH (Var, var, rule->vars)
        if (!var->wildcard && list_has(outer, var))
            list_add(rule->head->args, expr_of_var(var));
    if (list_size(rule->head->args) > MAX_ARITY)
        error_at(rule->span, "more than the limit of %d variables in a query", MAX_ARITY);
    if (rule->broken || list_size(rule->head->args) > MAX_ARITY)
        return;
    query->table = rule->head->table = table_from_head(program, rule);
    query->columns = query->table->columns;
    query->table->purpose = "the rows of a query";
    query->table->multiset =
        list_size(rule->body) == 1 && first->table->multiset && list_size(rule->head->args);
    list_add(query->table->rules, rule);
    list_add(program->rules, rule);
    resolve_order(query);
}

void resolve_tables(Program *program)
{
    FOR_EACH (Table, table, program->tables)
        check_declaration(program, table);
    FOR_EACH (Rule, rule, program->rules) {
        resolve_head(program, rule);
        if (list_size(program->tables) > MAX_TABLES) {
            error_at(rule->span, "more than the limit of %d tables", MAX_TABLES);
            g_ptr_array_set_size(program->rules, 0);
            return;
        }
    }
    FOR_EACH (Rule, rule, program->rules)
        resolve_body(program, rule);
    FOR_EACH (Table, table, program->tables)
        if (table->until && !(table->until->table = find_table(program, table->until->name)))
            report_unknown_table(program, table->until);
    FOR_EACH (Query, query, program->queries)
        resolve_body(program, query->rule);
    FOR_EACH (Query, query, program->queries)
        resolve_query(program, query);
}

void take_aggregates(Program *program)
{
    FOR_EACH (Table, table, program->tables) {
        take_declared_aggregate(program, table);
        FOR_EACH (Rule, rule, table->rules)
            if (!rule->broken)
                take_aggregate(rule);
    }
}
