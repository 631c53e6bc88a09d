#include "translator/syntax/parser.h"

#include <math.h>
#include <string.h>

static Expr *parse_unary(Parser *parser);
static Expr *binary(Parser *parser, Expr *left, Operator op, Expr *right);

static void add_operand(Parser *parser, Expr *expr, Expr *operand)
{
    list_add(expr->args, operand);
    expr->depth = MAX(expr->depth, operand->depth + 1);
    check_limit(parser, expr->depth, MAX_NESTING, "levels in an expression");
}

static bool at_number(const Parser *parser)
{
    return peek(parser, 0)->kind >= TOKEN_INTEGER && peek(parser, 0)->kind <= TOKEN_TYPED_NUMBER;
}

static Expr *number_new(Parser *parser, const char *text, bool is_real, Span span)
{
    Expr *expr = expr_new(is_real ? EXPR_REAL : EXPR_INTEGER, span);
    if (is_real) {
        expr->real = g_ascii_strtod(text, NULL);
        if (isinf(expr->real))
            fail_at(parser, span, "this number is too large for a double");
    } else if (!g_ascii_string_to_signed(text, 10, INT64_MIN, INT64_MAX, &expr->integer, NULL)) {
        fail_at(parser, span, "this number is too large for a long");
    }
    return expr;
}

/* 10L is (long) 10, and 0.5f is (float) 0.5. */
static Expr *typed_number_new(Parser *parser, const char *text, Span span)
{
    size_t digits = strlen(text) - 1;
    char suffix = g_ascii_tolower(text[digits]);
    Expr *cast = expr_new(EXPR_CAST, span);
    cast->type = suffix == 'l' ? TYPE_LONG : suffix == 'f' ? TYPE_FLOAT : TYPE_DOUBLE;
    add_operand(parser, cast, number_new(parser, arena_text(text, digits), suffix != 'l', span));
    if (suffix == 'f' && isinf((float)arg_at(cast, 0)->real))
        fail_at(parser, span, "this number is too large for a float");
    return cast;
}

/* The sign is read with the digits, since -9223372036854775808 fits and its magnitude does not. */
static Expr *parse_number(Parser *parser, const Token *minus)
{
    const Token *token = next(parser);
    const char *text = arena_printf("%s%s", minus ? "-" : "", token->text);
    Span span = span_since(parser, minus ? minus : token);
    return token->kind == TOKEN_TYPED_NUMBER
               ? typed_number_new(parser, text, span)
               : number_new(parser, text, token->kind == TOKEN_REAL, span);
}

/* condition = expr (("=" | "==" | "!=" | "<" | "<=" | ">" | ">=") expr)? */
static Expr *parse_condition(Parser *parser)
{
    Expr *left = parse_expr(parser);
    for (Operator op = OP_BIND; op <= OP_GREATER_EQUAL; op++)
        if (accept_token(parser, operator_symbols[op])) {
            Expr *condition = binary(parser, left, MAX(op, OP_EQUAL), parse_expr(parser));
            condition->kind = EXPR_CONDITION;
            return condition;
        }
    return left;
}

static void finish_list(Parser *parser, List *exprs, const char *closer)
{
    while (accept_token(parser, ",")) {
        check_limit(parser, list_size(exprs) + 1, MAX_ARITY, "arguments");
        list_add(exprs, parse_expr(parser));
    }
    if (!accept_token(parser, closer))
        fail_expected(parser, arena_printf("',' or '%s'", closer));
}

/* list = (expr ("," expr)*)? closer */
void parse_expr_list(Parser *parser, List *exprs, const char *closer)
{
    if (accept_token(parser, closer))
        return;
    list_add(exprs, parse_expr(parser));
    finish_list(parser, exprs, closer);
}

/* aggregate = "$" name "(" expr ":" body ")" */
static Expr *finish_aggregate(Parser *parser, const Token *name, Expr *call, Expr *value)
{
    Expr *aggregate = expr_new(EXPR_AGGREGATE, name->span);
    Literal *head = NEW(Literal, .kind = LITERAL_ATOM, .args = list_new());
    Rule *inner = aggregate->inner = NEW(Rule, .head = head, .body = list_new());
    add_operand(parser, call, value);
    list_add(head->args, call);
    parse_body(parser, inner);
    if (!accept_token(parser, ")"))
        fail_expected(parser, "',' or ')'");
    aggregate->span = call->span = head->span = inner->span = span_since(parser, name);
    return aggregate;
}

