/* The parser's place in the tokens, and its errors. */
#include "translator/syntax/parser.h"

#include <string.h>

Token *peek(const Parser *parser, int ahead)
{
    return list_at(parser->tokens, CLAMP(parser->at + ahead, 0, list_size(parser->tokens) - 1));
}

Token *next(Parser *parser)
{
    Token *token = peek(parser, 0);
    parser->at += token->kind != TOKEN_END;
    return token;
}

Span span_since(const Parser *parser, const Token *first)
{
    return span_join(first->span, peek(parser, -1)->span);
}

bool token_is(const Token *token, const char *text)
{
    return (token->kind == TOKEN_SYMBOL || token->kind == TOKEN_NAME) &&
           g_str_equal(token->text, text);
}

bool accept_token(Parser *parser, const char *text)
{
    return token_is(peek(parser, 0), text) && next(parser);
}

void expect(Parser *parser, const char *text)
{
    if (!accept_token(parser, text))
        fail_expected(parser, arena_printf("'%s'", text));
}

Token *expect_name(Parser *parser, const char *what)
{
    if (peek(parser, 0)->kind != TOKEN_NAME)
        fail_expected(parser, what);
    return next(parser);
}

const char *qualify(Parser *parser, Token *name)
{
    if (!parser->scope || name->is_qualified || g_str_equal(name->text, "_"))
        return name->text;
    name->text = arena_printf("%s%s", parser->scope, name->text);
    name->is_qualified = true;
    if (strlen(name->text) > MAX_NAME_LENGTH)
        fail_at(parser, name->span,
                "with the names of its imports before it, this is longer than the limit of %d "
                "letters",
                MAX_NAME_LENGTH);
    return name->text;
}

void fail_at(Parser *parser, Span span, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    char *message = g_strdup_vprintf(format, values);
    va_end(values);
    if (peek(parser, 0)->kind != TOKEN_BAD)
        error_at(span, "%s", message);
    g_free(message);
    longjmp(parser->abandon, 1);
}

/* What is missing at the end of a line is shown there, not at the start of the next. */
void fail_expected(Parser *parser, const char *what)
{
    const Token *found = peek(parser, 0), *last = peek(parser, -1);
    Span place = found->span;
    if (parser->at > 0 && !token_is(last, ".") &&
        (found->kind == TOKEN_END || found->span.line > last->span.line))
        place = (Span){last->span.offset + last->span.length, 0, last->span.line,
                       last->span.column + last->span.length};
    if (found->kind == TOKEN_END)
        fail_at(parser, place, "expected %s, but the file ends", what);
    fail_at(parser, place, "expected %s, but found '%.*s'", what, MIN(found->span.length, 40),
            source_text() + found->span.offset);
}

void check_limit(Parser *parser, int count, int limit, const char *what)
{
    if (count > limit)
        fail_at(parser, peek(parser, 0)->span, "more than the limit of %d %s", limit, what);
}
