/* What the passes share. Each is described at the top of its file. */
#ifndef TRANSLATOR_REWRITE_REWRITER_H
#define TRANSLATOR_REWRITE_REWRITER_H

#include "translator/check/graph.h"
#include "translator/rewrite/body.h"
#include "translator/rewrite/rewrite.h"
#include "translator/rewrite/sizes.h"
#include "translator/syntax/make.h"

typedef struct {
    Program *program;
    Interface interface;
    bool in_loops; /* whether this is the turn of the lowered loops' rules */
    int tables_added;
    GHashTable *made; /* the tables that this pass has added, by a text that says what they hold */
} Rewriter;

/* ---- The passes ---- */

void prune_tables(Rewriter *rewriter);
void simplify_rules(Rewriter *rewriter);
void inline_tables(Rewriter *rewriter);
void linearise_closures(Rewriter *rewriter);
void restrict_to_demand(Rewriter *rewriter);
void take_turns(Rewriter *rewriter);
void select_edges(Rewriter *rewriter);
void separate_sides(Rewriter *rewriter);
void split_bodies(Rewriter *rewriter);
void find_symmetry(Rewriter *rewriter);

/* simplify.c: for a rule that a pass has just put together. Afterwards it shares nothing with the
 * rules that it was made from. */
void settle_rule(Rewriter *rewriter, Rule *rule);

/* simplify.c: drops the equalities whose variables nothing else uses. */
void drop_unused_bindings(Rule *rule);

/* implied.c: drops the literals that others imply, and returns them. */
List *drop_implied(Rule *rule);

/* implied.c: with the rule `Node[v] :- Edge[v](_)`, `Edge[a](b)` implies `Node[a]`. */
bool definition_implies(const Literal *given, const Literal *wanted);

/* ---- tables.c ---- */

/* An atom, with the rule whose body it is in. */
typedef struct {
    Rule *rule;
    Literal *atom;
} Use;

List *uses_of(const Program *program, const Table *table); /* of Use */

/* Whether the table may have rows that no rule derives. */
bool may_take_input(const Rewriter *rewriter, const Table *table);

/* Whether the run needs all of its rows, whichever of them other rules read. */
bool is_wanted_whole(const Rewriter *rewriter, const Table *table);

/* Whether --bloom may name the table. It must then not be derived from another large table. The
 * second says that the program is right only if --bloom does not name it. */
bool may_be_filter(const Rewriter *rewriter, const Table *table);
void close_to_filter(Program *program, const Table *table);

/* Whether passes may still add tables. Each costs time to compile. */
bool has_room(const Rewriter *rewriter);

/* Each gives the table a name that no other has. The second makes a set, which serves the head of
 * `origin`, with a column for each of `vars`. */
Table *add_table(Rewriter *rewriter, Table *table);
Table *add_table_over(Rewriter *rewriter, const Rule *origin, const char *name, const List *vars);
void make_name_unique(const Program *program, Table *table);

/* Columns are named after variables, and two that a pass has just made may share a name. */
void make_columns_distinct(const Table *table);

/* Settles the rule, and gives it to its head's table. */
void add_rule(Rewriter *rewriter, Rule *rule);

/* Likewise for a rule that was cut out of `origin`. Its table joins the cycle or the loop of that
 * rule's head if it depends on them. */
void add_rule_from(Rewriter *rewriter, const Rule *origin, Rule *rule);

/* For a table that no rule reads any more. */
void drop_table(Rewriter *rewriter, Table *table);

/* Whether the passes that cut bodies up may touch this rule now. The second also asks that no
 * error can depend on the order of its atoms. */
bool is_in_turn(const Rewriter *rewriter, const Rule *rule);
bool may_restructure(const Rewriter *rewriter, const Rule *rule);

void remark(Rewriter *rewriter, Span span, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* ---- naming.c ---- */

/* Gives the rule's variables names that differ from each other and from the constants'. */
void name_variables(const Program *program, Rule *rule);

/* A text that is the same for two bodies that differ only in their order and their variables'
 * names, if `vars` lists the variables that correspond. It may also differ for such bodies. */
const char *signature_of(const List *literals, const List *vars);

#endif
