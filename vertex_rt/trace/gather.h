/* Brings a text from every rank to rank 0. */
#ifndef VRT_TRACE_GATHER_H
#define VRT_TRACE_GATHER_H

#include <glib.h>

/* Collective, between supersteps. Returns a GString per rank, which are empty except on rank 0. */
GPtrArray *trace_gather(const char *text);

#endif
