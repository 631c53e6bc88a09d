/* Values as words whose unsigned order is theirs, so that sort_records() can sort rows. */
#ifndef VRT_STORE_ORDINALS_H
#define VRT_STORE_ORDINALS_H

#include "vertex_rt/s2bsp.h"

#include <glib.h>

/* One field of each of `count` records, which are `width` values apart. */
typedef struct {
    VrtValue *first;
    size_t count, width;
    VrtType type;
    GPtrArray *strings; /* in order, while the field holds their places */
} Ordinals;

void ordinals_encode(Ordinals *field);
void ordinals_decode(Ordinals *field);

#endif
