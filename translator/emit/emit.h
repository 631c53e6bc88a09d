/* Writes a plan as a C program for the vertex runtime. */
#ifndef TRANSLATOR_EMIT_EMIT_H
#define TRANSLATOR_EMIT_EMIT_H

#include "translator/plan/plan.h"

const char *emit_program(const Plan *plan);

#endif
