/* Types of variables and of undeclared tables. Column types only ever widen, so passes over the
 * rules reach a fixpoint; a last pass then reports what does not fit. */
#include "translator/check/check.h"
#include "translator/check/expansion.h"

/* A variable in an integer and a floating column can only take integer values. */
static Type join_columns(Type a, Type b)
{
    return is_integer(a) && is_floating(b) ? a : is_floating(a) && is_integer(b) ? b : wider(a, b);
}

static void type_from_atom(const Literal *atom)
{
    FOR_EACH (Expr, arg, atom->args)
        if (arg->var && (atom->kind == LITERAL_ATOM || arg->var->wildcard))
            arg->var->type = join_columns(arg->var->type, column_at(atom->table, arg_index)->type);
}

static void type_from_binding(const Rule *rule, Var *var)
{
    if (var->binder->kind == LITERAL_GENERATOR)
        var->type = infer_expr(var->binder->right, false);
    FOR_EACH (Literal, literal, rule->body) {
        Expr *value = literal->op == OP_BIND ? equated_with(literal, var) : NULL;
        if (value && var->binder->kind != LITERAL_GENERATOR)
            var->type = wider(var->type, infer_expr(value, false));
    }
}

static void type_variables(const Rule *rule)
{
    int last_wave = 0;
    FOR_EACH (Var, var, rule->vars) {
        var->type = TYPE_UNKNOWN;
        last_wave = MAX(last_wave, var->wave);
    }
    FOR_EACH (Literal, literal, rule->body)
        if (is_atom(literal))
            type_from_atom(literal);
    for (int wave = 2; wave <= last_wave; wave++)
        FOR_EACH (Var, var, rule->vars)
            if (var->wave == wave)
                type_from_binding(rule, var);
}

/* Under `aggregate COUNT` every rule's value is counted; otherwise a plain head adds its value. */
static bool is_counted(const Rule *rule, int column)
{
    const Table *table = rule->head->table;
    return has_aggregate(table, FN_COUNT) && column == table->aggregate_column &&
           (rule->aggregate || table->declared_aggregate);
}

static Type column_type_for(const Table *table, int column, Type value)
{
    const Function *aggregate = column == table->aggregate_column ? table->aggregate : NULL;
    if (aggregate && aggregate->result)
        return aggregate->result;
    if (aggregate && aggregate->kind == FN_SUM && value == TYPE_INT)
        return TYPE_LONG;
    return value == TYPE_REAL ? TYPE_DOUBLE : value;
}

/* The first of a string and a number stays, so that the other is what gets reported. */
static bool widen(Type *type, Type value)
{
    Type old = *type;
    if (!old || (old == TYPE_STRING) == (value == TYPE_STRING))
        *type = wider(old, value);
    return *type != old;
}

static bool infer_head(const Rule *rule)
{
    Table *table = rule->head->table;
    bool changed = false;
    type_variables(rule);
    FOR_EACH (Expr, arg, rule->head->args) {
        Type type = infer_expr(arg, false);
        if (is_counted(rule, arg_index))
            changed |= widen(&table->counted, type == TYPE_REAL ? TYPE_DOUBLE : type);
        if (!table->declared)
            changed |=
                widen(&column_at(table, arg_index)->type, column_type_for(table, arg_index, type));
    }
    return changed;
}

static const char *conversion_advice(Type from, Type to)
{
    if (to == TYPE_STRING)
        return "convert it with $toStr";
    if (from == TYPE_STRING)
        return "convert it with $toInt, $toLong, $toFloat or $toDouble";
    return arena_printf("numbers narrow only by a cast, (%s)", type_name(to));
}

static void check_fits(Expr *value, Type wanted, const char *place)
{
    Type type = infer_expr(value, true);
    if (type && wanted && !widens_to(type, wanted))
        error_at(value->span, "%s is %s, but this is %s; %s", place, type_name(wanted),
                 type_name(type), conversion_advice(type, wanted));
}

static const char *column_place(const Table *table, int column)
{
    if (table->expansion && !table->expansion->whole)
        return arena_printf("inside the aggregate, '%s'", column_at(table, column)->name);
    if (!table->declared)
        return arena_printf("column %d of %s", written_column(table, column) + 1, table->name);
    return arena_printf("column '%s' of %s", column_at(table, column)->name, table->name);
}

/* A positive atom compares, so any two numbers will do. A negated one needs a value to look up. */
static void check_atom(const Literal *atom)
{
    FOR_EACH (Expr, arg, atom->args) {
        Type type = infer_expr(arg, true), wanted = column_at(atom->table, arg_index)->type;
        bool comparable = (type == TYPE_STRING) == (wanted == TYPE_STRING);
        if (!type || !wanted || can_bind(wanted, arg) || (comparable && atom->kind == LITERAL_ATOM))
            continue;
        error_at(arg->span, "%s is %s, but this is %s; %s", column_place(atom->table, arg_index),
                 type_name(wanted), type_name(type), conversion_advice(type, wanted));
    }
}

