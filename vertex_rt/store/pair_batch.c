#include "vertex_rt/store/pair_batch.h"

#include <string.h>

enum { LOOK_AHEAD = 8 };

void pair_batch_open(PairBatch *batch, Space *firsts, Space *seconds)
{
    Array words = {.width = sizeof(uint32_t)};
    *batch = (PairBatch){
        firsts, seconds, words, words, words, words, CHUNK_WORDS, 0, {.width = sizeof(uint64_t)},
        words};
    space_attach(firsts, &batch->ends);
}

void pair_batch_close(PairBatch *batch)
{
    Array *arrays[] = {&batch->words, &batch->links, &batch->touched, &batch->seen, &batch->taken};
    if (!batch->firsts)
        return;
    space_detach(batch->firsts, &batch->ends);
    for (size_t i = 0; i < G_N_ELEMENTS(arrays); i++)
        array_release(arrays[i]);
    *batch = (PairBatch){0};
}

uint32_t pair_batch_add_chunk(PairBatch *batch, VrtVertex vertex, uint32_t end)
{
    uint32_t start = (uint32_t)batch->used;
    if (!end) {
        array_ensure(&batch->touched, batch->touched_count + 1);
        ((VrtVertex *)batch->touched.data)[batch->touched_count++] = vertex;
    }
    array_ensure(&batch->words, batch->used += CHUNK_WORDS);
    array_ensure(&batch->links, batch->used / CHUNK_WORDS);
    ((uint32_t *)batch->links.data)[start / CHUNK_WORDS] = end;
    array_prefetch(&batch->words, start + LOOK_AHEAD * CHUNK_WORDS);
    return start;
}

Partners pair_batch_take(PairBatch *batch, size_t index)
{
    const VrtVertex *touched = batch->touched.data;
    uint32_t *ends = batch->ends.data;
    const uint32_t *words = batch->words.data, *links = batch->links.data;
    Partners found = {touched[index], NULL, 0};
    for (uint32_t end = index + 1 < batch->touched_count ? ends[touched[index + 1]] : 0; end;
         end = links[(end - 1) / CHUNK_WORDS])
        prefetch(&words[end - 1]);
    for (uint32_t end = ends[found.vertex]; end; end = links[(end - 1) / CHUNK_WORDS]) {
        uint32_t start = (end - 1) / CHUNK_WORDS * CHUNK_WORDS;
        array_ensure(&batch->taken, found.count + CHUNK_WORDS);
        found.partners = batch->taken.data;
        memcpy(found.partners + found.count, words + start, CHUNK_WORDS * sizeof *words);
        found.count += end - start;
    }
    ends[found.vertex] = 0;
    return found;
}

void pair_batch_drop_repeats(PairBatch *batch, Partners *taken)
{
    array_ensure(&batch->seen, batch->seconds->count / 64 + 1);
    uint64_t *seen = batch->seen.data;
    size_t kept = 0;
    for (size_t i = 0; i < taken->count; i++) {
        VrtVertex partner = taken->partners[i];
        if (!(seen[partner / 64] >> partner % 64 & 1)) {
            seen[partner / 64] |= UINT64_C(1) << partner % 64;
            taken->partners[kept++] = partner;
        }
    }
    for (size_t i = 0; i < kept; i++)
        seen[taken->partners[i] / 64] = 0;
    taken->count = kept;
}

void pair_batch_clear(PairBatch *batch)
{
    batch->used = CHUNK_WORDS;
    batch->touched_count = 0;
}
