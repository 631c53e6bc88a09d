/* Statements: rules, facts and queries, and the choice among all kinds. */
#include "translator/syntax/parser.h"

static bool at_atom(const Parser *parser, int ahead)
{
    const Token *after = peek(parser, ahead + 1);
    return peek(parser, ahead)->kind == TOKEN_NAME &&
           (token_is(after, "(") || token_is(after, "["));
}

/* atom = name ("[" expr "]")? ("(" list ")")? */
static Literal *parse_atom(Parser *parser, LiteralKind kind)
{
    Token *name = expect_name(parser, "a table's name");
    Literal *atom = NEW(Literal, .kind = kind, .name = qualify(parser, name), .args = list_new());
    if (accept_token(parser, "[")) {
        list_add(atom->args, parse_expr(parser));
        expect(parser, "]");
    }
    if (!list_size(atom->args) || token_is(peek(parser, 0), "(")) {
        expect(parser, "(");
        parse_expr_list(parser, atom->args, ")");
    }
    atom->span = span_since(parser, name);
    return atom;
}

/* split = "(" name "," list ")" "=" call */
static Literal *parse_split(Parser *parser)
{
    const Token *open = next(parser);
    Literal *literal = NEW(Literal, .kind = LITERAL_GENERATOR, .args = list_new());
    parse_expr_list(parser, literal->args, ")");
    expect(parser, "=");
    literal->right = parse_expr(parser);
    literal->span = span_since(parser, open);
    return literal;
}

/* comparison = expr ("=" | "==" | "!=" | "<" | "<=" | ">" | ">=") expr */
static Literal *parse_comparison(Parser *parser)
{
    Expr *left = parse_expr(parser);
    for (Operator op = OP_BIND; op <= OP_GREATER_EQUAL; op++)
        if (accept_token(parser, operator_symbols[op])) {
            Literal *literal = comparison_new(left, op, parse_expr(parser));
            literal->span = span_join(left->span, literal->right->span);
            return literal;
        }
    fail_expected(parser, left->kind == EXPR_NAME ? "a table's arguments, '=' or a comparison"
                                                  : "'=' or a comparison");
}

/* literal = ("!" | "not")? atom | split | comparison */
static Literal *parse_literal(Parser *parser)
{
    if (accept_token(parser, "!") || (at_atom(parser, 1) && accept_token(parser, "not")))
        return parse_atom(parser, LITERAL_NEGATION);
    if (at_atom(parser, 0))
        return parse_atom(parser, LITERAL_ATOM);
    if (token_is(peek(parser, 0), "(") && token_is(peek(parser, 2), ","))
        return parse_split(parser);
    return parse_comparison(parser);
}

/* body = literal ("," literal)* */
void parse_body(Parser *parser, Rule *rule)
{
    do {
        check_limit(parser, list_size(rule->body) + 1, MAX_BODY_LENGTH, "parts in a body");
        list_add(rule->body, parse_literal(parser));
    } while (accept_token(parser, ","));
}

/* The tokens from `first` to before `end`, without comments and line breaks. */
static const char *text_between(const Parser *parser, int first, int end)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (int i = first, previous_end = G_MAXINT; i < end; i++) {
        Span span = ((Token *)list_at(parser->tokens, i))->span;
        if (span.offset > previous_end)
            g_string_append_c(text, ' ');
        g_string_append_len(text, source_text() + span.offset, span.length);
        previous_end = span.offset + span.length;
    }
    return arena_text(text->str, text->len);
}

static Rule *rule_new(Span span)
{
    return NEW(Rule, .span = span, .body = list_new(), .vars = list_new());
}

static void count_rule(Parser *parser, const Rule *rule)
{
    parser->rule_count += !is_plain_fact(rule);
    check_limit(parser, parser->rule_count, MAX_RULES, "rules");
}

/* Text copied from a typeset page often has a space inside ":-". */
static bool accept_if(Parser *parser)
{
    if (token_is(peek(parser, 1), "-") && accept_token(parser, ":"))
        return accept_token(parser, "-");
    return accept_token(parser, ":-");
}

/* Each body has variables of its own, so the head is parsed anew for each. */
static Literal *reparse_head(Parser *parser, int head_start)
{
    int resume = parser->at;
    parser->at = head_start;
    Literal *head = parse_atom(parser, LITERAL_ATOM);
    parser->at = resume;
    return head;
}

