/* What a plan says to a reader: in words, as a graph, and as the form of its answers. */
#ifndef TRANSLATOR_EXPLAIN_EXPLAIN_H
#define TRANSLATOR_EXPLAIN_EXPLAIN_H

#include "translator/plan/plan.h"

/* These two may rename variables, so no code can be emitted from the plan afterwards. */
const char *explain_text(const Plan *plan);
const char *explain_dot(const Plan *plan);

/* See TRANSLATE_ANSWER_FORM. */
const char *answer_form(const Plan *plan);

#endif
