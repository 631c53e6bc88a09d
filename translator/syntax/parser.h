/* Recursive descent. An error abandons its statement, and parsing goes on with the next. */
#ifndef TRANSLATOR_SYNTAX_PARSER_H
#define TRANSLATOR_SYNTAX_PARSER_H

#include "translator/syntax/ast.h"
#include "translator/syntax/lexer.h"

#include <setjmp.h>

/* Parses the current source, with the files that it imports. `queries` take the place of its own,
 * unless that is NULL. The result is complete only if no error was reported. */
Program *parse_program(const char *queries);

/* ---- Shared by the parser's files ---- */

/* It reads one file. */
typedef struct Parser {
    List *tokens;
    int at, nesting, rule_count;
    Program *program;
    const char *scope; /* what its names get before them, such as "Pr::"; or NULL */
    const struct Parser *importer;
    List *imports; /* their names */
    jmp_buf abandon;
} Parser;

/* cursor.c */
Token *peek(const Parser *parser, int ahead);
Token *next(Parser *parser);
Span span_since(const Parser *parser, const Token *first);

/* `text` is a symbol or a word. Words are keywords only where the grammar expects them. */
bool token_is(const Token *token, const char *text);
bool accept_token(Parser *parser, const char *text);
void expect(Parser *parser, const char *text);
Token *expect_name(Parser *parser, const char *what);

/* For a name of a table, a constant or a variable: gives it the parser's scope, and returns it. */
const char *qualify(Parser *parser, Token *name);
_Noreturn void fail_at(Parser *parser, Span span, const char *format, ...) G_GNUC_PRINTF(3, 4);
_Noreturn void fail_expected(Parser *parser, const char *what);
void check_limit(Parser *parser, int count, int limit, const char *what);

/* parse_program.c. The last is for `target = source.` */
void parse_statements(Parser *parser);
void parse_body(Parser *parser, Rule *rule);
Rule *link_new(const Token *target, const Token *source);

/* parse_import.c */
void parse_import(Parser *parser);

/* parse_expr.c */
Expr *parse_expr(Parser *parser);
Expr *parse_expr_after_minus(Parser *parser);
void parse_expr_list(Parser *parser, List *exprs, const char *closer);

/* parse_declaration.c */
Type type_named(const Token *token);
bool at_table_declaration(const Parser *parser);
void parse_table_declaration(Parser *parser);
void parse_constant(Parser *parser);
void parse_function(Parser *parser);
void parse_meet(Parser *parser);

#endif
