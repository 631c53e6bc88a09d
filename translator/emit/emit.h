/* Writes a plan as a C program for the vertex runtime. */
#ifndef TRANSLATOR_EMIT_EMIT_H
#define TRANSLATOR_EMIT_EMIT_H

#include "translator/plan/plan.h"

/* `whole` is the plan for runs that name a table to which the first is closed, or NULL. */
const char *emit_program(const Plan *plan, const Plan *whole);

#endif
