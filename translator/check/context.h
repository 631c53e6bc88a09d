/* What the rest of a body says about some of its variables. These functions run before variables
 * have types or binders. */
#ifndef TRANSLATOR_CHECK_CONTEXT_H
#define TRANSLATOR_CHECK_CONTEXT_H

#include "translator/syntax/ast.h"

/* The variables that the literals bind. */
List *bound_by(const List *literals);

/* The first of `vars` that is not among `known`, or NULL. */
const Var *first_unknown(const List *vars, const List *known);

/* A positive atom that has each of `vars` as a whole argument, or NULL. */
const Literal *atom_with_all(const List *literals, const List *vars);

/* Whether the literal can stop the run other than by an overflow, for any types. */
bool might_fail(const Literal *literal);

/* A safe body from the `literals` of `rule`, which has a match wherever they have one. The first
 * keeps all the tests that it can. The second only has to bind `vars`, so it keeps as little as it
 * can of what costs time or may fail. */
List *narrow_context(Rule *rule, const List *literals, const List *vars);
List *cheap_context(Rule *rule, const List *literals, const List *vars);

#endif
