/* A priority queue of rows that wait to run, for any spread of keys. */
#ifndef VRT_ENGINE_QUEUE_H
#define VRT_ENGINE_QUEUE_H

#include "vertex_rt/store/array.h"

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
    uint64_t least;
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

/* A zeroed Queue is empty. */
void queue_push(Queue *queue, Task task);

/* Removes up to `most` tasks, best first, and stops at keys past `limit`. A task that was pushed
 * with a better key than one already removed comes out next, whatever the limit. */
size_t queue_take(Queue *queue, uint64_t limit, Task *tasks, size_t most);

/* At most the least key, or UINT64_MAX if the queue is empty. */
uint64_t queue_least(const Queue *queue);

/* Empties the queue and frees its memory. */
void queue_release(Queue *queue);

#endif
