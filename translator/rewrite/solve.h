/* Solving a comparison for one of its variables, so that rows can be looked up and not tried one by
 * one. A solution never fails, and never rules out a match. It may let one through, so the
 * comparison must still be made. */
#ifndef TRANSLATOR_REWRITE_SOLVE_H
#define TRANSLATOR_REWRITE_SOLVE_H

#include "translator/rewrite/body.h"

/* The one value that an equality leaves the integer `var`, or NULL. For y, `x = 2 * y + 1` gives
 * `(x - 1) / 2`. */
Expr *solved_for(const Rule *rule, const Literal *equality, const Var *var, const bool *known);

/* `var op value`. Computing the value may overflow or divide by zero, so it must be tried. */
typedef struct {
    Operator op;
    Expr *value;
} Bound;

/* What the comparisons among `literals` say of the number `var`. For y, `$abs(x - y) < 3` gives
 * `y > x - 3` and `y < x + 3`. */
List *bounds_on(const Rule *rule, const List *literals, const Var *var, const bool *known);

bool is_two_sided(const List *bounds);

#endif
