/* The graph in which a table depends on those that its rules read. */
#ifndef TRANSLATOR_CHECK_GRAPH_H
#define TRANSLATOR_CHECK_GRAPH_H

#include "translator/syntax/ast.h"

/* Returns the tables that `table` depends on. */
typedef List *Dependencies(const Table *table, void *context);

/* The first includes the table that `until` names. */
List *reads_in_any_round(const Table *table, void *unused);
List *reads_in_same_round(const Table *table, void *unused);

/* Strongly connected components, as lists of tables, each after all that it depends on.
 * Dependencies outside `tables` are ignored. */
List *find_components(const List *tables, Dependencies *dependencies, void *context);

/* Sets each table's `component` and `recursive`, and returns the components. */
List *number_components(const List *tables);

/* Whether the atom reads a table that is still being derived along with the rule's head. */
static inline bool is_recursive_atom(const Rule *rule, const Literal *literal)
{
    return is_atom(literal) && !literal->lag && !literal->inner_lag &&
           literal->table->component == rule->head->table->component;
}

List *recursive_atoms(const Rule *rule);

/* Adds notes to the last message that show a cycle of rules through `atom`. */
void note_cycle(const Rule *rule, const Literal *atom);

#endif