static void check_comparable(Expr *left, Type right, Span span)
{
    Type type = infer_expr(left, true);
    if (type && right && (type == TYPE_STRING) != (right == TYPE_STRING))
        error_at(span, "cannot compare %s with %s", type_name(type), type_name(right));
}

/* For the equality by which a rule looks up an aggregate of its body. */
static void check_shared(const Literal *same)
{
    Type outside = infer_expr(same->left, true), inside = infer_expr(same->right, true);
    if (outside && inside && (outside == TYPE_STRING) != (inside == TYPE_STRING))
        error_at(same->span, "'%s' is %s inside this aggregate, but %s outside it", same->name,
                 type_name(inside), type_name(outside));
}

static void check_rule(const Rule *rule)
{
    const Table *table = rule->head->table;
    type_variables(rule);
    FOR_EACH (Literal, literal, rule->body)
        if (is_atom(literal))
            check_atom(literal);
        else if (literal->kind == LITERAL_COMPARISON && literal->name)
            check_shared(literal);
        else if (literal->kind == LITERAL_COMPARISON)
            check_comparable(literal->left, infer_expr(literal->right, true), literal->span);
        else
            FOR_EACH (Expr, target, literal->args)
                check_comparable(target, infer_expr(literal->right, true), literal->span);
    FOR_EACH (Expr, arg, rule->head->args)
        if (table->expansion && !table->expansion->whole)
            infer_expr(arg, true); /* what does not fit is reported where the table is read */
        else if (is_counted(rule, arg_index))
            check_fits(arg, table->counted, arena_printf("what %s counts", table->name));
        else
            check_fits(arg, column_at(table, arg_index)->type, column_place(table, arg_index));
}

/* Returns NULL, or what the aggregate's column must be instead. */
static const char *unmet_need(const Function *aggregate, Type type)
{
    switch (aggregate->kind) {
    case FN_BITOR:
    case FN_BITAND:
    case FN_RANK:
        return is_integer(type) ? NULL : "int or long";
    case FN_SUM:
    case FN_COUNT:
        return type != TYPE_STRING ? NULL : "a number";
    case FN_AVG:
        return is_floating(type) ? NULL : "float or double";
    case FN_USER_MEET:
        return type == aggregate->result ? NULL : type_name(aggregate->result);
    default:
        return NULL;
    }
}

static void check_integer(Expr *expr, const char *place)
{
    if (expr)
        check_fits(expr, TYPE_LONG, place);
}

static void check_table(const Table *table)
{
    Type type = table->aggregate ? column_at(table, table->aggregate_column)->type : TYPE_UNKNOWN;
    if (type && unmet_need(table->aggregate, type))
        error_at(table->aggregate_span, "the column of $%s must be %s, not %s",
                 table->aggregate->name, unmet_need(table->aggregate, type), type_name(type));
    FOR_EACH (Column, column, table->columns)
        if (column->fallback)
            check_fits(column->fallback, column->type, column_place(table, column_index));
    check_integer(table->low, "a range's bound");
    check_integer(table->high, "a range's bound");
    if (table->low && table->high && table->low->kind == EXPR_INTEGER &&
        table->high->kind == EXPR_INTEGER && table->low->integer > table->high->integer)
        error_at(span_join(table->low->span, table->high->span), "this range is empty");
}

static void report_uninferred(const Program *program)
{
    FOR_EACH (Table, table, program->tables)
        FOR_EACH (Column, column, table->columns)
            if (!column->type && !error_count()) {
                error_at(column->span,
                         "cannot infer the type of column %d of %s, since no rule "
                         "gives it a first value; declare the table",
                         written_column(table, column_index) + 1, table->name);
                error_is_gap();
            }
}

static void infer_columns(const Program *program)
{
    for (bool changed = true, first = true; changed; first = false) {
        changed = false;
        FOR_EACH (Rule, rule, program->rules)
            if (!rule->broken && (first || !is_plain_fact(rule)))
                changed |= infer_head(rule);
    }
}

void check_types(Program *program)
{
    infer_columns(program);
    if (type_other_failures(program))
        infer_columns(program);
    FOR_EACH (Constant, constant, program->constants)
        if (constant->value)
            check_fits(constant->value, constant->type, arena_printf("'%s'", constant->name));
    FOR_EACH (Rule, rule, program->rules)
        if (!rule->broken)
            check_rule(rule);
    FOR_EACH (Table, table, program->tables)
        check_table(table);
    FOR_EACH (Query, query, program->queries)
        check_integer(query->limit, "a limit");
    report_uninferred(program);
}
