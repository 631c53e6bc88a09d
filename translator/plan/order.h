/* An order is one way to go through a rule's body: a list of moves, each of which takes a literal.
 * Making an order changes nothing, so many can be made and compared. Only the one that is chosen is
 * built into a chain, with the copies of tables that it reads. */
#ifndef TRANSLATOR_PLAN_ORDER_H
#define TRANSLATOR_PLAN_ORDER_H

#include "translator/plan/passes.h"

/* Where an atom's rows are read from. */
typedef enum {
    ACCESS_OWN,
    ACCESS_SWAPPED, /* a symmetric table, by its second column */
    ACCESS_COPY,    /* a copy that is sharded by another column */
    ACCESS_REPLICA, /* a copy on every rank */
} Access;

typedef enum {
    MOVE_VISIT, /* goes to each vertex of the atom, which a later move reads */
    MOVE_ATOM,
    MOVE_COMPUTE, /* a test, a binding or a generator */
    MOVE_SOLVE,   /* binds `var` to the one value that an equality leaves it */
} MoveKind;

typedef struct Move {
    MoveKind kind;
    const Literal *literal;
    Access access;
    Arrangement columns; /* unless the access is ACCESS_OWN */
    bool fetches;        /* brings the rows here, in place of a hop to them */
    Var *var;            /* that it binds */
    Expr *value;
    const struct Move *previous;
} Move;

/* What all orders of one chain have in common. */
typedef struct {
    const Planner *planner;
    const Rule *rule;
    const bool *constants;
    const List *cyclic; /* of Literal */
    bool as_written;
    bool could_gather; /* its head; see gathering.c */
} Body;

typedef struct {
    const Body *body;
    Start start;
    const Move *last;
    List *pending; /* of Literal */
    bool *known;   /* by variable */

    /* The vertex that it is at, or NULL, and that vertex's space if it is a range. */
    const Var *here;
    const Space *range;
    bool at_master;     /* on rank 0, which holds the keyless tables */
    bool *is_neighbour; /* by variable: read here from a finished table of many rows */
    bool is_at_home;   /* it has started at the key of a head that could gather, and stayed there */
    bool is_in_batch;  /* it loops here over rows that may come in batches, for which only cells are
                          fetched */
    const Var *newest; /* the second column of the last atom that it loops over */

    /* Guesses at its matches so far, and at its work, where reading a row counts 1. */
    double rows, cost;
} Order;

/* ---- moves.c ---- */

/* `changed` is the step to start from, or NULL. */
Order *order_new(const Body *body, const Step *changed);
Order *order_copy(const Order *order);

/* Makes the move, and then all that need no choice: filters and bindings that cannot fail, and
 * atoms that need neither a hop nor a loop. */
void order_move(Order *order, Move move);
void order_settle(Order *order);

/* Starts at each vertex of the atom, and reads it there. */
void order_visit(Order *order, Move move);

/* The move that finds the atom's rows by `key`, which is a column or -1 for none. */
Move move_by(const Order *order, const Literal *atom, int key);

/* The variable whose vertex has the move's rows, or NULL. */
Var *key_of_move(const Move *move);
bool is_local(const Order *order, const Move *move);
bool is_live(const Order *order, const Literal *atom);
bool is_searchable(const Order *order, const Literal *atom, int column);
bool may_fetch(const Order *order, const Move *move);

/* ---- written.c ---- */

/* Completes the order by taking the atoms as they are written. */
void finish_as_written(Order *order);

/* A generator that gives values for an atom to be looked up by, or NULL. */
const Literal *wanted_generator(const Order *order);

/* ---- cost.c ---- */

/* Adds a move's work to the order, before it is made. */
void charge_move(Order *order, const Move *move);
void charge_head(Order *order);

/* ---- search.c ---- */

const Order *choose_order(Planner *planner, const Rule *rule, const Step *changed);

/* ---- steps.c ---- */

Chain *build_chain(Planner *planner, const Order *order, const Step *changed);

#endif
