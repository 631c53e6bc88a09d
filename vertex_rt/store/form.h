/* Declares a table from its form, a text such as "Edge[long s](@long t)"; see vrt_declare(). */
#ifndef VRT_STORE_FORM_H
#define VRT_STORE_FORM_H

#include "vertex_rt/store/table.h"

/* For a table whose columns the program does not read by itself. */
Table *table_of_form(const char *form, VrtSpace *space, unsigned traits, const char *where, ...);

#endif
