/* Declarations of tables, constants and users' functions. */
#include "translator/syntax/parser.h"

static const char *const table_options[] = {"multiset",   "monotone",  "optional", "lasting",
                                            "until",      "sortby",    "indexby",  "orderby",
                                            "concurrent", "predefined"};

Type type_named(const Token *token)
{
    for (Type type = TYPE_STRING; type >= TYPE_INT && token->kind == TOKEN_NAME; type--)
        if (g_ascii_strcasecmp(token->text, type_name(type)) == 0)
            return type;
    return TYPE_UNKNOWN;
}

static Type parse_type(Parser *parser)
{
    const Token *name = expect_name(parser, "a type");
    List *names = list_new();
    if (token_is(peek(parser, 0), "["))
        fail_at(parser, name->span, "arrays are not supported; use a row for each element");
    if (type_named(name))
        return type_named(name);
    if (token_is(name, "Avg") || token_is(name, "Count"))
        fail_at(parser, name->span,
                "Stanford SociaLite's type %s is not supported: declare a %s, and read it without "
                "'.value'",
                name->text, token_is(name, "Avg") ? "double" : "long");
    for (Type type = TYPE_INT; type <= TYPE_STRING; type++)
        list_add(names, type_name(type));
    fail_at(parser, name->span,
            "unknown type '%s': the types are int, long, float, double, String and id, and Java "
            "objects are not supported%s",
            name->text, suggestion(name->text, names));
}

/* The type `id` is long until the checks find that it must be String. */
static bool accept_id(Parser *parser)
{
    const Token *type = peek(parser, 0);
    return type->kind == TOKEN_NAME && !g_ascii_strcasecmp(type->text, "id") &&
           peek(parser, 1)->kind == TOKEN_NAME && next(parser);
}

/* A declaration's first column is two names in a row, which no expression has but `x mod y`. */
bool at_table_declaration(const Parser *parser)
{
    int at = 1;
    while (at < MAX_NESTING && (token_is(peek(parser, at), "(") || token_is(peek(parser, at), "[")))
        at++;
    const Token *first = peek(parser, at), *second = peek(parser, at + 1);
    if (at == 1 || first->kind != TOKEN_NAME)
        return false;
    if (token_is(second, "mod"))
        return type_named(first);
    return second->kind == TOKEN_NAME ||
           (token_is(second, "[") && token_is(peek(parser, at + 2), "]"));
}

/* bounds = "iter" | expr ".." expr */
static void parse_bounds(Parser *parser, Table *table, const Column *column, bool starts_nest)
{
    bool after_minus = token_is(peek(parser, -1), ":-");
    int position = list_size(table->columns) - 1;
    if (!is_integer(column->type) || column->is_id)
        fail_at(parser, column->span, "a column with a range or :iter must be an int or a long");
    if (!after_minus && !token_is(peek(parser, 1), "..") && accept_token(parser, "iter")) {
        if (table->inner_column >= 0)
            fail_at(parser, column->span, "%s already has two :iter columns, which is the limit",
                    table->name);
        *(table->iter_column < 0 ? &table->iter_column : &table->inner_column) = position;
        return;
    }
    if (position > 0 && !starts_nest)
        fail_at(parser, column->span, "only the first column, the shard key, can have a range");
    Expr *low = after_minus ? parse_expr_after_minus(parser) : parse_expr(parser);
    expect(parser, "..");
    Expr *high = parse_expr(parser);
    if (position == 0) /* that of a nested column is a hint, like the nesting itself */
        table->low = low, table->high = high;
}

static void parse_declared_aggregate(Parser *parser, Table *table)
{
    const Token *name = peek(parser, 0);
    if (name->kind != TOKEN_NAME && name->kind != TOKEN_DOLLAR_NAME)
        fail_expected(parser, "an aggregate, such as MIN");
    Expr *aggregate = expr_new(EXPR_DOLLAR_NAME, next(parser)->span);
    aggregate->text = name->text;
    aggregate->integer = list_size(table->columns) - 1;
    if (table->declared_aggregate) {
        list_add(table->later_aggregates, aggregate);
        return;
    }
    table->declared_aggregate = aggregate;
    table->aggregate_column = (int)aggregate->integer;
    table->later_aggregates = list_new();
}

static void parse_default(Parser *parser, const Table *table, Column *column)
{
    column->fallback = parse_expr(parser);
    if (!is_plain_value(column->fallback))
        fail_at(parser, column->fallback->span, "a column's default is a number or a string");
    if (list_size(table->columns) == 1 || column->is_id)
        fail_at(parser, column->span, "%s cannot have a default",
                column->is_id ? "an id" : "the first column");
}

