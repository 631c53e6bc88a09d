/* Tells whether bytes seem to hold an address of this process, which would mean nothing to another.
 */
#ifndef VRT_PREGEL_POINTERS_H
#define VRT_PREGEL_POINTERS_H

#include <glib.h>
#include <stdbool.h>

GArray *mapped_ranges(void);
bool holds_pointer(const GArray *ranges, const void *bytes, size_t size);

#endif
