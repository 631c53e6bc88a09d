/* Which arguments are rounds, for the expansions, which run before the loops are found. */
#ifndef TRANSLATOR_CHECK_ROUND_GUESS_H
#define TRANSLATOR_CHECK_ROUND_GUESS_H

#include "translator/syntax/ast.h"

/* A round such as `i + 1`. If it is unknown or has another form, `var` is NULL. */
typedef struct {
    Expr *expr;
    Var *var;
    int64_t offset;
} Round;

/* Level 0 is a loop, and level 1 a loop inside it. */
enum { LEVELS = 2 };

/* Returns a map, to be freed, with the round columns of the undeclared tables of loops. The tables'
 * components must be numbered. */
GHashTable *guess_round_columns(const Program *program);

/* Adds to that map. */
void note_round_column(GHashTable *guesses, const Table *table, int level, int column);

/* Of an atom or a head. */
Round round_of(GHashTable *guesses, const Literal *atom, int level);

/* 1, or -1 if the rule reads rounds with higher numbers than its head's. */
int step_of_rounds(GHashTable *guesses, const Literal *head, const List *atoms, int level);

#endif
