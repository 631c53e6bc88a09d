/* Questions about a rule's body, for rewriting and planning. Where one takes `known`, that has a
 * flag for each of the rule's variables, by index. */
#ifndef TRANSLATOR_REWRITE_BODY_H
#define TRANSLATOR_REWRITE_BODY_H

#include "translator/check/risk.h"

/* Longer bodies run as they are written. */
enum { MOST_REWRITTEN_LITERALS = 48 };

bool *flags_new(const Rule *rule);
void flag_vars(bool *flags, const Literal *literal);
bool is_known(const Expr *expr, const bool *known);

/* Whether it has all that it needs to be a test. A negated atom does not need its wildcards. */
bool is_decided(const Literal *literal, const bool *known);

bool any_has(const List *literals, const Var *var);
int count_kind(const List *literals, LiteralKind kind);

/* How often each variable occurs, in the head too. */
int *count_uses(const Rule *rule);

bool is_generated(const Var *var);

/* The variable to which an equality could give a value now, or NULL. */
Var *bindable(const Literal *literal, const bool *known);

/* `expr` in terms of known variables, by putting in what equalities other than `except` say of the
 * others; or NULL. With `h = 2 * x` and x known, `h + 1` becomes `2 * x + 1`. */
Expr *expanded(const Rule *rule, Expr *expr, const bool *known, const Literal *except);

/* The variables that have one value throughout a run, or throughout a round of a lowered loop, and
 * whose computing cannot fail. */
bool *constant_vars(const Rule *rule);

/* The equalities that give those variables their values. */
List *constant_bindings(const Rule *rule);

/* Whether an atom's argument comes from a computation that can fail other than by overflow, as in
 * `B(10 / x)`. Which literals guard that depends on the written order, so such a rule keeps it. */
bool has_risky_link(const Rule *rule);
bool has_risk(const Rule *rule);

/* In a lowered loop: whether an expression has the round's number, and whether a literal can differ
 * from round to round. */
bool has_round(const Expr *expr);
bool depends_on_round(const Rule *rule, const Literal *literal);

/* Whether a literal is the same each time that the rule runs, and whether all of a body is. A rule
 * whose body is not runs again and again. */
bool is_steady(const Rule *rule, const Literal *literal);
bool are_steady(const Rule *rule, const List *literals);

/* Whether a second match with the same head changes nothing. */
bool ignores_repeats(const Rule *rule);

/* The positive atoms that lie on a cycle of joins, as the three of a triangle do. */
List *cyclic_atoms(const Rule *rule);

/* Whether a rule other than a fact of plain values derives the table. */
bool has_real_rule(const Table *table);

/* Whether one of its rules joins two tables that have many rows per vertex. */
bool has_wide_join(const Table *table);

/* The comparison that holds with the sides exchanged: `>` for `<`. */
Operator turned(Operator op);

#endif
