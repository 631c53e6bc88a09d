/* Lowering: says some constructs of the language in terms of others, so that the planner need know
 * only sets, multisets and folding aggregates. */
#ifndef TRANSLATOR_LOWER_LOWER_H
#define TRANSLATOR_LOWER_LOWER_H

#include "translator/syntax/make.h"

/* Takes a prepared program, and runs all passes. */
void lower_program(Program *program);

/* $count and $avg become sums. */
void lower_aggregates(Program *program);

/* A loop's tables lose their round column, and become one table per round that is read. */
void lower_rounds(Program *program);

/* A recursive sum that is only compared becomes a tally, and a $max of that. */
void lower_thresholds(Program *program);

/* A $rank becomes a set of rows with their limits, which is ranked after its epoch. */
void lower_ranks(Program *program);

#endif
