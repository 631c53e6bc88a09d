#include "vertex_rt/store/reverse.h"

#include "vertex_rt/base/sort.h"
#include "vertex_rt/base/value.h"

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

/* A record for each source: its id as an ordered word, and its number. */
static void sort_by_id(Array *records, const Space *space, VrtVertex count)
{
    array_reserve(records, 2 * (size_t)count + 1);
    for (size_t vertex = 0; vertex < count; vertex++) {
        ((uint64_t *)records->data)[2 * vertex] = ordered_word(space->head.ids[vertex], false);
        ((uint64_t *)records->data)[2 * vertex + 1] = vertex;
    }
    sort_records(records->data, count, 2);
}

void reverse_build(Reverse *reverse, const Table *table, const Column *column, bool by_id)
{
    const VrtVertex *targets = column->values.data;
    reverse->version = 0;
    reverse->targets = column->space->count;
    reverse->source_bound = 0;
    renew(&reverse->first, (size_t)reverse->targets + 2);
    renew(&reverse->sources, 0);
    array_make_room(&reverse->sources, table->count);
    VrtRow *next = (VrtRow *)reverse->first.data + 1, count = table->count;
    VrtVertex *sources = reverse->sources.data;
    for (VrtRow row = 0; row < count; row++)
        next[targets[row] + 1]++;
    for (VrtVertex target = 0; target < reverse->targets; target++)
        next[target + 1] += next[target];
    while (count && table->head.first[reverse->source_bound] < count)
        reverse->source_bound++;
    Array records = {.width = sizeof(uint64_t)};
    if (by_id)
        sort_by_id(&records, table->space, reverse->source_bound);
    for (size_t i = 0; i < reverse->source_bound; i++) {
        VrtVertex source = (VrtVertex)(by_id ? ((uint64_t *)records.data)[2 * i + 1] : i);
        for (VrtRow row = table->head.first[source], end = table->head.first[source + 1]; row < end;
             row++) {
            if (count - row > LOOK_AHEAD)
                prefetch(&sources[next[targets[row + LOOK_AHEAD]]]);
            sources[next[targets[row]]++] = source;
        }
    }
    array_release(&records);
    reverse->is_by_id = by_id;
    cut_subshards(reverse);
    reverse->version = table->version;
}
