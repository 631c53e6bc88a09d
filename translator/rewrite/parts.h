/* A part is some of a rule's literals, which can be moved into a table of their own.
 *
 * Alone, a part also has matches that the rest of the rule would have refused. If it could fail on
 * those, it is guarded: a further table lists the values that the rest does have. */
#ifndef TRANSLATOR_REWRITE_PARTS_H
#define TRANSLATOR_REWRITE_PARTS_H

#include "translator/rewrite/rewriter.h"
#include "translator/rewrite/terms.h"

typedef struct {
    Rule *rule;
    List *literals, *rest; /* neither has the equalities that bind constants */
    List *shared;          /* the variables that both need, which become the table's columns */
    const char *name;

    /* If the part is aggregated: the head's terms, and those of them that go with it. */
    const Terms *terms;
    List *taken;

    bool keeps_repeats;
    Literal *guard;
} Part;

/* The body without those equalities. */
List *varying_literals(const Rule *rule);

/* Whether `literals` can be a guard for these variables. */
bool can_guard(const Rule *rule, const List *literals, const List *vars);

/* An atom that holds for the values that `vars` have in the matches of `literals`. */
Literal *guard_from(Rewriter *rewriter, Rule *rule, List *literals, List *vars);
bool is_guard(const Literal *literal);

/* The bits that the part's aggregate can need, if it is of integers. */
int bits_of_part(const Part *part);

/* Makes the part's table, and returns an atom that reads it. */
Literal *store_part(Rewriter *rewriter, const Part *part);

/* Puts that atom in the place of the part. */
void detach_part(Rewriter *rewriter, const Part *part);

#endif
