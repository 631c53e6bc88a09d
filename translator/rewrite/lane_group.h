/* A lane column is one whose value every rule passes on unchanged, as r is here:
 *
 *     Level[t](r, $min(d)) :- Level[s](r, d1), Edge[s](t), d = d1 + 1.
 *     Paths[t](r, $sum(n)) :- Paths[s](r, n), Level[s](r, d), Edge[s](t), Level[t](r, d + 1).
 *
 * A group is a search with such a column, and the tables that follow from it lane by lane. Rows of
 * one lane never affect those of another, in any table of the group. */
#ifndef TRANSLATOR_REWRITE_LANE_GROUP_H
#define TRANSLATOR_REWRITE_LANE_GROUP_H

#include "translator/rewrite/rewriter.h"

typedef struct {
    Table *table;
    int column;
    Table *turn, *rest; /* see turns.h */
} Member;

typedef struct {
    List *members;   /* of Member, each after those that it reads; the search is the first */
    List *followers; /* of Table: the other tables that depend on them */
} LaneGroup;

/* Finds a group in which a second recursion follows the search, or returns NULL. */
LaneGroup *find_lane_group(const Rewriter *rewriter);

/* NULL for a table outside the group, and for a literal without a table. */
Member *member_of(const LaneGroup *group, const Table *table);

/* The variable that all of the rule's atoms of members have as their lane. It is NULL if there is
 * no such atom, or if they read several lanes. */
Var *lane_read_by(const LaneGroup *group, const Rule *rule);

/* The same questions: whether it has such an atom of this kind, and whether it has any atom of a
 * follower. */
bool reads_member(const LaneGroup *group, const Rule *rule, LiteralKind kind);
bool reads_follower(const LaneGroup *group, const Rule *rule);

/* The finished tables along which the search goes. */
List *edges_of_search(const LaneGroup *group);

#endif
