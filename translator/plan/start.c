/* A rule starts at the vertices of its first keyed atom, with one exception. */
#include "translator/plan/passes.h"

static bool is_keyed_atom(const Literal *literal)
{
    return is_atom(literal) && table_is_keyed(literal->table);
}

/* In `R[v](...) :- Edge[v](u), R[u](...)` each vertex would ask each neighbour, in every round.
 * Starting at the neighbours takes one copy of the edges for all rounds, and lets the answers
 * combine. */
static const Literal *asked_neighbour(const Rule *rule, const List *body, const Literal *edges)
{
    const Literal *head = rule->head, *asked = NULL;
    const Var *key = NULL;
    if (!head->table->loop || edges->table->loop || is_single_valued(edges->table) ||
        !table_is_keyed(head->table) || var_at(head, 0) != var_at(edges, 0))
        return NULL;
    FOR_EACH (Literal, atom, body) {
        if (atom == edges || !is_keyed_atom(atom))
            continue;
        if (key && var_at(atom, 0) != key)
            return NULL;
        key = var_at(atom, 0);
        asked = !asked && atom->kind == LITERAL_ATOM ? atom : asked;
    }
    return key != var_at(edges, 0) && list_has(literal_vars(edges), key) ? asked : NULL;
}

const Literal *starting_atom(const Rule *rule, const List *body)
{
    FOR_EACH (Literal, atom, body)
        if (atom->kind == LITERAL_ATOM && is_keyed_atom(atom))
            return asked_neighbour(rule, body, atom) ? asked_neighbour(rule, body, atom) : atom;
    return NULL;
}