/* call = "$" name ("(" list ")")? | aggregate. The list of an $if starts with a condition. */
static Expr *parse_call(Parser *parser)
{
    Token *name = next(parser);
    Expr *expr = expr_new(EXPR_DOLLAR_NAME, name->span);
    List *args = list_new();
    expr->text = name->text;
    if (!accept_token(parser, "(")) {
        expr->text = qualify(parser, name);
        return expr;
    }
    expr->kind = EXPR_CALL;
    if (token_is(peek(parser, 0), "*") && !g_ascii_strcasecmp(name->text, "count"))
        fail_at(parser, peek(parser, 0)->span,
                "write $count() to count the matches, or $count(x) for the distinct values of x");
    if (!accept_token(parser, ")")) {
        Expr *first =
            g_ascii_strcasecmp(name->text, "if") ? parse_expr(parser) : parse_condition(parser);
        if (accept_token(parser, ":"))
            return finish_aggregate(parser, name, expr, first);
        list_add(args, first);
        finish_list(parser, args, ")");
    }
    FOR_EACH (Expr, arg, args)
        add_operand(parser, expr, arg);
    expr->span = span_since(parser, name);
    return expr;
}

/* primary = number | string | name | call | "(" expr ")" */
static Expr *parse_primary(Parser *parser)
{
    Token *token = peek(parser, 0);
    if (at_number(parser))
        return parse_number(parser, NULL);
    if (token->kind == TOKEN_DOLLAR_NAME)
        return parse_call(parser);
    if (accept_token(parser, "(")) {
        Expr *inner = parse_expr(parser);
        expect(parser, ")");
        inner->span = span_since(parser, token);
        return inner;
    }
    if (token->kind != TOKEN_STRING && token->kind != TOKEN_NAME)
        fail_expected(parser, "a value or a variable");
    Expr *expr =
        expr_new(token->kind == TOKEN_STRING ? EXPR_STRING : EXPR_NAME, next(parser)->span);
    if (expr->kind == EXPR_NAME && token_is(peek(parser, 0), "(") &&
        peek(parser, 0)->span.line == token->span.line)
        fail_at(parser, token->span, "functions are written with a $, as in $%s(...)", token->text);
    expr->text = expr->kind == EXPR_NAME ? qualify(parser, token) : token->text;
    return expr;
}

static Expr *parse_negated(Parser *parser, const Token *minus)
{
    if (at_number(parser))
        return parse_number(parser, minus);
    Expr *expr = expr_new(EXPR_NEGATE, minus->span);
    add_operand(parser, expr, parse_unary(parser));
    expr->span = span_since(parser, minus);
    return expr;
}

static Expr *parse_cast(Parser *parser)
{
    const Token *open = next(parser);
    Expr *expr = expr_new(EXPR_CAST, open->span);
    expr->type = type_named(next(parser));
    expect(parser, ")");
    add_operand(parser, expr, parse_unary(parser));
    expr->span = span_since(parser, open);
    return expr;
}

/* unary = "-" unary | "(" type ")" unary | primary */
static Expr *parse_unary(Parser *parser)
{
    const Token *first = peek(parser, 0);
    Expr *expr;
    check_limit(parser, ++parser->nesting, MAX_NESTING, "levels in an expression");
    if (accept_token(parser, "-"))
        expr = parse_negated(parser, first);
    else if (token_is(first, "(") && type_named(peek(parser, 1)) && token_is(peek(parser, 2), ")"))
        expr = parse_cast(parser);
    else
        expr = parse_primary(parser);
    parser->nesting--;
    return expr;
}

static Expr *binary(Parser *parser, Expr *left, Operator op, Expr *right)
{
    Expr *expr = expr_new(EXPR_BINARY, span_join(left->span, right->span));
    expr->op = op;
    add_operand(parser, expr, left);
    add_operand(parser, expr, right);
    return expr;
}

/* product = unary (("*" | "/" | "mod") unary)* */
static Expr *finish_product(Parser *parser, Expr *left)
{
    for (Operator op = OP_MULTIPLY; op <= OP_MOD;)
        if (accept_token(parser, operator_symbols[op])) {
            left = binary(parser, left, op, parse_unary(parser));
            op = OP_MULTIPLY;
        } else {
            op++;
        }
    return left;
}

/* expr = product (("+" | "-") product)* */
static Expr *finish_expr(Parser *parser, Expr *first)
{
    Expr *left = finish_product(parser, first);
    while (token_is(peek(parser, 0), "+") || token_is(peek(parser, 0), "-")) {
        Operator op = token_is(next(parser), "+") ? OP_ADD : OP_SUBTRACT;
        left = binary(parser, left, op, finish_product(parser, parse_unary(parser)));
    }
    return left;
}

Expr *parse_expr(Parser *parser)
{
    return finish_expr(parser, parse_unary(parser));
}

/* In the range `x:-5..5`, the minus has been read as part of ":-". */
Expr *parse_expr_after_minus(Parser *parser)
{
    return finish_expr(parser, parse_negated(parser, peek(parser, -1)));
}
