/* Making tables and rules, for the stages that add their own. */
#ifndef TRANSLATOR_SYNTAX_MAKE_H
#define TRANSLATOR_SYNTAX_MAKE_H

#include "translator/syntax/ast.h"

/* A table with the columns and sharding of `model`, and no aggregate, rules, input or output. */
Table *table_like(const Table *model, const char *suffix, const char *purpose);

/* A rule for `table` with `source`, over a fresh variable per column, as its body. The head has the
 * same arguments, for the caller to adjust. */
Rule *rule_reading(Table *table, Table *source);

/* Makes `table` the head of `rule`. The caller removes it from its former table's rules. */
void give_rule(Table *table, Rule *rule);

/* Whether a rule can derive a row many more times than any table that it reads has rows. */
bool repeats_rows(const Rule *rule);

Expr *integer_new(int64_t value, Span span);
Expr *binary_new(Expr *left, Operator op, Expr *right, Type type);
Expr *cast_new(Expr *value, Type type);
Literal *atom_new(Table *table, const List *vars, Span span);

/* A rule over the variables of `origin`, with which it shares them and its literals. */
Rule *rule_from(const Rule *origin, Literal *head, List *body);

/* A copy that shares nothing, and has only the variables that it uses. */
Rule *rule_clone(const Rule *rule);

#endif
