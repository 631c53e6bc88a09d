#include "translator/syntax/make.h"

Table *table_like(const Table *model, const char *suffix, const char *purpose)
{
    Table *table = table_new(arena_printf("%s_%s", model->name, suffix), model->span);
    FOR_EACH (Column, column, model->columns)
        list_add(table->columns,
                 NEW(Column, column->name, column->span, column->type, column->plan));
    table->public_name = model->public_name;
    table->purpose = purpose;
    table->multiset = model->multiset;
    table->low = model->low;
    table->high = model->high;
    table->iter_column = model->iter_column;
    table->loop = model->loop;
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
