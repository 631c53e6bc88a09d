#include "translator/syntax/lexer.h"

#include "translator/limits.h"

#include <string.h>

typedef struct {
    const char *at, *end;
    int line, column;
    bool single_quotes;
} Lexer;

/* Longer symbols come first. */
static const char *const symbols[] = {":-", "?-", "..", "==", "!=", "<=", ">=", "(",
                                      ")",  "[",  "]",  ",",  ";",  ":",  ".",  "!",
                                      "=",  "<",  ">",  "+",  "-",  "*",  "/"};

static const struct {
    const char *text, *advice;
} strays[] = {
    {"%", "the remainder is written 'mod', and comments start with // or #"},
    {"'", "strings are written in double quotes"},
    {"\xe2\x80\x9c", "strings are written in straight double quotes"},
    {"`", "backquotes belong to Stanford SociaLite's Python scripts; write the rules alone"},
    {"&", "the parts of a body are joined with ','"},
    {"|", "alternative bodies are joined with '; :-'"},
    {"^", "a power is written $pow(x, y)"},
};

static void advance(Lexer *lexer, size_t bytes)
{
    for (; bytes > 0 && lexer->at < lexer->end; bytes--) {
        char c = *lexer->at++;
        if (c == '\n' || (c == '\r' && *lexer->at != '\n'))
            lexer->line++, lexer->column = 1;
        else if (((unsigned char)c & 0xc0) != 0x80)
            lexer->column++;
    }
}

static Span span_here(const Lexer *lexer, size_t length)
{
    return (Span){(int)(lexer->at - source_text()), (int)length, lexer->line, lexer->column};
}

static bool starts(const Lexer *lexer, const char *text)
{
    return strncmp(lexer->at, text, strlen(text)) == 0;
}

static void skip_block_comment(Lexer *lexer)
{
    const char *close = memmem(lexer->at + 2, (size_t)(lexer->end - lexer->at - 2), "*/", 2);
    if (!close)
        error_at(span_here(lexer, 2), "this comment is never closed with */");
    advance(lexer, (size_t)((close ? close + 2 : lexer->end) - lexer->at));
}

static void skip_space(Lexer *lexer)
{
    for (;;) {
        if (g_ascii_isspace(*lexer->at))
            advance(lexer, 1);
        else if (starts(lexer, "\xc2\xa0")) /* the no-break space of text pasted from a page */
            advance(lexer, 2);
        else if (starts(lexer, "//") || starts(lexer, "#"))
            advance(lexer, strcspn(lexer->at, "\r\n"));
        else if (starts(lexer, "/*"))
            skip_block_comment(lexer);
        else
            return;
    }
}

static Token *take(Lexer *lexer, TokenKind kind, size_t length)
{
    Token *token = NEW(Token, kind, span_here(lexer, length), arena_text(lexer->at, length), false);
    advance(lexer, length);
    return token;
}

static bool starts_name(char c)
{
    return g_ascii_isalpha(c) || c == '_';
}

/* `Pr::Rank` is one name. */
static size_t name_length(const char *at)
{
    size_t length = 0;
    while (g_ascii_isalnum(at[length]) || at[length] == '_') {
        length++;
        if (at[length] == ':' && at[length + 1] == ':' && starts_name(at[length + 2]))
            length += 2;
    }
    return length;
}

/* A dot with no space round it, before a name in lower case, as in $Math.sqrt. */
static size_t member_length(const char *at)
{
    return at[0] == '.' && g_ascii_islower(at[1]) ? 1 + name_length(at + 1) : 0;
}

static Token *read_name(Lexer *lexer)
{
    bool dollar = *lexer->at == '$';
    size_t length = dollar + name_length(lexer->at + dollar);
    length += dollar ? member_length(lexer->at + length) : 0;
    Token *token = take(lexer, dollar ? TOKEN_DOLLAR_NAME : TOKEN_NAME, length);
    token->text += dollar;
    if (strlen(token->text) > MAX_NAME_LENGTH) {
        error_at(token->span, "this name is longer than the limit of %d letters", MAX_NAME_LENGTH);
        token->kind = TOKEN_BAD;
    }
    return token;
}

