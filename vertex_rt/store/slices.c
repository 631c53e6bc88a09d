#include "vertex_rt/store/slices.h"

#include "vertex_rt/base/sort.h"

enum { SUBSHARD_SOURCES = 1 << 17, WINDOW_TARGETS = 1 << 12 };

typedef struct {
    Slices *slices;
    const Table *table;
    const VrtVertex *targets;
    Array cursors; /* of uint64_t, per target: its number of sources, then where the next goes */
    Array order;   /* of uint64_t: the band's targets, each below its complemented length */
    size_t slice_count, source_count;
    const Column *weights;
} Slicer;

/* Longest first, but only within windows, so that the sums being written stay in cache too. */
static size_t order_targets(Slicer *slicer, VrtSpan rows)
{
    uint64_t *counts = slicer->cursors.data, *order = slicer->order.data;
    size_t found = 0;
    for (; rows.row < rows.end; rows.row++) {
        order[found] = slicer->targets[rows.row];
        found += counts[slicer->targets[rows.row]]++ == 0;
    }
    sort_records(order, found, 1);
    for (size_t i = 0; i < found; i++)
        order[i] |= ~counts[order[i]] << 32;
    for (size_t i = 0; i < found; i += WINDOW_TARGETS)
        sort_records(order + i, MIN(found - i, WINDOW_TARGETS), 1);
    return found;
}

static void add_slice(Slicer *slicer, const uint64_t *order, size_t lanes)
{
    Slices *slices = slicer->slices;
    Slice slice = {.length = (uint32_t)(~*order >> 32)};
    size_t start = slicer->source_count;
    array_ensure(&slices->sources, slicer->source_count += (size_t)slice.length * SLICE_LANES);
    for (size_t lane = 0; lane < SLICE_LANES; lane++) {
        slice.targets[lane] = (VrtVertex)order[lane < lanes ? lane : 0];
        if (lane < lanes)
            ((uint64_t *)slicer->cursors.data)[slice.targets[lane]] = start + lane;
        for (size_t at = lane < lanes ? ~order[lane] >> 32 : 0; at < slice.length; at++)
            ((uint16_t *)slices->sources.data)[start + at * SLICE_LANES + lane] = BAND_SOURCES;
    }
    array_ensure(&slices->slices, slicer->slice_count + 1);
    ((Slice *)slices->slices.data)[slicer->slice_count++] = slice;
}

static void add_band(Slicer *slicer, VrtVertex first, VrtVertex end)
{
    Slices *slices = slicer->slices;
    const VrtRow *starts = slicer->table->head.first;
    const uint64_t *order = slicer->order.data;
    uint64_t *cursors = slicer->cursors.data;
    size_t count = order_targets(slicer, (VrtSpan){starts[first], starts[end]});
    for (size_t at = 0; at < count;) {
        SliceRun run = {.first = slicer->slice_count, .start = slicer->source_count};
        for (; at < count && slicer->source_count - run.start < SUBSHARD_SOURCES; at += SLICE_LANES)
            add_slice(slicer, order + at, count - at);
        run.end = slicer->slice_count;
        array_ensure(&slices->subshards, slices->subshard_count + 1);
        ((SliceRun *)slices->subshards.data)[slices->subshard_count++] = run;
    }
    array_ensure(&slices->bands, slices->band_count + 1);
    ((guint *)slices->bands.data)[slices->band_count++] = slices->subshard_count;
    uint16_t *sources = slices->sources.data;
    if (slicer->weights)
        array_ensure(&slices->weights, slicer->source_count);
    for (VrtVertex source = first; source < end; source++)
        for (VrtRow row = starts[source]; row < starts[source + 1]; row++) {
            size_t at = (cursors[slicer->targets[row]] += SLICE_LANES) - SLICE_LANES;
            sources[at] = (uint16_t)(source - first);
            if (slicer->weights && slices->weights.width == sizeof(float))
                ((float *)slices->weights.data)[at] = (float)column_number(slicer->weights, row);
            else if (slicer->weights)
                ((double *)slices->weights.data)[at] = column_number(slicer->weights, row);
        }
    for (size_t i = 0; i < count; i++)
        cursors[(VrtVertex)order[i]] = 0;
}

/* The weights of the padding are 0. */
static void prepare_weights(Slices *slices, const Table *table, const Column *weights)
{
    bool are_narrow = true;
    slices->has_odd_weights = false;
    for (VrtRow row = 0; row < table->count; row++) {
        double weight = column_number(weights, row);
        slices->has_odd_weights |= !(weight > 1e-100 && weight < 1e100);
        are_narrow &= weight < 1e30 && (float)weight == weight;
    }
    array_release(&slices->weights);
    slices->weights.width = are_narrow ? sizeof(float) : sizeof(double);
    if (!slices->has_odd_weights)
        array_reserve(&slices->weights, (size_t)table->count + table->count / 16);
}

void slices_build(Slices *slices, const Table *table, const Column *column, const Column *weights)
{
    Slicer slicer = {slices,
                     table,
                     column->values.data,
                     {.width = sizeof(uint64_t)},
                     {.width = sizeof(uint64_t)},
                     .weights = weights};
    if (!slices->slices.width)
        *slices = (Slices){.slices = {.width = sizeof(Slice)},
                           .sources = {.width = sizeof(uint16_t)},
                           .subshards = {.width = sizeof(SliceRun)},
                           .bands = {.width = sizeof(guint)}};
    slices->version = 0;
    slices->targets = column->space->count;
    slices->subshard_count = slices->band_count = 0;
    if (weights)
        prepare_weights(slices, table, weights);
    if (slices->has_odd_weights) {
        slices->version = table->version;
        return;
    }
    array_reserve(&slices->sources, (size_t)table->count + table->count / 16);
    array_reserve(&slicer.cursors, slices->targets);
    array_reserve(&slicer.order, (size_t)slices->targets + 1);
    for (VrtVertex first = 0, end; table->head.first[first] < table->count; first = end) {
        end = first + MIN(BAND_SOURCES, table->space->count - first);
        add_band(&slicer, first, end);
    }
    array_release(&slicer.cursors);
    array_release(&slicer.order);
    slices->version = table->version;
}