/* column = type name (":" bounds)? ("=" value)? ("aggregate" name)? */
static Column *parse_column(Parser *parser, Table *table)
{
    check_limit(parser, list_size(table->columns) + 1, MAX_ARITY, "columns");
    bool starts_nest = parser->nesting > 1 && token_is(peek(parser, -1), "(");
    bool is_id = accept_id(parser),
         needs_default = required_columns(table) < list_size(table->columns);
    Type type = is_id ? TYPE_LONG : parse_type(parser);
    const Token *name = expect_name(parser, "the column's name");
    Column *column = NEW(Column, name->text, name->span, type, .is_id = is_id);
    if (bare_name(name->text) != name->text)
        fail_at(parser, name->span, "a column's name cannot have '::' in it");
    FOR_EACH (Column, earlier, table->columns)
        if (g_str_equal(earlier->name, column->name))
            fail_at(parser, name->span, "%s already has a column '%s'", table->name, name->text);
    list_add(table->columns, column);
    if (accept_token(parser, ":") || accept_token(parser, ":-"))
        parse_bounds(parser, table, column, starts_nest);
    if (accept_token(parser, "="))
        parse_default(parser, table, column);
    else if (needs_default)
        fail_at(parser, name->span, "after a column with a default, each must have one");
    if (accept_token(parser, "aggregate"))
        parse_declared_aggregate(parser, table);
    return column;
}

/* columns = "(" (item ("," item)*)? ")",  item = column | columns */
static void parse_columns(Parser *parser, Table *table)
{
    check_limit(parser, ++parser->nesting, MAX_NESTING, "levels of nesting");
    expect(parser, "(");
    for (bool more = !token_is(peek(parser, 0), ")"); more; more = accept_token(parser, ","))
        if (token_is(peek(parser, 0), "("))
            parse_columns(parser, table);
        else
            parse_column(parser, table);
    if (!accept_token(parser, ")"))
        fail_expected(parser, "',' or ')'");
    parser->nesting--;
}

/* The final dot is optional, so a word is an option only if it does not start an atom. */
static bool at_word_of(const Parser *parser, const char *const *words, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (token_is(peek(parser, 0), words[i]))
            return !token_is(peek(parser, 1), "(") && !token_is(peek(parser, 1), "[");
    return false;
}

/* Layouts are chosen from the rules, so a hint is only checked. */
static void parse_hint(Parser *parser, const Table *table)
{
    const Token *name = expect_name(parser, "a column's name");
    List *names = list_new();
    if (!accept_token(parser, "asc"))
        accept_token(parser, "desc");
    FOR_EACH (Column, column, table->columns) {
        if (g_str_equal(column->name, name->text))
            return;
        list_add(names, column->name);
    }
    fail_at(parser, name->span, "%s has no column '%s'%s", table->name, name->text,
            suggestion(name->text, names));
}

static void parse_round_option(Parser *parser, Table *table, const Token *option)
{
    if (table->iter_column < 0)
        fail_at(parser, option->span, "'%s' is for a table with a column 'int i:iter'",
                option->text);
    if (token_is(option, "lasting")) {
        table->lasting = true;
        return;
    }
    if (table->until)
        fail_at(parser, option->span, "%s already has an 'until'", table->name);
    Token *name = expect_name(parser, "the table that ends the loop");
    table->until =
        NEW(Literal, LITERAL_ATOM, name->span, qualify(parser, name), .args = list_new());
}

/* On a line of its own, `groupby(1)` is a fact, unless a comma comes before it. */
static bool at_group_by(const Parser *parser)
{
    return token_is(peek(parser, 0), "groupby") && token_is(peek(parser, 1), "(") &&
           (peek(parser, 0)->span.line == peek(parser, -1)->span.line ||
            token_is(peek(parser, -1), ","));
}

static void parse_group_by(Parser *parser, Table *table)
{
    expect(parser, "(");
    if (peek(parser, 0)->kind != TOKEN_INTEGER)
        fail_expected(parser, "the number of columns in a group");
    table->group_by = parse_expr(parser);
    if (table->group_by->integer < 1 || table->group_by->integer > list_size(table->columns))
        fail_at(parser, table->group_by->span, "groupby takes a number of columns, from 1 to %d",
                list_size(table->columns));
    expect(parser, ")");
}

