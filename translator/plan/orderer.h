/* A rule's body while it is being put in order. */
#ifndef TRANSLATOR_PLAN_ORDERER_H
#define TRANSLATOR_PLAN_ORDERER_H

#include "translator/plan/passes.h"

typedef struct {
    Planner *planner;
    Chain *chain;
    List *pending; /* of Literal */
    List *bound;   /* of Var */
    /* The vertex that the chain is at. Both are NULL on a rank but at no vertex. */
    const Var *here;
    const Space *space;
    bool at_master; /* on rank 0, which holds the keyless tables */
} Orderer;

/* order.c: whether the atom would bind nothing. */
bool is_test(const Orderer *orderer, const Literal *atom);

/* ---- neighbours.c ---- */

/* The fetched copy that the step should read, or NULL. May take filters out of `pending`. */
Table *fetch_if_cheaper(Orderer *orderer, const Step *step);

/* Whether the atom leads from a fetched row back to this vertex. */
bool closes_cycle(const Orderer *orderer, const Literal *atom);
bool is_intersected(const Orderer *orderer, const Literal *atom);

#endif
