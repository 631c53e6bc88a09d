#include "vertex_rt/store/reverse.h"

enum { SUBSHARD_WORK = 1 << 16, LOOK_AHEAD = 24 };

static void renew(Array *array, size_t capacity)
{
    array_release(array);
    array->width = sizeof(uint32_t);
    array_reserve(array, capacity);
}

static void cut_subshards(Reverse *reverse)
{
    const VrtRow *first = reverse->first.data;
    renew(&reverse->cuts, ((size_t)first[reverse->targets] + reverse->targets) / SUBSHARD_WORK + 2);
    VrtVertex *cuts = reverse->cuts.data;
    reverse->subshards = 0;
    for (VrtVertex end = 1, start = 0; end <= reverse->targets; end++)
        if ((size_t)first[end] - first[start] + end - start >= SUBSHARD_WORK ||
            end == reverse->targets)
            cuts[++reverse->subshards] = start = end;
}

void reverse_build(Reverse *reverse, const Table *table, const Column *column)
{
    const VrtVertex *targets = column->values.data;
    reverse->version = table->version;
    reverse->targets = column->space->count;
    reverse->source_bound = 0;
    renew(&reverse->first, (size_t)reverse->targets + 2);
    renew(&reverse->sources, table->count);
    VrtRow *next = (VrtRow *)reverse->first.data + 1, count = table->count;
    VrtVertex *sources = reverse->sources.data;
    for (VrtRow row = 0; row < count; row++)
        next[targets[row] + 1]++;
    for (VrtVertex target = 0; target < reverse->targets; target++)
        next[target + 1] += next[target];
    for (VrtRow row = 0; row < count;) {
        VrtVertex source = reverse->source_bound++;
        for (VrtRow end = table->head.first[source + 1]; row < end; row++) {
            if (count - row > LOOK_AHEAD)
                prefetch(&sources[next[targets[row + LOOK_AHEAD]]]);
            sources[next[targets[row]]++] = source;
        }
    }
    cut_subshards(reverse);
}
