#include "translator/syntax/make.h"

Table *table_like(const Table *model, const char *suffix, const char *purpose)
{
    Table *table = table_new(arena_printf("%s_%s", model->name, suffix), model->span);
    FOR_EACH (Column, column, model->columns)
        list_add(table->columns, NEW(Column, column->name, column->span, column->type, column->plan,
                                     column->is_id, column->fallback));
    table->rows = model->rows;
    table->public_name = model->public_name;
    table->purpose = purpose;
    table->multiset = model->multiset;
    table->low = model->low;
    table->high = model->high;
    table->iter_column = model->iter_column;
    table->inner_column = model->inner_column;
    table->loop = model->loop;
    table->inner_loop = model->inner_loop;
    table->has_thresholds = model->has_thresholds;
    return table;
}

void give_rule(Table *table, Rule *rule)
{
    rule->head->table = table;
    list_add(table->rules, rule);
}

Rule *rule_reading(Table *table, Table *source)
{
    Literal *atom = NEW(Literal, .kind = LITERAL_ATOM, .span = source->span, .table = source,
                        .args = list_new());
    Rule *rule = NEW(Rule, .span = source->span, .body = list_new(), .vars = list_new(),
                     .head = NEW(Literal, .kind = LITERAL_ATOM));
    FOR_EACH (Column, column, source->columns) {
        Var *var = rule_add_var(rule, column->name, column->type, column->span);
        var->binder = atom;
        list_add(atom->args, expr_of_var(var));
    }
    list_add(rule->body, atom);
    rule->head->args = list_copy(atom->args);
    give_rule(table, rule);
    return rule;
}

bool repeats_rows(const Rule *rule)
{
    List *kept = list_new();
    int sources = 0;
    bool projects = false;
    FOR_EACH (Expr, arg, rule->head->args)
        list_add(kept, arg->var);
    FOR_EACH (Literal, literal, rule->body) {
        if (literal->kind != LITERAL_ATOM && literal->kind != LITERAL_GENERATOR)
            continue;
        /* An aggregate's value follows from its group, which is all that tells its rows apart. */
        int distinct = literal->table ? group_size(literal->table) : list_size(literal->args);
        sources += literal->kind == LITERAL_GENERATOR ? 2 : distinct > 0;
        for (int column = 0; column < distinct; column++)
            projects |= !list_has(kept, var_at(literal, column));
    }
    return sources > 1 && projects;
}

Expr *integer_new(int64_t value, Span span)
{
    Expr *expr = expr_new(EXPR_INTEGER, span);
    expr->integer = value;
    expr->type = TYPE_INT;
    return expr;
}

Expr *binary_new(Expr *left, Operator op, Expr *right, Type type)
{
    Expr *expr = expr_new(EXPR_BINARY, left->span);
    expr->op = op;
    expr->type = type;
    list_add(expr->args, left);
    list_add(expr->args, right);
    return expr;
}

Expr *cast_new(Expr *value, Type type)
{
    Expr *expr = expr_new(EXPR_CAST, value->span);
    expr->type = type;
    list_add(expr->args, value);
    return expr;
}

Literal *atom_new(Table *table, const List *vars, Span span)
{
    Literal *atom =
        NEW(Literal, .kind = LITERAL_ATOM, .span = span, .table = table, .args = list_new());
    FOR_EACH (Var, var, vars)
        list_add(atom->args, expr_of_var(var));
    return atom;
}

Rule *rule_from(const Rule *origin, Literal *head, List *body)
{
    return NEW(Rule, .span = origin->span, .head = head, .body = body, .vars = origin->vars,
               .rewritten = true);
}

/* ---- Cloning. `copies` leads from each variable to its copy. ---- */

static Expr *expr_clone(const Expr *expr, Rule *clone, GHashTable *copies)
{
    if (!expr)
        return NULL;
    Expr *copy = arena_copy(expr, sizeof *expr);
    if (list_size(expr->args))
        copy->args = list_new();
    FOR_EACH (Expr, arg, expr->args)
        list_add(copy->args, expr_clone(arg, clone, copies));
    if (expr->var && !(copy->var = g_hash_table_lookup(copies, expr->var))) {
        copy->var = rule_add_var(clone, expr->var->name, expr->var->type, expr->var->span);
        copy->var->wildcard = expr->var->wildcard;
        copy->var->is_last_round = expr->var->is_last_round;
        g_hash_table_insert(copies, expr->var, copy->var);
    }
    return copy;
}

static Literal *literal_clone(const Literal *literal, Rule *clone, GHashTable *copies)
{
    Literal *copy = arena_copy(literal, sizeof *literal);
    copy->args = list_new();
    FOR_EACH (Expr, arg, literal->args)
        list_add(copy->args, expr_clone(arg, clone, copies));
    copy->left = expr_clone(literal->left, clone, copies);
    copy->right = expr_clone(literal->right, clone, copies);
    for (int i = 0; copy->kind == LITERAL_GENERATOR && i < list_size(copy->args); i++)
        if (var_at(copy, i))
            var_at(copy, i)->binder = copy;
    return copy;
}

Rule *rule_clone(const Rule *rule)
{
    g_autoptr(GHashTable) copies = g_hash_table_new(NULL, NULL);
    Rule *clone = arena_copy(rule, sizeof *rule);
    clone->vars = list_new();
    clone->body = list_new();
    FOR_EACH (Literal, literal, rule->body)
        list_add(clone->body, literal_clone(literal, clone, copies));
    clone->head = literal_clone(rule->head, clone, copies);
    return clone;
}
