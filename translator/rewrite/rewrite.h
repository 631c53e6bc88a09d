/* Rewriting turns a program into one that gives the same answers with less work.
 *
 * Each pass takes a checked program and leaves one, which program_text() can print. No pass needs
 * another to have run. None makes a run stop with an error that it would not have met as written.
 */
#ifndef TRANSLATOR_REWRITE_REWRITE_H
#define TRANSLATOR_REWRITE_REWRITE_H

#include "translator/syntax/ast.h"

/* The names of the user's tables that a run reads from files, of those that it reads in both
 * directions, of those that it wants whole, and of those among them that --bloom names. Each list
 * is NULL or ends in NULL. With `all`, any table may be in any of the lists but the second. */
typedef struct {
    const char *const *inputs, *const *undirected, *const *outputs, *const *filters;
    bool all;
} Interface;

/* Their names, in the order that they run, and then NULL. */
extern const char *const pass_names[];

/* What every program needs, rewritten or not. */
void prepare_program(Program *program);

/* Runs all passes, or if `only` is not NULL, the one of that name. */
void rewrite_program(Program *program, Interface interface, const char *only);

/* Within a round, the rules of a loop are ordinary ones, but only once they have been lowered. This
 * gives them the passes that they had to go without. */
void rewrite_lowered_loops(Program *program);

/* Each says that the program is right only if -i, or -o, does not name the table. */
void close_to_input(Program *program, const Table *table);
void close_to_output(Program *program, const Table *table);

#endif
