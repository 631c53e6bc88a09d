/* The pool of interned strings, beyond what s2bsp_values.h offers. */
#ifndef VRT_STORE_STRINGS_H
#define VRT_STORE_STRINGS_H

#include "vertex_rt/s2bsp_values.h"

/* Like vrt_string(), but NULL if this rank has never met the text. */
VrtString string_if_known(const char *bytes, size_t length);

#endif
