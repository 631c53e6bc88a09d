/* A text as a list of statements, for a session that takes them one at a time. Nothing is checked
 * but the syntax. */
#ifndef TRANSLATOR_OUTLINE_H
#define TRANSLATOR_OUTLINE_H

#include "translator/syntax/statement_kind.h"

#include <glib.h>
#include <stdbool.h>

/* A token of a query or a constant. */
typedef struct {
    char *text;
    char *value;      /* of a literal, as -D takes it; otherwise NULL */
    const char *type; /* of a constant that could stand for that literal */
    int line, column;
} Word;

/* A module's names grow by their prefix, so a token's column in `text` is not that in its file. */
typedef struct {
    int line, in_text, in_file;
} Shift;

/* It is counted; see g_rc_box_acquire(). */
typedef struct {
    StatementKind kind;
    char *name; /* that it defines, or the path that it includes */
    char *text, *path;
    int line, column;
    GPtrArray *tables; /* the names of those that it reads */
    GPtrArray *names;  /* all others in it, which may be of constants or functions */
    GArray *words;     /* of Word, for a query or a constant */
    char *import;      /* the name of the import that has brought it, or NULL */
    char *shape;       /* of a fact of plain values: the same for all that are checked alike */
    GArray *shifts;    /* of Shift, for each token if it has been imported */
} Statement;

void statement_release(Statement *statement);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Statement, statement_release)

/* Returns the statements, or NULL and the `errors`. Free either. `line` and `column` are those at
 * which the text begins. */
GPtrArray *outline_statements(const char *path, const char *text, int line, int column,
                              char **errors);

/* For reading line by line: the length of the first statement, up to its final dot; or 0 if that is
 * yet to come. `is_blank` tells whether the text has only white space and whole comments. */
size_t outline_first_statement(const char *text, bool *is_blank);

/* A query with the ?- and the final dot that `text` may lack. Free it. */
char *completed_query(const char *text);

#endif
