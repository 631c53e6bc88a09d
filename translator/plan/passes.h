/* The planner's passes, in the order that they run. */
#ifndef TRANSLATOR_PLAN_PASSES_H
#define TRANSLATOR_PLAN_PASSES_H

#include "translator/check/risk.h"
#include "translator/plan/plan.h"
#include "translator/syntax/make.h"

/* ---- plan.c ---- */

/* Gives a table, and its columns, an empty plan. */
Table *plan_table(Table *table);

/* The variables that the step needs from earlier ones. */
List *step_inputs(const Step *step);
bool step_binds(const Step *atom, const Var *var);

/* Whether the atom has a key and a second column, and ignores any further ones. */
bool reads_two_columns(const Step *atom);

/* The step since the last hop that read `var` from a column, which is put in `column`; or NULL.
 * Looks at the steps before position `end`. */
Step *origin_of(const Chain *chain, int end, const Var *var, int *column);

/* ---- intermediates.c ---- */

/* Sets each table's `why_stored`, and puts the others first in the bodies that read them. */
void prepare_pipelines(Program *program);

/* Returns NULL if the table only feeds aggregates. */
const char *why_enumerated(const Program *program, const Table *table);
bool has_facts(const Table *table);

/* ---- Chains ---- */

typedef struct {
    Plan *plan;
    List *copies, *fetched, *selections;
} Planner;

/* domains.c: gives each column its `domain`. */
void find_domains(Program *program);

/* spaces.c */
Space *space_for(Plan *plan, const Table *table);

/* copies.c: a copy of the atom's table that can be searched by the variables in `bound`, sharded by
 * one of them if `sharded` and otherwise replicated. Sets `vars` to the atom's, in its order. */
Table *copy_for(Planner *planner, const Literal *atom, bool live, const List *bound, bool sharded,
                List **vars);

/* copies.c: a copy of `source` for the vertices that a rank has in `column` of `via`. */
Table *fetched_copy(Planner *planner, Table *source, Table *via, int column);

/* copies.c: the rows of the step's table that pass `filters`, comparisons among its variables. */
Table *selection_for(Planner *planner, const Rule *rule, const Step *step, const List *filters);

/* start.c: the atom at whose vertices a rule without a changed row starts, or NULL. */
const Literal *starting_atom(const Rule *rule, const List *body);

/* order.c: puts a rule's body in order. `changed` is the step to start from, or NULL. */
Chain *order_rule(Planner *planner, const Rule *rule, const Step *changed);

/* liveness.c: drops what nothing uses, and finds what each hop must carry. */
void trim_chain(Chain *chain);

/* chains.c: gives every table its chains, and adds the copies that they read. */
void plan_chains(Plan *plan);

/* pipelines.c */
void plan_pipelines(Plan *plan);

/* layout.c */
void plan_layouts(Plan *plan);

/* hoist.c and shortcuts.c */
void hoist_invariants(Chain *chain);
void find_shortcuts(Chain *chain);

/* In its place, for a chain that is to go row by row. */
void forgo_shortcuts(Chain *chain);

/* merging.c: for a recursive epoch. */
void plan_merging(const Plan *plan, Stage *stage);

/* stages.c. The tables that must be derived before one. `members` lists the tables whose loops and
 * pipelines are to count as one table each, or is NULL. */
List *needs_of(const Table *table, void *members);
void plan_stages(Plan *plan);

#endif
