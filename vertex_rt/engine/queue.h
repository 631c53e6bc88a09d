/* A priority queue of rows that wait to run, for any spread of keys. */
#ifndef VRT_ENGINE_QUEUE_H
#define VRT_ENGINE_QUEUE_H

#include "vertex_rt/base/array.h"

#include <glib.h>
#include <stdbool.h>

enum { QUEUE_BINS = 8 * 256 };

typedef struct {
    uint64_t key;
    uint32_t row, table;
} Task;

typedef struct Chunk Chunk;

/* Tasks in order of arrival, in a list of chunks. */
typedef struct {
    Chunk *first, *last;
    Task *end, *room_end; /* within the last chunk */
    uint64_t least, most;
} Bin;

typedef struct {
    uint64_t base;
    size_t size;
    Bin ready;    /* keys up to `base` */
    size_t taken; /* from the first chunk of `ready` */
    size_t late;
    Bin bins[QUEUE_BINS];
    uint64_t occupied[QUEUE_BINS / 64];
    Chunk *spare;
    GArray *slabs; /* of Array: the memory of all chunks */
} Queue;

void queue_add_chunk(Queue *queue, Bin *bin);

static inline __attribute__((always_inline)) void queue_place(Queue *queue, Task task)
{
    Bin *bin = &queue->ready;
    if (task.key > queue->base) {
        unsigned byte = (unsigned)(63 - __builtin_clzll(task.key ^ queue->base)) / 8;
        unsigned number = byte * 256 + (unsigned)(task.key >> 8 * byte & 255);
        queue->occupied[number / 64] |= UINT64_C(1) << number % 64;
        bin = &queue->bins[number];
    } else {
        queue->late += task.key < queue->base;
    }
    if (bin->end == bin->room_end)
        queue_add_chunk(queue, bin);
    bin->least = MIN(bin->least, task.key);
    bin->most = MAX(bin->most, task.key);
    *bin->end++ = task;
}

/* A zeroed Queue is empty. */
static inline __attribute__((always_inline)) void queue_push(Queue *queue, Task task)
{
    queue->size++;
    queue_place(queue, task);
}

/* Removes up to `most` tasks, best first, and stops at keys past `limit`. A task that was pushed
 * with a better key than one already removed comes out next, whatever the limit. */
size_t queue_take(Queue *queue, uint64_t limit, Task *tasks, size_t most);

/* At most the least key, or UINT64_MAX if the queue is empty. */
uint64_t queue_least(const Queue *queue);

/* Empties the queue and frees its memory. */
void queue_release(Queue *queue);

#endif
