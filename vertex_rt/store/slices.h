/* A sealed table's rows laid out for summing along them, as sliced ELLPACK (Kreutzer et al.).
 *
 * Sources are cut into bands whose values fit in a core's cache, and need only 16 bits within one.
 * In each band, targets with about equally many sources go side by side in a slice. Its inner loop
 * so has independent sums and a length that can be predicted. */
#ifndef VRT_STORE_SLICES_H
#define VRT_STORE_SLICES_H

#include "vertex_rt/store/table.h"

/* Each band's values are followed by a neutral one, which the shorter lanes are padded with. */
enum { SLICE_LANES = 8, BAND_SOURCES = UINT16_MAX, BAND_STRIDE = BAND_SOURCES + 1 };

typedef struct {
    VrtVertex targets[SLICE_LANES]; /* a lane without one repeats the first, and is all padding */
    uint32_t length;
} Slice;

/* Slices of one band, none with a target of another subshard in that band. */
typedef struct {
    size_t first, end;
    size_t start; /* in `sources` */
} SliceRun;

typedef struct {
    uint64_t version; /* of the table, when it was sliced */
    VrtVertex targets;
    Array slices, sources;
    Array weights; /* if any, one beside each source: floats if those hold them all, or doubles */
    bool has_odd_weights; /* so that nothing is laid out; see slices_build() */
    Array subshards;      /* of SliceRun */
    Array bands;          /* of guint: where each band's subshards end */
    guint subshard_count, band_count;
} Slices;

static inline size_t banded(VrtVertex source)
{
    return (size_t)source + source / BAND_SOURCES;
}

/* Zeroed Slices are of no version. `weights` may be NULL. They must be above 0 and far from the
 * ends of a double's range, since a sum of -0 stands for no term. */
void slices_build(Slices *slices, const Table *table, const Column *column, const Column *weights);

#endif
