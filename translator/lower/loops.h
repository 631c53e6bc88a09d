/* What the files that lower loops share. */
#ifndef TRANSLATOR_LOWER_LOOPS_H
#define TRANSLATOR_LOWER_LOOPS_H

#include "translator/lower/lower.h"

/* ---- rounds.c ---- */

/* The loop's round, `lag` rounds ago. */
Expr *round_new(const Loop *loop, int lag, Span span);

/* The table that holds what `now` held `lag` rounds ago. */
Table *version_of(Program *program, Table *now, int lag);

/* ---- loop_ends.c ---- */

/* A table without columns that is derived in each round. */
Table *add_flag(Program *program, Loop *loop, const char *name, const char *purpose);

/* Adds `!table(...)` to the rule. Its first `count` arguments are those of the rule's first atom.
 */
void add_negation(Rule *rule, Table *table, int count);

/* Gives the loop its `end`, if it has one. `current` has the tables of its current round. */
void add_loop_end(Program *program, Loop *loop, const List *current);

/* ---- kept_rounds.c ---- */

/* Before the loop is lowered: sets `kept_rounds` and `keeps_last`, and `is_read` to whether
 * any round is read afterwards. */
void find_kept_rounds(const Program *program, Table *table);

/* Afterwards: makes `table` the one that keeps those rounds of `now`. */
void keep_rounds(Program *program, Table *table, Table *now);

#endif
