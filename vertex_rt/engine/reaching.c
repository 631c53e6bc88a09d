/* Few senders push, and many are pulled (Beamer, Asanovic and Patterson). Either way only a cell's
 * state is read, which is a byte. */
#include "vertex_rt/engine/reaching.h"

#include "bsp/tasks.h"

enum { SENDERS_AHEAD = 8, TARGETS_AHEAD = 16, TARGETS_AT_ONCE = 256, STEP = 4, BATCH = 512 };

/* Whether a target is new cannot be predicted, so there is no branch on it. */
static inline VrtVertex *keep_new(uint8_t *states, const VrtVertex *targets, size_t count,
                                  VrtVertex *to)
{
    for (size_t i = 0; i < count; i++) {
        uint8_t state = states[ *to = targets[i]];
        states[targets[i]] = state | ROW_PRESENT;
        to += !state;
    }
    return to;
}

/* Nor can the end of a short row, so such rows are copied into a batch with a fixed length. */
static void push(const VrtFanOut *fan, VertexList senders, VertexList *reached)
{
    const VrtRow *first = fan->edges->head.first;
    const VrtVertex *targets = fan->targets->values.data;
    uint8_t *states = fan->table->head.state;
    VrtVertex batch[BATCH + STEP], *to = reached->vertices + reached->count;
    size_t batched = 0, all = fan->edges->count;
    for (size_t i = 0; i < senders.count; i++) {
        if (i + SENDERS_AHEAD < senders.count)
            prefetch(targets + first[senders.vertices[i + SENDERS_AHEAD]]);
        size_t row = first[senders.vertices[i]], count = first[senders.vertices[i] + 1] - row;
        if (count > STEP || row + STEP > all) {
            to = keep_new(states, targets + row, count, to);
            continue;
        }
        memcpy(batch + batched, targets + row, STEP * sizeof *targets);
        if ((batched += count) >= BATCH) {
            to = keep_new(states, batch, batched, to);
            batched = 0;
        }
    }
    reached->count = (size_t)(keep_new(states, batch, batched, to) - reached->vertices);
}

typedef struct {
    const VrtFanOut *fan;
    VrtVertex *found; /* a subshard lists its own from the place of its first target on */
    size_t *counts;   /* per subshard */
} Pull;

static inline bool has_sender(const uint64_t *senders, const VrtVertex *source,
                              const VrtVertex *end)
{
    for (; source < end; source++)
        if (senders[*source / 64] >> *source % 64 & 1)
            return true;
    return false;
}

static void pull_subshard(void *context, size_t subshard)
{
    const Pull *pull = context;
    const Reverse *reverse = &pull->fan->reversals->reverse;
    const VrtRow *first = reverse->first.data;
    const VrtVertex *sources = reverse->sources.data,
                    *cut = (VrtVertex *)reverse->cuts.data + subshard;
    const uint64_t *senders = pull->fan->senders.data;
    uint8_t *states = pull->fan->table->head.state;
    VrtVertex open[TARGETS_AT_ONCE] = {0}, *to = pull->found + cut[0];
    for (size_t target = cut[0], end = cut[1]; target < end;) {
        size_t count = 0;
        for (size_t stop = MIN(end, target + TARGETS_AT_ONCE); target < stop; target++) {
            open[count] = (VrtVertex)target;
            count += !states[target] & (first[target] < first[target + 1]);
        }
        for (size_t i = 0; i < count; i++) {
            if (i + TARGETS_AHEAD < count)
                prefetch(sources + first[open[i + TARGETS_AHEAD]]);
            if (has_sender(senders, sources + first[open[i]], sources + first[open[i] + 1]))
                states[ *to++ = open[i]] = ROW_PRESENT;
        }
    }
    pull->counts[subshard] = (size_t)(to - pull->found) - cut[0];
}

static void pull(VrtFanOut *fan, VertexList senders, VertexList *reached)
{
    const Reverse *reverse = &fan->reversals->reverse;
    g_autofree size_t *counts = g_new(size_t, reverse->subshards);
    Pull pull = {fan, reached->vertices + reached->count, counts};
    array_reserve(&fan->senders, fan->edges->space->count / 64 + 1);
    uint64_t *bits = fan->senders.data;
    for (size_t i = 0; i < senders.count; i++)
        bits[senders.vertices[i] / 64] |= UINT64_C(1) << senders.vertices[i] % 64;
    bsp_share(reverse->subshards, pull_subshard, &pull);
    for (size_t i = 0; i < reverse->subshards; reached->count += counts[i++])
        memmove(reached->vertices + reached->count,
                pull.found + ((VrtVertex *)reverse->cuts.data)[i], counts[i] * sizeof(VrtVertex));
    array_refill(&fan->senders, 0);
}

void reach_along(VrtFanOut *fan, VertexList senders, VertexList *reached)
{
    uint64_t edges = 0;
    for (size_t i = 0; i < senders.count; i++)
        edges += (uint64_t)vrt_count(vrt_rows(&fan->edges->head, senders.vertices[i]));
    vrt_messages += edges;
    if (edges && fan_out_may_pull(fan, edges))
        pull(fan, senders, reached);
    else if (edges)
        push(fan, senders, reached);
}
