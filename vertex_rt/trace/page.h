/* The page of --trace: recordings, with the style and the scripts that show them. Needs no MPI. */
#ifndef VRT_TRACE_PAGE_H
#define VRT_TRACE_PAGE_H

#include "vertex_rt/io/sink.h"

/* `recordings` is NULL-terminated. Several are shown side by side. */
void trace_write_page(Sink *sink, char *const *recordings);

/* The first recording of a page, or NULL. Free it with g_free(). */
char *trace_recording_of(const char *page);

#endif
