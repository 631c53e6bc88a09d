/* Delivers a sum's sends along the receivers' edges, a band of senders at a time. */
#include "bsp/tasks.h"
#include "vertex_rt/engine/sends.h"

enum { SOURCES_AHEAD = 384 };

typedef struct {
    const Slices *slices;
    const SliceRun *subshards;
    const double *terms;
    double *sums;
    uint8_t *states; /* NULL if the sums are an inbox rather than the table's cells */
} Band;

SPECIALISED double weight_at(const Slices *slices, size_t at, size_t width)
{
    return width == sizeof(float) ? ((const float *)slices->weights.data)[at]
           : width                ? ((const double *)slices->weights.data)[at]
                                  : 1;
}

/* `width` is that of the weights, or 0. */
SPECIALISED void sum_slices(Band band, SliceRun run, size_t width)
{
    size_t at = run.start;
    const uint16_t *sources = (const uint16_t *)band.slices->sources.data + run.start;
    const Slice *slices = band.slices->slices.data;
    for (const Slice *slice = slices + run.first; slice < slices + run.end; slice++) {
        double sums[SLICE_LANES] = {-0.0, -0.0, -0.0, -0.0, -0.0, -0.0, -0.0, -0.0};
        for (uint32_t left = slice->length; left > 0;
             left--, sources += SLICE_LANES, at += SLICE_LANES) {
            __builtin_prefetch((const void *)((uintptr_t)sources + SOURCES_AHEAD * sizeof *sources),
                               0, 0);
#pragma GCC unroll 8
            for (int lane = 0; lane < SLICE_LANES; lane++)
                sums[lane] +=
                    band.terms[sources[lane]] * weight_at(band.slices, at + (size_t)lane, width);
        }
#pragma GCC unroll 8
        for (int lane = 0; lane < SLICE_LANES; lane++) {
            VrtVertex target = slice->targets[lane];
            if ((band.sums[target] += sums[lane]) == 0 && band.states &&
                (uint64_t)VRT_F(sums[lane]).i != NO_SUM)
                band.states[target] = ROW_PRESENT;
        }
    }
}

static void sum_subshard(void *context, size_t index)
{
    const Band *band = context;
    if (band->slices->weights.width == sizeof(float))
        sum_slices(*band, band->subshards[index], sizeof(float));
    else if (band->slices->weights.width)
        sum_slices(*band, band->subshards[index], sizeof(double));
    else
        sum_slices(*band, band->subshards[index], 0);
}

static void sum_bands(const VrtFanOut *fan, double *sums, uint8_t *states)
{
    const Slices *slices = &fan->reversals->slices;
    for (guint number = 0, first = 0, end; number < slices->band_count; number++, first = end) {
        end = ((const guint *)slices->bands.data)[number];
        Band band = {slices, (SliceRun *)slices->subshards.data + first,
                     (double *)fan->outbox.data + (size_t)number * BAND_STRIDE, sums, states};
        bsp_share(end - first, sum_subshard, &band);
    }
}

/* A recursive sum must schedule what changes, which only the owning thread can do. */
static void sum_by_inbox(VrtFanOut *fan)
{
    Derived *derived = &epoch()->by_number[fan->table->number];
    array_reserve(&fan->inbox, fan->reversals->slices.targets);
    VrtValue *inbox = fan->inbox.data;
    sum_bands(fan, fan->inbox.data, NULL);
    for (VrtVertex target = 0; target < fan->reversals->slices.targets; target++)
        if ((uint64_t)inbox[target].i != NO_SUM)
            engine_merge(derived, target, &inbox[target]);
    array_refill(&fan->inbox, 0);
}

/* A sum other than 0 shows by itself that its row exists, so only the others are marked as they are
 * made. */
static void sum_into_cells(const VrtFanOut *fan)
{
    const double *sums = cells_of(fan->table);
    uint8_t *states = fan->table->head.state;
    sum_bands(fan, cells_of(fan->table), states);
#pragma GCC unroll 4
    for (size_t target = 0, end = fan->reversals->slices.targets; target < end; target++)
        states[target] |= VRT_F(sums[target]).i != 0;
}

void pull_sums_prepare(VrtFanOut *fan)
{
    array_reserve(&fan->outbox, (size_t)fan->reversals->slices.band_count * BAND_STRIDE);
}

void pull_sums(VrtFanOut *fan)
{
    pull_sums_prepare(fan);
    for (size_t i = 0; i < fan->send_count; i++)
        ((double *)fan->outbox.data)[banded(sender_at(fan, i))] += value_at(fan, i).f;
    if (epoch()->tracks_changes)
        sum_by_inbox(fan);
    else
        sum_into_cells(fan);
    array_refill(&fan->outbox, 0);
}
