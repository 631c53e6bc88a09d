/* The program that a worker runs to load a table. It declares that one table, and has no rules. */
#ifndef VRT_SESSION_LOADER_H
#define VRT_SESSION_LOADER_H

#include "vertex_rt/run/program.h"
#include "vertex_rt/session/protocol.h"
#include "vertex_rt/store/feed.h"

/* For one schema at a time, which must last while the program runs. */
Program loader_program(const Schema *schema);

/* Adds a Feed of this rank's share for each list of rows. */
void loader_add_feeds(GArray *feeds, Table *table, const Work *work);

#endif
