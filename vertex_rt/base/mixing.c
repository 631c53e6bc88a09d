/* How $hash and $random take in floating values and strings: as one or more integers. */
#include "vertex_rt/s2bsp_values.h"

#include <glib.h>
#include <math.h>
#include <string.h>

uint64_t vrt_mix_f(uint64_t state, double value)
{
    if (value >= -0x1p63 && value < 0x1p63 && value == trunc(value))
        return vrt_mix_i(state, (int64_t)value);
    /* The bits of a NaN depend on the processor that made it. */
    return vrt_mix_i(state, isnan(value) ? INT64_MAX : VRT_F(value).i);
}

/* The length goes first, so that ("ab", "c") differs from ("a", "bc"). It is counted down from the
 * largest long, so that "" differs from 0. */
uint64_t vrt_mix_s(uint64_t state, VrtString value)
{
    state = vrt_mix_i(state, INT64_MAX - (int64_t)value->length);
    for (size_t at = 0; at < value->length; at += sizeof(int64_t)) {
        int64_t word = 0;
        memcpy(&word, value->bytes + at, MIN(sizeof word, value->length - at));
        state = vrt_mix_i(state, GINT64_FROM_LE(word));
    }
    return state;
}