/* rule = atom (":-" body (";" ":-"? body)*)? "." */
static void parse_rule(Parser *parser)
{
    int head_start = parser->at;
    Span span = parse_atom(parser, LITERAL_ATOM)->span;
    const char *head_text = text_between(parser, head_start, parser->at);
    bool is_fact = !accept_if(parser);
    for (bool more = true; more; span = peek(parser, 0)->span) {
        Rule *rule = rule_new(span);
        int body_start = parser->at;
        rule->head = reparse_head(parser, head_start);
        if (!is_fact)
            parse_body(parser, rule);
        rule->text = arena_printf("%s%s%s.", head_text, is_fact ? "" : " :- ",
                                  text_between(parser, body_start, parser->at));
        count_rule(parser, rule);
        list_add(parser->program->rules, rule);
        more = !is_fact && accept_token(parser, ";");
        if (more)
            accept_if(parser);
    }
    if (!accept_token(parser, "."))
        fail_expected(parser, is_fact ? "':-' or '.'" : "',', ';' or '.'");
}

static Literal *bare_atom(const Token *name)
{
    return NEW(Literal, LITERAL_ATOM, name->span, name->text, .args = list_new());
}

Rule *link_new(const Token *target, const Token *source)
{
    Rule *rule = rule_new(target->span);
    rule->head = bare_atom(target);
    rule->text = arena_printf("%s = %s.", target->text, source->text);
    rule->is_link = true;
    list_add(rule->body, bare_atom(source));
    return rule;
}

/* link = name "=" name "." */
static void parse_link(Parser *parser)
{
    Token *target = next(parser);
    expect(parser, "=");
    Token *source = expect_name(parser, "a table's name");
    expect(parser, ".");
    qualify(parser, target);
    qualify(parser, source);
    Rule *rule = link_new(target, source);
    count_rule(parser, rule);
    list_add(parser->program->rules, rule);
}

/* order = "orderby" name ("asc" | "desc")? ("," name ("asc" | "desc")?)* */
static void parse_order(Parser *parser, Query *query)
{
    do {
        check_limit(parser, list_size(query->order) + 1, MAX_ORDER_KEYS, "variables to order by");
        const Token *name = expect_name(parser, "a variable to order by");
        OrderKey *key = NEW(OrderKey, .key = expr_new(EXPR_NAME, name->span));
        key->key->text = name->text;
        key->descending = !accept_token(parser, "asc") && accept_token(parser, "desc");
        list_add(query->order, key);
    } while (accept_token(parser, ","));
}

/* query = "?-" body order? ("limit" expr)? "." */
static void parse_query(Parser *parser)
{
    int start = parser->at;
    Query *query = NEW(Query, .rule = rule_new(peek(parser, 0)->span), .order = list_new());
    if (!at_atom(parser, 0))
        fail_expected(parser, "a table to query, as in '?- Path[t](d).'");
    query->title = peek(parser, 0)->text;
    parse_body(parser, query->rule);
    query->text = query->rule->text =
        arena_printf("?- %s.", text_between(parser, start, parser->at));
    if (accept_token(parser, "orderby"))
        parse_order(parser, query);
    if (accept_token(parser, "limit"))
        query->limit = parse_expr(parser);
    if (!accept_token(parser, "."))
        fail_expected(parser, "'orderby', 'limit' or '.'");
    if (parser->scope)
        return; /* a module's queries are for running it by itself */
    count_rule(parser, query->rule);
    list_add(parser->program->queries, query);
}

/* include = "include" string "." */
static void parse_include(Parser *parser)
{
    const Token *path = next(parser);
    expect(parser, ".");
    check_limit(parser, list_size(parser->program->includes) + 1, MAX_CONSTANTS, "C files");
    list_add(parser->program->includes, NEW(Include, .path = path->text, .span = path->span));
}

static bool accept_keyword(Parser *parser, const char *word, TokenKind following)
{
    return peek(parser, 1)->kind == following && accept_token(parser, word);
}

static void parse_statement(Parser *parser)
{
    const Token *first = peek(parser, 0);
    if (accept_token(parser, "?-"))
        parse_query(parser);
    else if (accept_keyword(parser, "const", TOKEN_NAME))
        parse_constant(parser);
    else if (accept_keyword(parser, "function", TOKEN_NAME))
        parse_function(parser);
    else if (accept_keyword(parser, "meet", TOKEN_NAME))
        parse_meet(parser);
    else if (accept_keyword(parser, "include", TOKEN_STRING))
        parse_include(parser);
    else if (accept_keyword(parser, "clear", TOKEN_NAME) ||
             accept_keyword(parser, "drop", TOKEN_NAME))
        fail_at(parser, first->span,
                "Stanford SociaLite's '%s' is not supported: tables are never "
                "emptied. For a loop, give the table a column 'int i:iter'",
                first->text);
    else if (accept_keyword(parser, "declare", TOKEN_NAME) || at_table_declaration(parser))
        parse_table_declaration(parser);
    else if (first->kind == TOKEN_NAME && token_is(peek(parser, 1), "=") &&
             peek(parser, 2)->kind == TOKEN_NAME)
        parse_link(parser);
    else if (first->kind == TOKEN_NAME)
        parse_rule(parser);
    else
        fail_expected(parser, "a declaration, a rule or a query");
}

