/* Adding and dropping tables, and what a pass may assume of one. */
#include "translator/rewrite/rewriter.h"

enum { MOST_ADDED = 400 };

List *uses_of(const Program *program, const Table *table)
{
    List *uses = list_new();
    FOR_EACH (Table, reader, program->tables)
        FOR_EACH (Rule, rule, reader->rules)
            FOR_EACH (Literal, atom, rule->body)
                if (is_atom(atom) && atom->table == table)
                    list_add(uses, NEW(Use, rule, atom));
    return uses;
}

static bool is_named(const Rewriter *rewriter, const char *const *names, const Table *table)
{
    return !table->purpose &&
           (rewriter->interface.all || (names && g_strv_contains(names, table->name)));
}

bool may_take_input(const Rewriter *rewriter, const Table *table)
{
    return !has_real_rule(table) || is_named(rewriter, rewriter->interface.inputs, table);
}

bool is_wanted_whole(const Rewriter *rewriter, const Table *table)
{
    return table->printed || is_named(rewriter, rewriter->interface.outputs, table);
}

static bool could_be_filter(const Table *table)
{
    return !table->purpose && !table->printed && !table->aggregate;
}

bool may_be_filter(const Rewriter *rewriter, const Table *table)
{
    return could_be_filter(table) && is_named(rewriter, rewriter->interface.filters, table);
}

bool has_room(const Rewriter *rewriter)
{
    return rewriter->tables_added < MOST_ADDED;
}

static bool is_taken(const Program *program, const Table *table)
{
    FOR_EACH (Table, other, program->tables)
        if (other != table && g_str_equal(other->name, table->name))
            return true;
    return false;
}

void make_name_unique(const Program *program, Table *table)
{
    const char *wanted = arena_printf("%.*s", MAX_NAME_LENGTH - 10, table->name);
    table->name = wanted;
    for (int number = 2; is_taken(program, table); number++)
        table->name = arena_printf("%s_%d", wanted, number);
}

static bool repeats_a_name(const Table *table, int column)
{
    for (int earlier = 0; earlier < column; earlier++)
        if (g_str_equal(column_at(table, earlier)->name, column_at(table, column)->name))
            return true;
    return false;
}

void make_columns_distinct(const Table *table)
{
    FOR_EACH (Column, column, table->columns) {
        const char *wanted = column->name;
        for (int number = 2; repeats_a_name(table, column_index); number++)
            column->name = arena_printf("%s_%d", wanted, number);
    }
}

/* Until the components are numbered again, the table is one of its own. */
Table *add_table(Rewriter *rewriter, Table *table)
{
    make_name_unique(rewriter->program, table);
    make_columns_distinct(table);
    table->component = -++rewriter->tables_added;
    table->is_read = table->is_rewritten = true;
    list_add(rewriter->program->tables, table);
    return table;
}

Table *add_table_over(Rewriter *rewriter, const Rule *origin, const char *name, const List *vars)
{
    Table *table = table_new(name, origin->span);
    FOR_EACH (Var, var, vars)
        list_add(table->columns, NEW(Column, .name = var->name, .span = var->span,
                                     .type = var->type == TYPE_REAL ? TYPE_DOUBLE : var->type));
    table->public_name = origin->head->table->public_name;
    return add_table(rewriter, table);
}

void add_rule(Rewriter *rewriter, Rule *rule)
{
    settle_rule(rewriter, rule);
    Table *table = rule->head->table;
    list_add(table->rules, rule);
    FOR_EACH (Literal, atom, rule->body)
        if (rewriter->in_loops && is_atom(atom))
            table->loop = inner_of(table->loop, renewing_loop(atom->table));
    estimate_size(table);
}

void add_rule_from(Rewriter *rewriter, const Rule *origin, Rule *rule)
{
    const Table *served = origin->head->table;
    Table *table = rule->head->table;
    add_rule(rewriter, rule);
    FOR_EACH (Literal, literal, rule->body) {
        if (depends_on_round(origin, literal))
            table->loop = served->loop;
        if (is_recursive_atom(origin, literal)) {
            table->component = served->component;
            table->recursive = true;
            table->growth = served->growth;
        }
    }
}

static void add_name(List *names, const Table *table)
{
    if (!table->purpose && !list_has(names, table->name))
        list_add(names, table->name);
}

void close_to_input(Program *program, const Table *table)
{
    add_name(program->closed_to_input, table);
}

void close_to_output(Program *program, const Table *table)
{
    add_name(program->closed_to_output, table);
}

void close_to_filter(Program *program, const Table *table)
{
    if (could_be_filter(table))
        close_to_output(program, table);
}

void drop_table(Rewriter *rewriter, Table *table)
{
    close_to_input(rewriter->program, table);
    close_to_output(rewriter->program, table);
    rewriter->program->drops_recursion |= table->recursive && !table->purpose;
    g_ptr_array_remove(rewriter->program->tables, table);
}

/* The ranks share the reading of a file only if the rule starts with it. */
bool is_in_turn(const Rewriter *rewriter, const Rule *rule)
{
    FOR_EACH (Literal, literal, rule->body)
        if (literal->kind == LITERAL_GENERATOR && literal->right->function->kind == FN_READ)
            return false;
    return !rule->head->table->has_thresholds && list_size(rule->body) &&
           list_size(rule->body) <= MOST_REWRITTEN_LITERALS &&
           (rule->head->table->loop != NULL) == rewriter->in_loops && has_room(rewriter);
}

bool may_restructure(const Rewriter *rewriter, const Rule *rule)
{
    return is_in_turn(rewriter, rule) && !has_risky_link(rule);
}

void remark(Rewriter *rewriter, Span span, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    g_autofree char *text = g_strdup_vprintf(format, values);
    va_end(values);
    list_add(rewriter->program->remarks, NEW(Remark, span, arena_printf("%s", text)));
}
