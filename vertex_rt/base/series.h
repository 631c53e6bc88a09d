/* Active vertices and messages per superstep, over all ranks. Every rank keeps the same series. */
#ifndef VRT_BASE_SERIES_H
#define VRT_BASE_SERIES_H

#include <glib.h>
#include <stdint.h>

enum { MOST_POINTS = 2048 };

/* A long run has fewer points than supersteps: each is then the total of `stride` of them. */
typedef struct Series {
    int count;
    uint64_t stride, supersteps;
    double active[MOST_POINTS], messages[MOST_POINTS];
} Series;

void series_add(double active, double messages);
const Series *series_so_far(void);

/* As the member "series" of a JSON object, with `stride`, `active` and `messages`. */
void series_append_json(GString *json);

#endif
