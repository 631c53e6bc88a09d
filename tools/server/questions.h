/* Runs the rules that a query or a saved table needs. */
#ifndef TOOLS_SERVER_QUESTIONS_H
#define TOOLS_SERVER_QUESTIONS_H

#include "tools/server/book.h"
#include "translator/translator.h"

/* Options of run that hold for all, such as --mode. They are copied. */
void questions_configure(char *const *words, bool as_written);

/* It is a query, or else a table. */
typedef struct {
    const Statement *query;
    Definition *table;
    bool profiles;
    bool recomputes; /* and so uses nothing that is kept */
} Question;

/* The answer goes to the client. */
void questions_ask(Question question);
void questions_save(Definition *table, const char *path, char *const *words);

/* With neither a query nor a table, it explains the whole program. The program owns the text. */
const char *questions_explain(Question question, TranslateGoal goal);

#endif
