/* The value in an aggregated head, taken apart into terms that can be aggregated separately. A $sum
 * of `a * b` is a times the sum of b, and a $min of `a + b` is a plus the least b. */
#ifndef TRANSLATOR_REWRITE_TERMS_H
#define TRANSLATOR_REWRITE_TERMS_H

#include "translator/syntax/ast.h"

enum { SAFE_BITS = 62, MOST_TERMS = 16 };

typedef struct {
    Expr *value; /* with `bindings` put in; NULL if the head has no value that can be taken apart */
    List *bindings; /* the equalities that do nothing but compute it */
    List *terms;    /* of Expr */
    Operator op;    /* which joins them */
    Type type;      /* of the aggregated column */
} Terms;

Terms terms_of(const Rule *rule);

/* `first`, which may be NULL, joined with `others`. Integers are computed as longs. */
Expr *join_terms(const Terms *terms, Expr *first, const List *others);

/* How many bits, without the sign, joining these integer terms can need. */
int bits_of_terms(const Rule *rule, const Terms *terms, const List *some);

/* `value` as the aggregated column takes it. */
Expr *fitted_to_column(const Terms *terms, Expr *value);

#endif
