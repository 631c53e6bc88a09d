/* What the files of the demand pass share. demand.c describes the pass. */
#ifndef TRANSLATOR_REWRITE_DEMAND_H
#define TRANSLATOR_REWRITE_DEMAND_H

#include "translator/rewrite/rewriter.h"

/* What a rule asks of one column of an atom: the values that `var` has in the matches of `body`. */
typedef struct {
    int column;
    Var *var;
    List *body;
    Expr *constant; /* if there is one value, and computing it cannot fail */
    bool is_small;
} Question;

/* An atom that reads a cycle of tables from outside. A table that is not recursive counts as a
 * cycle of one. */
typedef struct {
    Use use;
    List *questions;
} Site;

/* ---- magic.c ---- */

/* How the recursive rules treat a column. In `Path[s](t) :- Path[s](m), Edge[m](t)` the first is
 * carried, and the second moves along Edge. */
typedef enum { FLOW_CARRIED, FLOW_MOVED, FLOW_LOST } FlowKind;

typedef struct {
    FlowKind kind;
    int *columns; /* the column that it is in each table of the cycle */
} Flow;

Flow flow_of(const List *cycle, const Table *table, int column);

/* The steady literals that `var` is joined with, directly or through each other, and their filters.
 * Atoms of `excluded` tables are left out. Flags their variables in `known`. */
List *joined_with(const Rule *rule, const Var *var, const List *excluded, bool *known);

/* Makes the head's argument in `column` a variable, and returns that. */
Var *head_var(Rule *rule, int column);

/* These change a cycle that only `site` reads. The first takes a carried column out of it,
 * after binding it to the question's constant if there is one. */
void drop_column(Rewriter *rewriter, const List *cycle, const Site *site, const Question *question);
void guard_column(Rewriter *rewriter, const List *cycle, const Site *site,
                  const Question *question);

/* ---- pool.c ---- */

/* Whether the use does not tell the values of this column apart. */
bool ignores_column(Use use, int column);

/* A carried column of that kind, or NULL. The question's body is
 * empty if any value will do. */
const Question *pooling_question(const List *cycle, Use use);

/* Takes that column out of a cycle that only `use` reads. */
void pool_column(Rewriter *rewriter, const List *cycle, Use use, const Question *question);

/* ---- factor.c ---- */

/* The question from which the recursion can be run backwards, or NULL. */
const Question *factoring_question(const List *cycle, const Site *site);

/* Returns the tables that are now between the site and the recursion, and then the recursion's. */
List *factor(Rewriter *rewriter, Table *table, const Site *site, const Question *question);

#endif
