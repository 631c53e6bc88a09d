/* The checks, in the order that they run. Each reports what it finds and goes on. */
#ifndef TRANSLATOR_CHECK_CHECK_H
#define TRANSLATOR_CHECK_CHECK_H

#include "translator/syntax/ast.h"

/* Runs them all. If no error was reported, the program is ready to be planned. */
void check_program(Program *program);

/* functions.c: the built-in functions and the user's. Names are compared without letter case. */
void check_functions(Program *program);
const Function *find_function(const Program *program, const char *name);
const Function *builtin_function(FunctionKind kind);
const Function *builtin_named(const char *name);
const char *suggest_function(const Program *program, const char *name);

/* stanford.c. A method's `name` has a dot, as "Math.sqrt"; the result is NULL if we lack it. */
const Function *stanford_method(const char *name);
void report_unknown_method(const Expr *expr);
void check_group_by(const Table *table, int column, Span aggregate);

/* links.c: gives the atoms of each `A = B.` their arguments. Returns false after an error. */
bool expand_links(const Program *program);

/* names.c: gives each name in an expression its meaning, and orders constants by need. */
void resolve_names(Program *program);

/* tables.c: gives each atom its table. Turns queries into rules. */
void resolve_tables(Program *program);
Table *find_table(const Program *program, const char *name);

/* ids.c: makes the type `id` long or String. */
void settle_ids(Program *program);

/* expansion.c: leaves each table with one aggregate at most, and each body with none. The second
 * function is for after the types are known, and the third for after all checks. */
void expand_aggregates(Program *program);
void settle_expansions(Program *program);
void name_expansions(const Program *program);

/* tables.c, for expand_aggregates(): gives each table its aggregate. */
void take_aggregates(Program *program);

/* safety.c: finds what binds each variable. */
void check_safety(Rule *rule);

/* safety.c: a variable that occurs once joins nothing, so it is likely to be mistyped. */
void warn_of_lone_variables(const Rule *rule);

/* types.c */
void check_types(Program *program);

/* expr_types.c. With `report`, also reports errors; an expression with one has TYPE_UNKNOWN. */
Type infer_expr(Expr *expr, bool report);
bool widens_to(Type from, Type to);

/* The narrowest type that both widen to. An unknown type is ignored. */
Type wider(Type a, Type b);

/* Whether `variable = value` gives the same rows as comparing the two would. */
bool can_bind(Type variable, const Expr *value);

/* failures.c: $fail has no value, so it takes the type that its place asks for. The first is for
 * the operands of `expr`. The second is for all others, once the tables' types are known; it
 * returns whether there were any. */
void type_failing_operands(const Expr *expr);
bool type_other_failures(const Program *program);

/* patterns.c: if the call takes a regular expression, checks those arguments that are literals. */
void check_pattern(const Expr *call);

/* normalise.c: leaves only distinct variables of the columns' types as arguments in the body. */
void normalise_rule(Rule *rule);

/* absent.c */
void drop_absent_columns(Program *program);

/* last_round.c: the first puts tables in the place of $last. The second takes what that returns,
 * once the loops have been found. */
List *expand_last_rounds(Program *program);
void check_last_rounds(const List *lasts);

/* last_round.c: such a table, with its rule, for the last round in this column of `source`. Its
 * columns are the outer round, if there is one, and the round. */
Table *last_round_table(Table *source, int column);

/* rounds.c: finds the loops, and the lag of each atom in them. */
void find_loops(Program *program);

/* loop_ends.c: checks `until` and `lasting`, after all else. */
void check_loop_ends(const Program *program);

/* recursion.c: checks each cycle within a round. */
void check_recursion(Program *program);

/* endless.c: for a recursive rule of the cycle. */
void warn_if_endless(const List *cycle, const Rule *rule);

/* What a recursive rule does with the aggregated values that it reads. A copy does both. */
typedef struct {
    bool selects; /* its result is one of them, or does not depend on them */
    bool adds;    /* its result is a sum in which all of them are terms */
} Verdict;

/* monotone.c and linear.c: check a recursive rule of a cycle with a meet, or with a $sum. */
Verdict check_monotone(const Rule *rule);
Verdict check_linear(const Rule *rule);

/* monotone.c: whether `expr` depends on an aggregate of the rule's own cycle. */
bool is_changing(const Rule *rule, const Expr *expr);

/* recursion.c: for a rule of a $sum in a cycle with thresholds. Whether it could find one match
 * twice, since a match may come from either of two atoms, or lasts while a value changes. */
bool may_repeat_matches(const Rule *rule);

#endif
