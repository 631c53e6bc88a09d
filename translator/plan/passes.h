/* The planner's passes, in the order that they run. */
#ifndef TRANSLATOR_PLAN_PASSES_H
#define TRANSLATOR_PLAN_PASSES_H

#include "translator/plan/plan.h"
#include "translator/rewrite/rewrite.h"
#include "translator/rewrite/sizes.h"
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

/* The variables that the function of the step at `at` has values for by then, as flags. */
bool *available_at(const Chain *chain, int at);

/* Whether a step from `from` on needs the variable. */
bool is_used_from(const Chain *chain, int from, const Var *var);

/* ---- goals.c ---- */

/* Before the chains are planned: moves each table that asks a yes or no of a cycle into that cycle.
 */
void adopt_questions(Program *program);

/* For a recursive epoch. */
void plan_goals(const Plan *plan, Stage *stage);

/* ---- intermediates.c ---- */

/* Sets each table's `why_stored`, or else its `leads`. */
void prepare_pipelines(Program *program);

/* Returns NULL if the table only feeds aggregates. */
const char *why_enumerated(const Program *program, const Table *table);
bool has_facts(const Table *table);

/* Whether it holds far fewer rows than it is sent: it has an aggregate, or a $rank with a limit. */
bool folds_rows(const Table *table);

/* ---- gathering.c ---- */

/* Before the chains are planned: whether the table would gain by it. */
bool could_gather(const Table *table);

/* Once they are: decides it. */
void try_gathering(Table *table);

/* unsorted.c: once the shortcuts and the stages are known. */
void find_unsorted(const List *tables);

/* ---- Chains ---- */

typedef struct {
    Plan *plan;
    List *fetched;
    int copies_made, effort;
} Planner;

/* domains.c: gives each column its `domain`. */
void find_domains(Program *program);

/* spaces.c */
Space *space_for(Plan *plan, const Table *table);

/* copies.c. The first returns NULL where the second makes the copy. */
Table *existing_copy(const Table *source, const Arrangement *wanted);
Table *copy_for(Planner *planner, Table *source, const Arrangement *wanted);

/* copies.c: the copy through which alone an input has been read so far, or NULL. */
Table *only_version(const Table *table);

/* copies.c: a copy of `source` for the vertices that a rank has in `column` of `via`. */
Table *fetched_copy(Planner *planner, Table *source, Table *via, int column);

/* liveness.c: drops what nothing uses, and finds what each hop must carry. */
void trim_chain(Chain *chain);

/* chains.c: gives every table its chains, and adds the copies that they read. */
void plan_chains(Plan *plan);

/* pipelines.c */
void plan_pipelines(Plan *plan);

/* layout.c */
void plan_layouts(Plan *plan);

/* layout.c, once the shortcuts are known. */
void find_looked_up(const List *tables);

/* intersections.c: once the chain's steps know how they find their rows. */
void find_intersections(Chain *chain);

/* hoist.c and shortcuts.c */
void hoist_invariants(Chain *chain);
void find_shortcuts(const Plan *plan, Chain *chain);

/* weighting.c: a part of find_shortcuts(). */
void find_weighted_fan_out(Chain *chain);

/* In place of find_shortcuts(), for a chain that is to go row by row. */
void forgo_shortcuts(Chain *chain);

/* shortcuts.c: if the step goes through all rows of a vertex for the addresses in one column, that
 * column; otherwise 0. */
int only_address_read(const Step *step);

/* along_edges.c: the one atom of a recursive chain, if its `column` gives the head's key, and all
 * other steps are bindings that the head needs. Otherwise NULL. */
Step *only_edges(const Chain *chain, int *column);

/* What the head's value adds to the one that was read, in terms of the edge's columns; or NULL. */
Expr *added_term(const Chain *chain, const Step *edges);

/* Whether the runtime can do such an addition itself, for this table's aggregate. */
bool may_add_along_edges(const Table *table);

/* Whether the term has one value throughout a run, and cannot fail. */
bool is_fixed_term(const Expr *term);

/* merging.c, lanes.c and stepping.c: for a recursive epoch. */
void plan_merging(const Plan *plan, Stage *stage);
void plan_lanes(const Stage *stage);
void plan_stepping(const Stage *stage);

/* spreading.c: once the loaded copies are known. */
void find_spread_inputs(const Plan *plan, const List *stages);

/* adjusting.c */
void plan_adjusting(Stage *loop);

/* mirrors.c */
void find_mirrors(Table *table);

/* copies.c: once the stages are known. */
void find_loaded_copies(const List *tables);

/* stages.c. The tables that must be derived before one. `block` is for that file's own use, and
 * otherwise NULL. */
List *needs_of(const Table *table, void *block);

/* Likewise, and all the other tables of its loop or pipeline, which are derived with it. */
List *needs_with_group(const Program *program, const Table *table);
void plan_stages(Plan *plan);

#endif
