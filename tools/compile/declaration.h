/* A table that the translator has described, as the runtime's readers take it. */
#ifndef TOOLS_COMPILE_DECLARATION_H
#define TOOLS_COMPILE_DECLARATION_H

#include "translator/inventory/inventory.h"
#include "vertex_rt/run/surveying.h"

static inline Declaration declaration_of(const TableForm *form)
{
    return (Declaration){form->name, form->types, form->columns, form->defaults, form->ids};
}

#endif
