/* A column that all of an input's files lack has its default in every row. So it is not stored, and
 * the rules see a constant: with `double w = 1`, `Edge[s](t, w)` becomes `Edge[s](t), w = 1.0`.
 * Weighted rules then run on a graph without weights as if they had been written for it. */
#include "translator/check/check.h"
#include "translator/syntax/make.h"

static Expr *default_of(const Column *column, Span span)
{
    Expr *value = arena_copy(column->fallback, sizeof *value);
    value->span = span;
    return column->type == TYPE_STRING || column->type == value->type
               ? value
               : cast_new(value, column->type);
}

static void drop_last_argument(Rule *rule, Literal *atom, const Column *column)
{
    Expr *arg = g_ptr_array_remove_index(atom->args, atom->args->len - 1);
    if (arg->var->wildcard)
        return;
    Literal *equality = comparison_new(arg, OP_BIND, default_of(column, arg->span));
    if (arg->var->binder == atom)
        arg->var->binder = equality;
    list_add(rule->body, equality);
    rule->text = NULL;
    rule->rewritten = true;
}

/* A negated atom with a value there would need two bodies. */
static bool is_tested_by_negation(const Program *program, const Table *table)
{
    FOR_EACH (Rule, rule, program->rules)
        FOR_EACH (Literal, atom, rule->body)
            if (atom->kind == LITERAL_NEGATION && atom->table == table &&
                !var_at(atom, list_size(atom->args) - 1)->wildcard)
                return true;
    return false;
}

static void drop_last_column(Program *program, Table *table)
{
    const Column *column = g_ptr_array_remove_index(table->columns, table->columns->len - 1);
    program->words = arena_printf("%s%s lacks %s\n", program->words, table->name, column->name);
    FOR_EACH (Rule, rule, program->rules)
        FOR_EACH (Literal, atom, rule->body)
            if (is_atom(atom) && atom->table == table)
                drop_last_argument(rule, atom, column);
}

void drop_absent_columns(Program *program)
{
    FOR_EACH (Table, table, program->tables)
        for (; table->absent_columns && !list_size(table->rules) && !table->aggregate &&
               table->iter_column < 0 && !is_tested_by_negation(program, table);
             table->absent_columns--)
            drop_last_column(program, table);
}
