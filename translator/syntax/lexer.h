/* Cuts the source into tokens. */
#ifndef TRANSLATOR_SYNTAX_LEXER_H
#define TRANSLATOR_SYNTAX_LEXER_H

#include "translator/syntax/source.h"

typedef enum {
    TOKEN_NAME,
    TOKEN_DOLLAR_NAME, /* `text` is without the $, and may be as in $Math.sqrt */
    TOKEN_INTEGER,
    TOKEN_REAL,
    TOKEN_TYPED_NUMBER, /* with a suffix, as 10L, 0.5f and 0.5d */
    TOKEN_STRING,       /* `text` is the value, with escapes resolved */
    TOKEN_SYMBOL,
    TOKEN_BAD, /* already reported */
    TOKEN_END,
} TokenKind;

typedef struct {
    TokenKind kind;
    Span span;
    const char *text;
    bool is_qualified; /* a name of a module, to which the parser has added a prefix */
} Token;

/* The file of the source that begins at `offset`, as a list of Token that ends with TOKEN_END. */
List *tokenize(int offset);

/* A text that is read as that token. */
const char *token_spelling(const Token *token);

/* As tokenize(0), but a string may also stand in single quotes, without escapes. */
List *tokenize_with_single_quotes(void);

#endif
