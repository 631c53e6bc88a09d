/* Finds the vertices that a table's files declare and no edge touches. A rank knows only its own
 * part of the files, so each vertex is judged by one rank, which the others report to. */
#ifndef VRT_IO_CENSUS_H
#define VRT_IO_CENSUS_H

#include "vertex_rt/base/id_map.h"

#include <glib.h>

/* A vertex is known by its key: its number, or the hash of its name. */
typedef struct {
    int64_t numbered; /* a header has declared the vertices from 1 to this */
    GArray *declared; /* the keys of those that a line gives without an edge */
    GArray *touched;  /* each key once */
    IdMap is_touched;
} Census;

Census census_new(void);
void census_free(Census *census);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Census, census_free)

static inline bool census_has_touched(const Census *census, uint64_t key)
{
    return id_map_find(&census->is_touched, key) != VRT_NONE;
}

static inline void census_touch(Census *census, uint64_t key)
{
    if (!census_has_touched(census, key)) {
        id_map_add(&census->is_touched, key, 0);
        g_array_append_val(census->touched, key);
    }
}

/* Collective: returns how many vertices are untouched in all. Afterwards the census holds only this
 * rank's share, which is the keys that leave its number when divided by the number of ranks. */
int64_t census_count_untouched(Census *census);

#endif
