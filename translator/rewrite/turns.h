/* What turns.c and turn_order.c share. A turn is a round of a loop that runs one lane of a group.
 */
#ifndef TRANSLATOR_REWRITE_TURNS_H
#define TRANSLATOR_REWRITE_TURNS_H

#include "translator/rewrite/lane_group.h"

typedef struct {
    Rewriter *rewriter;
    const LaneGroup *group;
    Loop *loop;
    Table *turn; /* (i, lane): the lane of each round */
    Table *done; /* [lane]: those that have had a turn */
} Turns;

/* Makes the loop and its two tables, without rules. */
Turns turns_new(Rewriter *rewriter, const LaneGroup *group);

/* Adds the rules that say which lane is next, and whether it gets a turn. The search must have its
 * `turn` table. */
void order_turns(const Turns *turns);

/* Makes `table` one of the loop's, with the round as a new column after its key. */
void put_in_turns(const Turns *turns, Table *table);

/* Adds `Turn(round, lane)` to the front of the body. */
void read_turn(const Turns *turns, Rule *rule, Var *round, Var *lane);

/* Adds the rule by which each turn of a table starts with the rows of the one before. */
void carry_over(const Turns *turns, Table *table);

#endif