/* A dot belongs to a number only before a digit: `1.` ends a rule and `0..9` is a range. */
static Token *read_number(Lexer *lexer)
{
    static const char digits[] = "0123456789";
    const char *at = lexer->at + strspn(lexer->at, digits), *integer_end = at;
    if (at[0] == '.' && g_ascii_isdigit(at[1]))
        at += 1 + strspn(at + 1, digits);
    if (g_ascii_tolower(at[0]) == 'e') {
        const char *exponent = at + 1 + (at[1] == '-' || at[1] == '+');
        if (g_ascii_isdigit(*exponent))
            at = exponent + strspn(exponent, digits);
    }
    if (!name_length(at))
        return take(lexer, at == integer_end ? TOKEN_INTEGER : TOKEN_REAL,
                    (size_t)(at - lexer->at));
    if (name_length(at) == 1 && strchr(at == integer_end ? "LlFfDd" : "FfDd", *at))
        return take(lexer, TOKEN_TYPED_NUMBER, (size_t)(at - lexer->at) + 1);
    Token *token = take(lexer, TOKEN_BAD, (size_t)(at - lexer->at) + name_length(at));
    error_at(token->span,
             "this is not a number: numbers are decimal, as 10, 10L, 0.5, 0.5f and 5e-3");
    return token;
}

static Token *read_string(Lexer *lexer)
{
    static const char escapes[] = "tnr\\\"", meanings[] = "\t\n\r\\\"";
    g_autoptr(GString) value = g_string_new(NULL);
    const char *at = lexer->at + 1, *problem = NULL;
    for (; *at && !strchr("\"\r\n", *at); at++) {
        const char *escape = *at == '\\' && at[1] ? strchr(escapes, at[1]) : NULL;
        if (*at == '\\' && !escape)
            problem = "a string's escapes are \\t, \\n, \\r, \\\\ and \\\"";
        g_string_append_c(value, escape ? meanings[escape - escapes] : *at);
        at += escape != NULL;
    }
    if (*at != '"')
        problem = "this string is not closed on its line";
    Token *token =
        take(lexer, problem ? TOKEN_BAD : TOKEN_STRING, (size_t)(at - lexer->at) + (*at == '"'));
    if (problem)
        error_at(token->span, "%s", problem);
    token->text = arena_text(value->str, value->len);
    return token;
}

static Token *read_raw_string(Lexer *lexer)
{
    size_t length = strcspn(lexer->at + 1, "'\r\n");
    bool closed = lexer->at[1 + length] == '\'';
    Token *token = take(lexer, closed ? TOKEN_STRING : TOKEN_BAD, 1 + length + closed);
    if (!closed)
        error_at(token->span, "this string is not closed on its line");
    token->text = arena_text(token->text + 1, length);
    return token;
}

static Token *read_stray(Lexer *lexer)
{
    const char *advice = NULL;
    size_t length = 1;
    for (size_t i = 0; i < G_N_ELEMENTS(strays); i++)
        if (starts(lexer, strays[i].text))
            advice = strays[i].advice;
    while ((unsigned char)lexer->at[0] >= 0x80 && (unsigned char)lexer->at[length] >= 0x80)
        length++;
    if (!advice && length > 1)
        advice = "names are made of ASCII letters, digits and _";
    Token *token = take(lexer, TOKEN_BAD, length);
    error_at(token->span, "unexpected character%s%s", advice ? ": " : "", advice ? advice : "");
    return token;
}

static Token *read_token(Lexer *lexer)
{
    if (starts_name(lexer->at[*lexer->at == '$']))
        return read_name(lexer);
    if (g_ascii_isdigit(*lexer->at))
        return read_number(lexer);
    if (*lexer->at == '"')
        return read_string(lexer);
    if (*lexer->at == '\'' && lexer->single_quotes)
        return read_raw_string(lexer);
    for (size_t i = 0; i < G_N_ELEMENTS(symbols); i++)
        if (starts(lexer, symbols[i]))
            return take(lexer, TOKEN_SYMBOL, strlen(symbols[i]));
    return read_stray(lexer);
}

static List *read_tokens(int offset, bool single_quotes)
{
    const char *text = source_text() + offset;
    Lexer lexer = {text, text + strlen(text), offset ? 1 : source_first_line(), 1, single_quotes};
    List *tokens = list_new();
    for (skip_space(&lexer); lexer.at < lexer.end && !too_many_errors(); skip_space(&lexer))
        list_add(tokens, read_token(&lexer));
    list_add(tokens, take(&lexer, TOKEN_END, 0));
    return tokens;
}

List *tokenize(int offset)
{
    return read_tokens(offset, false);
}

const char *token_spelling(const Token *token)
{
    if (token->kind == TOKEN_NAME || token->kind == TOKEN_SYMBOL)
        return token->text;
    return token->is_qualified
               ? arena_printf("$%s", token->text)
               : arena_text(source_text() + token->span.offset, (size_t)token->span.length);
}

List *tokenize_with_single_quotes(void)
{
    return read_tokens(0, true);
}
