/* Guesses at the sizes of tables and joins, made without any data.
 *
 * Every input is taken to be a graph of a million vertices with 16 edges each. The figures matter
 * only in comparison: they tell a table that facts or constants keep small from one with a row per
 * vertex, and that from one with a row per edge. */
#ifndef TRANSLATOR_REWRITE_SIZES_H
#define TRANSLATOR_REWRITE_SIZES_H

#include "translator/syntax/ast.h"

enum { USUAL_VERTICES = 1000000, USUAL_DEGREE = 16, FEW_ROWS = 10000 };

/* Numbers the tables' components, and sets each one's `rows`. */
void estimate_sizes(const List *tables);
void estimate_size(Table *table);

/* The matches of some of a rule's literals. */
double expected_rows(const Rule *rule, const List *literals);

/* The columns of an atom whose variables are flagged, as a bit each. */
uint64_t columns_with(const Literal *atom, const bool *flags);

/* The rows that match, given values for the `known` columns, of which some are `constant`. */
double expected_matches(const Table *table, uint64_t known, uint64_t constant);

/* The values that a generator gives. */
double expected_values(const Literal *generator);

#endif
