/* The helper table for one aggregate in a body. */
#ifndef TRANSLATOR_CHECK_AGGREGATE_TABLE_H
#define TRANSLATOR_CHECK_AGGREGATE_TABLE_H

#include "translator/syntax/ast.h"

typedef struct {
    const Rule *inner;
    Var *result;  /* stands in its place in the outer rule */
    List *shared; /* of Var: those of its variables that the outer rule has too */

    /* From make_aggregate_table(). */
    Table *table;
    Rule *rule;      /* that has the aggregate's body, and is yet to be finished */
    List *key;       /* of Expr: by which the outer rule finds the result in the table */
    bool lacks_zero; /* the result must be 0 where the table has no row */
} BodyAggregate;

/* The body of `outer` must bind the shared variables. Returns false after an error. */
bool make_aggregate_table(Program *program, GHashTable *round_columns, Rule *outer,
                          BodyAggregate *aggregate);

/* Once types are known: takes back the guards of those aggregates that cannot fail after all.
 * Returns whether there were any. */
bool drop_spare_guards(Program *program);

#endif
