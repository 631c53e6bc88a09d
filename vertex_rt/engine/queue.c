/* A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan) with digits of a byte. A task is binned by the
 * highest byte in which its key differs from the base, so no bucket width has to be guessed, and a
 * task near the front moves once or twice.
 *
 * A radix heap expects keys never to fall below the base. Here they do, by messages from slower
 * ranks and by negative weights. Such late tasks run first, in order of arrival; once they are a
 * good part of the queue it is rebuilt on a lower base. */
#include "vertex_rt/engine/queue.h"

#include "vertex_rt/base/shard.h"

#include <string.h>

enum { FEW_LATE = 256, LATE_SHARE = 4, CHUNK_TASKS = 127, FIRST_SLAB = 32, LARGEST_SLAB = 1024 };

struct Chunk {
    Chunk *next;
    uint64_t padding;
    Task tasks[CHUNK_TASKS];
};

static void recycle(Queue *queue, Chunk *chunk)
{
    chunk->next = queue->spare;
    queue->spare = chunk;
}

static void add_slab(Queue *queue)
{
    Array slab = {.width = sizeof(Chunk)};
    array_make_room(&slab, queue->slabs ? LARGEST_SLAB : FIRST_SLAB);
    if (!queue->slabs)
        queue->slabs = program_array(sizeof slab);
    g_array_append_val(queue->slabs, slab);
    for (size_t i = slab.capacity; i-- > 0;)
        recycle(queue, (Chunk *)slab.data + i);
}

void queue_add_chunk(Queue *queue, Bin *bin)
{
    while (!queue->spare)
        add_slab(queue);
    Chunk *chunk = queue->spare;
    queue->spare = chunk->next;
    chunk->next = NULL;
    if (bin->first)
        bin->last->next = chunk;
    else
        *bin = (Bin){.first = chunk, .least = UINT64_MAX};
    bin->last = chunk;
    bin->end = chunk->tasks;
    bin->room_end = chunk->tasks + CHUNK_TASKS;
}

static inline const Task *chunk_end(const Bin *bin, const Chunk *chunk)
{
    return chunk == bin->last ? bin->end : chunk->tasks + CHUNK_TASKS;
}

static int first_bin(const Queue *queue)
{
    for (int word = 0; word < QUEUE_BINS / 64; word++)
        if (queue->occupied[word])
            return word * 64 + __builtin_ctzll(queue->occupied[word]);
    return -1;
}

/* Places the tasks of a bin that has been taken out of the queue, but for the first `skipped`. */
static void place_all(Queue *queue, Bin bin, size_t skipped)
{
    for (Chunk *chunk = bin.first, *next; chunk; chunk = next, skipped = 0) {
        next = chunk->next;
        for (const Task *task = chunk->tasks + skipped; task < chunk_end(&bin, chunk); task++)
            queue_place(queue, *task);
        recycle(queue, chunk);
    }
}

/* Moves the base up to the least key, which makes its tasks ready. */
static bool advance(Queue *queue, uint64_t limit)
{
    int first = first_bin(queue);
    if (first < 0 || queue->bins[first].least > limit)
        return false;
    Bin bin = queue->bins[first];
    queue->bins[first] = (Bin){0};
    queue->occupied[first / 64] &= ~(UINT64_C(1) << first % 64);
    queue->base = bin.least;
    if (bin.least == bin.most)
        queue->ready = bin;
    else
        place_all(queue, bin, 0);
    return true;
}

static void rebuild(Queue *queue)
{
    g_autofree Bin *bins = g_memdup2(queue->bins, sizeof queue->bins);
    Bin ready = queue->ready;
    size_t taken = queue->taken;
    memset(queue->bins, 0, sizeof queue->bins);
    memset(queue->occupied, 0, sizeof queue->occupied);
    queue->ready = (Bin){0};
    queue->taken = queue->late = 0;
    queue->base = ready.least;
    place_all(queue, ready, taken);
    for (int i = 0; i < QUEUE_BINS; i++)
        place_all(queue, bins[i], 0);
}

static size_t take_ready(Queue *queue, Task *tasks, size_t most)
{
    Bin *ready = &queue->ready;
    Chunk *chunk = ready->first;
    size_t left = (size_t)(chunk_end(ready, chunk) - chunk->tasks) - queue->taken;
    size_t count = MIN(left, most);
    for (size_t i = 0; i < count; i++)
        tasks[i] = chunk->tasks[queue->taken++];
    if (count == left) {
        ready->first = chunk->next;
        queue->taken = 0;
        recycle(queue, chunk);
    }
    if (!ready->first) {
        *ready = (Bin){0};
        queue->late = 0;
    }
    return count;
}

size_t queue_take(Queue *queue, uint64_t limit, Task *tasks, size_t most)
{
    size_t count = 0;
    if (queue->late > FEW_LATE && queue->late > queue->size / LATE_SHARE)
        rebuild(queue);
    while (count < most)
        if (queue->ready.first)
            count += take_ready(queue, tasks + count, most - count);
        else if (!advance(queue, limit))
            break;
    queue->size -= count;
    return count;
}

uint64_t queue_least(const Queue *queue)
{
    if (queue->ready.first)
        return queue->ready.least;
    int first = first_bin(queue);
    return first < 0 ? UINT64_MAX : queue->bins[first].least;
}

void queue_release(Queue *queue)
{
    if (!queue->slabs)
        return;
    for (guint i = 0; i < queue->slabs->len; i++)
        array_release(&g_array_index(queue->slabs, Array, i));
    program_release(queue->slabs);
    memset(queue, 0, sizeof *queue);
}