/* Skips to after the next dot, or to what looks like the start of a statement. */
static void recover(Parser *parser, int statement_start)
{
    if (parser->at == statement_start)
        next(parser);
    while (peek(parser, 0)->kind != TOKEN_END && !token_is(peek(parser, 0), "?-") &&
           !(at_atom(parser, 0) && peek(parser, 0)->span.column == 1))
        if (token_is(next(parser), ".") &&
            peek(parser, 0)->span.offset != peek(parser, -1)->span.offset + 1)
            return;
}

static void *added_to(const List *list, int size_before)
{
    return list_size(list) > size_before ? list_at(list, list_size(list) - 1) : NULL;
}

static void parse_and_record(Parser *parser)
{
    Program *program = parser->program;
    ParsedStatement *statement = NEW(ParsedStatement, .tokens = list_new(), .rules = list_new());
    int first = parser->at;
    int tables = list_size(program->tables), constants = list_size(program->constants),
        functions = list_size(program->functions), includes = list_size(program->includes),
        queries = list_size(program->queries), rules = list_size(program->rules);
    parse_statement(parser);
    const Table *table = added_to(program->tables, tables);
    const Constant *constant = added_to(program->constants, constants);
    const Function *function = added_to(program->functions, functions);
    const Include *include = added_to(program->includes, includes);
    const Query *query = added_to(program->queries, queries);
    while (rules < list_size(program->rules))
        list_add(statement->rules, list_at(program->rules, rules++));
    if (query)
        list_add(statement->rules, query->rule);
    if (parser->scope && token_is(list_at(parser->tokens, first), "?-"))
        return;
    statement->kind = table      ? STATEMENT_TABLE
                      : constant ? STATEMENT_CONSTANT
                      : function ? STATEMENT_FUNCTION
                      : include  ? STATEMENT_INCLUDE
                      : query    ? STATEMENT_QUERY
                                 : STATEMENT_RULE;
    statement->name = table      ? table->name
                      : constant ? constant->name
                      : function ? function->name
                      : include  ? include->path
                      : query    ? query->title
                                 : ((Rule *)list_at(statement->rules, 0))->head->name;
    while (first < parser->at)
        list_add(statement->tokens, list_at(parser->tokens, first++));
    list_add(program->statements, statement);
}

static void parse_or_recover(Parser *parser)
{
    const int start = parser->at;
    parser->nesting = 0;
    if (setjmp(parser->abandon) != 0)
        recover(parser, start);
    else if (accept_keyword(parser, "import", TOKEN_NAME) ||
             accept_keyword(parser, "import", TOKEN_STRING))
        parse_import(parser);
    else
        parse_and_record(parser);
}

static bool past_a_limit(const Parser *parser)
{
    return too_many_errors() || parser->rule_count > MAX_RULES ||
           (error_count() && list_size(parser->program->tables) >= MAX_TABLES);
}

static const char *with_words(const char *earlier, const List *tokens)
{
    g_autoptr(GString) words = g_string_new(earlier);
    FOR_EACH (Token, token, tokens)
        if (token->kind != TOKEN_END)
            g_string_append_c(
                g_string_append_len(words, source_text() + token->span.offset, token->span.length),
                '\n');
    return arena_text(words->str, words->len);
}

void parse_statements(Parser *parser)
{
    parser->imports = list_new();
    parser->program->words = with_words(parser->program->words, parser->tokens);
    while (peek(parser, 0)->kind != TOKEN_END && !past_a_limit(parser))
        parse_or_recover(parser);
}

static void replace_queries(Parser *parser, const char *queries)
{
    Program *program = parser->program;
    int earlier = list_size(program->statements), modules = list_size(program->modules);
    parser->tokens = tokenize(source_add("<query>", queries, NULL));
    parser->at = 0;
    program->queries = list_new();
    parse_statements(parser);
    FOR_EACH (ParsedStatement, statement, program->statements) {
        bool imports = list_size(program->modules) > modules;
        if (statement_index >= earlier && statement->kind != STATEMENT_QUERY)
            error_at(((Token *)list_at(imports ? parser->tokens : statement->tokens, 0))->span,
                     "-q takes queries alone; rules are given in the program");
    }
}

Program *parse_program(const char *queries)
{
    Program *program = NEW(
        Program, .statements = list_new(), .tables = list_new(), .constants = list_new(),
        .functions = list_new(), .includes = list_new(), .rules = list_new(), .queries = list_new(),
        .loops = list_new(), .words = "", .modules = list_new(), .named_scopes = list_new(),
        .closed_to_input = list_new(), .closed_to_output = list_new(), .remarks = list_new());
    Parser *parser = NEW(Parser, .tokens = tokenize(0), .program = program);
    parse_statements(parser);
    if (queries)
        replace_queries(parser, queries);
    program->words = arena_printf("%s\n", program->words);
    return program;
}
