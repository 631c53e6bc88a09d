/* What the files that make the table of one aggregate in a body share. */
#ifndef TRANSLATOR_CHECK_MAKING_H
#define TRANSLATOR_CHECK_MAKING_H

#include "translator/check/round_guess.h"

typedef struct {
    Program *program;
    GHashTable *round_columns;
    Rule *outer;
    const Table *head; /* of the outer rule */
    bool in_loop;      /* whether that is in a cycle with rounds */

    Rule inner; /* with the literals that are copied into it */
    Expr *call;
    List *group;         /* of Var */
    Var *rounds[LEVELS]; /* those among them that are rounds, or NULL */
    bool is_recursive;   /* whether the table is in the head's cycle */
} Making;

/* ---- aggregate_group.c ---- */

bool is_in_head_cycle(const Making *making, const Literal *literal);
const Literal *first_in_cycle(const Making *making, const List *literals);
List *outside_cycle(const Making *making);
bool choose_group(Making *making);
Var *shared_round(const Making *making, const List *atoms, int level);
bool is_shared_round(const Making *making, const Var *var);
void put_rounds_last(const Making *making);

/* How many of a table's first columns tell its rows apart. */
int row_key_size(const Program *program, const Table *table);

/* How many rounds after the group's the atom reads; G_MAXINT if that is unknown. */
int64_t rounds_ahead(const Making *making, const Literal *atom, int level);

void add_named_column(Table *table, const char *wanted, Span span);
List *exprs_of_vars(const List *vars);
Table *add_group_table(const Making *making, const List *vars, const char *suffix,
                       const char *what);

/* Whether it is part of an inner loop too is left to find_loops(). */
void mark_rounds(const Making *making, Table *table, const List *vars);

/* ---- aggregate_guard.c ---- */

/* Whether the body alone would give too few groups, or far too many. */
bool needs_groups(const Making *making);

bool body_might_fail(const Making *making);

/* Without rounds, a guard that reads the head's cycle would make the aggregate recursive. */
Table *add_group_guard(Making *making, bool is_needed);

bool check_group_is_bound(const Making *making);

#endif
