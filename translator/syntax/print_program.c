/* A whole program as text. Every table is declared, so that none takes other types when the text is
 * read again. */
#include "translator/syntax/ast.h"

static const char *function_text(const Function *function)
{
    List *types = list_new();
    if (function->kind == FN_USER_MEET)
        return arena_printf("meet %s %s.", type_name(function->result), function->name);
    for (int i = 0; i < function->arity; i++)
        list_add(types, type_name(function->parameters[i]));
    return arena_printf("function %s %s(%s).", type_name(function->result), function->name,
                        list_join(types, ", "));
}

static const char *column_text(const Table *table, int index)
{
    const Column *column = column_at(table, index);
    const char *bounds = index == table->iter_column || index == table->inner_column ? ":iter"
                         : index == 0 && table->low ? arena_printf(":%s..%s", expr_text(table->low),
                                                                   expr_text(table->high))
                                                    : "";
    bool says_aggregate = table->declared_aggregate && index == table->aggregate_column;
    bool has_default = !table->purpose && column->fallback;
    return arena_printf("%s %s%s%s%s%s%s", type_name(column->type), column->name, bounds,
                        has_default ? " = " : "", has_default ? expr_text(column->fallback) : "",
                        says_aggregate ? " aggregate " : "",
                        says_aggregate ? table->aggregate->name : "");
}

static const char *options_text(const Table *table)
{
    return arena_printf("%s%s%s%s%s%s", table->multiset ? " multiset" : "",
                        table->monotone ? " monotone" : "", table->optional ? " optional" : "",
                        table->lasting ? " lasting" : "", table->until ? " until " : "",
                        table->until ? table->until->name : "");
}

static void add_table(List *lines, const Table *table)
{
    List *columns = list_new();
    for (int column = 0; column < list_size(table->columns); column++)
        list_add(columns, column_text(table, column));
    list_add(lines, "");
    if (list_size(columns) || !list_size(table->rules))
        list_add(lines, arena_printf("declare %s(%s)%s.", table->name, list_join(columns, ", "),
                                     options_text(table)));
    FOR_EACH (Rule, rule, table->rules)
        list_add(lines, rule_form(rule));
}

static const char *query_text(const Query *query)
{
    List *keys = list_new(), *names = list_new();
    FOR_EACH (Column, column, query->columns)
        list_add(names, column->name);
    FOR_EACH (OrderKey, key, query->order)
        list_add(keys, arena_printf("%s%s", (char *)list_at(names, key->column),
                                    key->descending ? " desc" : ""));
    return arena_printf("?- %s(%s)%s%s%s%s.", query->table->name, list_join(names, ", "),
                        list_size(keys) ? " orderby " : "", list_join(keys, ", "),
                        query->limit ? " limit " : "", query->limit ? expr_text(query->limit) : "");
}

const char *program_text(const Program *program)
{
    List *lines = list_new();
    FOR_EACH (Include, include, program->includes) {
        g_autofree char *whole = g_canonicalize_filename(include->path, NULL);
        Expr path = {.kind = EXPR_STRING, .text = whole};
        list_add(lines, arena_printf("include %s.", expr_text(&path)));
    }
    FOR_EACH (Function, function, program->functions)
        list_add(lines, function_text(function));
    FOR_EACH (Constant, constant, program->constants)
        list_add(lines, arena_printf("const %s %s%s%s.", type_name(constant->type), constant->name,
                                     constant->value ? " = " : "",
                                     constant->value ? expr_text(constant->value) : ""));
    FOR_EACH (Table, table, program->tables)
        add_table(lines, table);
    if (list_size(program->queries))
        list_add(lines, "");
    FOR_EACH (Query, query, program->queries)
        list_add(lines, query_text(query));
    list_add(lines, "");
    return g_strchug(list_join(lines, "\n"));
}
