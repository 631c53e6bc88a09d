/* Several aggregates in one table, and aggregates in a body, are short for plain rules over helper
 * tables. They are expanded before types are inferred, so the other checks and all later stages see
 * only plain rules.
 *
 * Until the checks end, a helper bears the name of the user's table that it serves, and its rules
 * have the places of the user's text. So any message about a helper speaks of what the user wrote.
 */
#ifndef TRANSLATOR_CHECK_EXPANSION_H
#define TRANSLATOR_CHECK_EXPANSION_H

#include "translator/syntax/ast.h"

/* What a helper table is. */
typedef struct Expansion {
    const char *suffix; /* of its final name */

    /* For one of several aggregates. */
    const Table *whole;
    int group_size, skipped; /* how many columns of the whole lie between the group and its own */

    /* For an aggregate in a body: a table that restricts it, and can go if nothing in it can fail.
     */
    Table *spare_guard;
} Expansion;

/* ---- expansion.c ---- */

/* A table without columns. */
Table *add_helper(Program *program, const Table *served, const char *suffix, const char *purpose,
                  Span span);

/* Adds a rule for `table`, with the variables and the place of `origin`. */
Rule *add_expanded_rule(Program *program, const Rule *origin, Table *table, List *args, List *body);

/* Call before changing a rule of the user's. */
void remember_as_written(Rule *rule);

/* Gives the rule variables and literals of its own, and so makes it ready for the other checks. */
void finish_rule(Rule *rule);

/* The number that the user knows a column by, from 0. */
int written_column(const Table *table, int column);

/* What the declaration, or else a head, says to aggregate the column with; or NULL. */
const Expr *aggregate_written_at(const Table *table, int column);

/* Whether `table` is in one cycle with a table that is declared with a round column. */
bool is_in_cycle_of_rounds(const Program *program, const Table *table);

/* ---- body_aggregates.c ---- */

void expand_body_aggregates(Program *program);

/* Returns whether types must be inferred again. */
bool settle_body_aggregates(Program *program);

/* ---- several_aggregates.c ---- */

/* Returns the tables that it has split. */
List *split_several_aggregates(Program *program);

/* For those, once the helpers have their aggregates. */
void read_parts_in_cycles(const Program *program, const List *split);

#endif
