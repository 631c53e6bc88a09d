/* $count sums 1 over a set of the counted values. $avg divides one sum by another. */
#include "translator/lower/lower.h"

#include "translator/check/check.h"

/* Takes over the rules that feed the aggregate, and with `all` the others and the input too. */
static Table *split_off_values(Program *program, Table *table, bool all)
{
    Table *values = table_like(table, "values", arena_printf("what %s aggregates", table->name));
    List *rules = table->rules;
    table->rules = list_new();
    FOR_EACH (Rule, rule, rules)
        give_rule(all || rule->aggregate ? values : table, rule);
    if (all) {
        values->takes_input = table->takes_input;
        values->needs_input = table->needs_input;
        values->optional = table->optional;
        table->takes_input = table->needs_input = false;
    }
    list_add(program->tables, values);
    return values;
}

static void make_sum(Table *table, int column)
{
    table->aggregate = builtin_function(FN_SUM);
    table->aggregate_column = column;
}

/* sum(group, $sum(value)) :- values(group, value), or with `count`, $sum(1). */
static void add_sum_rule(Table *sum, Table *values, bool count)
{
    Rule *rule = rule_reading(sum, values);
    if (count)
        rule->head->args->pdata[sum->aggregate_column] =
            NEW(Expr, .kind = EXPR_INTEGER, .type = TYPE_INT, .integer = 1, .args = list_new());
}

static void lower_count(Program *program, Table *table)
{
    Table *values = split_off_values(program, table, table->declared_aggregate != NULL);
    if (table->counted)
        column_at(values, table->aggregate_column)->type = table->counted;
    make_sum(table, table->aggregate_column);
    add_sum_rule(table, values, true);
}

static Table *add_total(Program *program, const Table *table, Table *values, bool count)
{
    Table *total =
        table_like(table, count ? "count" : "sum", arena_printf("part of %s", table->name));
    Column *column = column_at(total, table->aggregate_column);
    *column = (Column){count ? "count" : "sum", column->span, count ? TYPE_LONG : TYPE_DOUBLE,
                       .plan = NULL};
    make_sum(total, table->aggregate_column);
    add_sum_rule(total, values, count);
    list_add(program->tables, total);
    return total;
}

/* table(group, $sum(s / n)) :- sum(group, s), count(group, n). Each group has one such row. */
static void lower_average(Program *program, Table *table)
{
    int column = table->aggregate_column;
    Table *values = split_off_values(program, table, true);
    values->multiset = true;
    Rule *rule = rule_reading(table, add_total(program, table, values, false));
    const Literal *sum = list_at(rule->body, 0);
    Literal *count =
        NEW(Literal, .kind = LITERAL_ATOM, .span = sum->span,
            .table = add_total(program, table, values, true), .args = list_copy(sum->args));
    Expr *quotient =
        NEW(Expr, .kind = EXPR_BINARY, .op = OP_DIVIDE, .type = TYPE_DOUBLE, .args = list_new());
    count->args->pdata[column] = expr_of_var(rule_add_var(rule, "count", TYPE_LONG, table->span));
    list_add(quotient->args, list_at(sum->args, column));
    list_add(quotient->args, list_at(count->args, column));
    list_add(rule->body, count);
    rule->head->args->pdata[column] = quotient;
    make_sum(table, column);
}

void lower_aggregates(Program *program)
{
    FOR_EACH (Table, table, program->tables)
        if (has_aggregate(table, FN_COUNT))
            lower_count(program, table);
        else if (has_aggregate(table, FN_AVG))
            lower_average(program, table);
}

void lower_ranks(Program *program)
{
    FOR_EACH (Table, table, program->tables)
        if (has_aggregate(table, FN_RANK)) {
            table->ranked_column = table->aggregate_column;
            table->aggregate = NULL;
            table->aggregate_column = -1;
        }
}