/* option = "multiset" | "monotone" | "optional" | "lasting" | "until" name
 *        | "groupby" "(" integer ")" | "concurrent" | "predefined"
 *        | ("sortby" | "indexby" | "orderby") name ("asc" | "desc")? */
static void parse_options(Parser *parser, Table *table)
{
    while (at_word_of(parser, table_options, G_N_ELEMENTS(table_options)) || at_group_by(parser)) {
        const Token *option = next(parser);
        if (token_is(option, "multiset"))
            table->multiset = true;
        else if (token_is(option, "monotone"))
            table->monotone = true;
        else if (token_is(option, "optional"))
            table->optional = true;
        else if (token_is(option, "lasting") || token_is(option, "until"))
            parse_round_option(parser, table, option);
        else if (token_is(option, "groupby"))
            parse_group_by(parser, table);
        else if (token_is(option, "predefined"))
            fail_at(parser, option->span,
                    "Stanford SociaLite's table option 'predefined' names a Java class, which is "
                    "not supported");
        else if (!token_is(option, "concurrent"))
            parse_hint(parser, table);
        accept_token(parser, ",");
    }
}

/* table = name ("[" column "]")? columns? (option ","?)* "."? */
void parse_table_declaration(Parser *parser)
{
    check_limit(parser, list_size(parser->program->tables) + 1, MAX_TABLES, "tables");
    Token *name = expect_name(parser, "a table's name");
    Table *table = table_new(qualify(parser, name), name->span);
    table->declared = true;
    if (accept_token(parser, "[")) {
        const Column *key = parse_column(parser, table);
        if (is_floating(key->type))
            fail_at(parser, key->span, "a %s cannot be a shard key", type_name(key->type));
        expect(parser, "]");
    }
    if (token_is(peek(parser, 0), "(") || !list_size(table->columns))
        parse_columns(parser, table);
    parse_options(parser, table);
    if (!accept_token(parser, ".") && peek(parser, 0)->kind != TOKEN_END &&
        peek(parser, 0)->span.line == peek(parser, -1)->span.line &&
        !token_is(peek(parser, 1), "(") && !token_is(peek(parser, 1), "["))
        fail_expected(
            parser,
            "'.' or an option (multiset, monotone, optional, lasting, until, sortby, indexby)");
    list_add(parser->program->tables, table);
}

/* constant = "const" type name ("=" expr)? "." */
void parse_constant(Parser *parser)
{
    check_limit(parser, list_size(parser->program->constants) + 1, MAX_CONSTANTS, "constants");
    if (token_is(peek(parser, 1), "="))
        fail_at(parser, peek(parser, 0)->span,
                "a constant needs a type, as in 'const long %s = 1.'", peek(parser, 0)->text);
    bool is_id = accept_id(parser);
    Type type = is_id ? TYPE_LONG : parse_type(parser);
    Token *name = expect_name(parser, "the constant's name");
    Expr *value = accept_token(parser, "=") ? parse_expr(parser) : NULL;
    expect(parser, ".");
    list_add(parser->program->constants,
             NEW(Constant, qualify(parser, name), name->span, type, value, is_id));
}

static Function *parse_signature(Parser *parser, FunctionKind kind)
{
    check_limit(parser, list_size(parser->program->functions) + 1, MAX_CONSTANTS, "functions");
    Type result = parse_type(parser);
    const Token *name = expect_name(parser, "the name of a C function");
    if (bare_name(name->text) != name->text)
        fail_at(parser, name->span, "the name of a C function cannot have '::' in it");
    return NEW(Function, .name = name->text, .kind = kind, .result = result, .span = name->span);
}

/* function = "function" type name "(" (type name? ("," type name?)*)? ")" "." */
void parse_function(Parser *parser)
{
    Function *function = parse_signature(parser, FN_USER);
    Type *parameters = arena_alloc(MAX_ARITY * sizeof *parameters);
    expect(parser, "(");
    for (bool more = !token_is(peek(parser, 0), ")"); more; more = accept_token(parser, ",")) {
        check_limit(parser, function->arity + 1, MAX_ARITY, "parameters");
        parameters[function->arity++] = parse_type(parser);
        if (peek(parser, 0)->kind == TOKEN_NAME)
            next(parser);
    }
    expect(parser, ")");
    expect(parser, ".");
    function->parameters = parameters;
    list_add(parser->program->functions, function);
}

/* meet = "meet" type name "." */
void parse_meet(Parser *parser)
{
    Function *function = parse_signature(parser, FN_USER_MEET);
    expect(parser, ".");
    function->arity = 1;
    function->parameters = &function->result;
    list_add(parser->program->functions, function);
}
