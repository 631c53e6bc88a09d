/* A radix heap (Ahuja, Mehlhorn, Orlin and Tarjan) with digits of a byte. A task is binned by the
 * highest byte in which its key differs from the base, so no bucket width has to be guessed, and a
 * task near the front moves once or twice.
 *
 * A radix heap expects keys never to fall below the base. Here they do, by messages from slower
 * ranks and by negative weights. Such late tasks run first, in order of arrival; once they are a
 * good part of the queue it is rebuilt on a lower base. */
#include "vertex_rt/engine/queue.h"

#include <string.h>

enum { FEW_LATE = 256, LATE_SHARE = 4 };

static inline void bin_add(Bin *bin, Task task)
{
    if (bin->count == bin->tasks.capacity) {
        bin->tasks.width = sizeof task;
        array_grow(&bin->tasks, bin->count + 1);
    }
    if (!bin->count || task.key < bin->least)
        bin->least = task.key;
    ((Task *)bin->tasks.data)[bin->count++] = task;
}

static inline void place(Queue *queue, Task task)
{
    if (task.key <= queue->base) {
        queue->late += task.key < queue->base;
        bin_add(&queue->ready, task);
        return;
    }
    unsigned byte = (unsigned)(63 - __builtin_clzll(task.key ^ queue->base)) / 8;
    unsigned bin = byte * 256 + (unsigned)(task.key >> 8 * byte & 255);
    queue->occupied[bin / 64] |= UINT64_C(1) << bin % 64;
    bin_add(&queue->bins[bin], task);
}

void queue_push(Queue *queue, Task task)
{
    queue->size++;
    place(queue, task);
}

static int first_bin(const Queue *queue)
{
    for (int word = 0; word < QUEUE_BINS / 64; word++)
        if (queue->occupied[word])
            return word * 64 + __builtin_ctzll(queue->occupied[word]);
    return -1;
}

/* Moves the base up to the least key, which makes its tasks ready. */
static bool advance(Queue *queue, uint64_t limit)
{
    int first = first_bin(queue);
    if (first < 0 || queue->bins[first].least > limit)
        return false;
    Bin *bin = &queue->bins[first];
    queue->base = bin->least;
    queue->occupied[first / 64] &= ~(UINT64_C(1) << first % 64);
    for (size_t i = 0; i < bin->count; i++)
        place(queue, ((Task *)bin->tasks.data)[i]);
    bin->count = 0;
    return true;
}

static void rebuild(Queue *queue)
{
    Bin all = {0};
    for (int i = -1; i < QUEUE_BINS; i++) {
        Bin *bin = i < 0 ? &queue->ready : &queue->bins[i];
        for (size_t at = i < 0 ? queue->taken : 0; at < bin->count; at++)
            bin_add(&all, ((Task *)bin->tasks.data)[at]);
        bin->count = 0;
    }
    memset(queue->occupied, 0, sizeof queue->occupied);
    queue->taken = queue->late = 0;
    queue->base = all.least;
    for (size_t at = 0; at < all.count; at++)
        place(queue, ((Task *)all.tasks.data)[at]);
    array_release(&all.tasks);
}

/* Keeps `ready` from growing for ever while it never runs empty. */
static void forget_taken(Queue *queue)
{
    Bin *ready = &queue->ready;
    Task *tasks = ready->tasks.data;
    ready->count -= queue->taken;
    ready->least = queue->base;
    for (size_t i = 0; i < ready->count; i++) {
        tasks[i] = tasks[queue->taken + i];
        if (tasks[i].key < ready->least)
            ready->least = tasks[i].key;
    }
    queue->taken = 0;
    if (!ready->count)
        queue->late = 0;
}

size_t queue_take(Queue *queue, uint64_t limit, Task *tasks, size_t most)
{
    Bin *ready = &queue->ready;
    size_t count = 0;
    if (queue->late > FEW_LATE && queue->late > queue->size / LATE_SHARE)
        rebuild(queue);
    while (count < most && (ready->count || advance(queue, limit))) {
        while (count < most && queue->taken < ready->count)
            tasks[count++] = ((Task *)ready->tasks.data)[queue->taken++];
        if (2 * queue->taken >= ready->count)
            forget_taken(queue);
    }
    queue->size -= count;
    return count;
}

uint64_t queue_least(const Queue *queue)
{
    if (queue->ready.count)
        return queue->ready.least;
    int first = first_bin(queue);
    return first < 0 ? UINT64_MAX : queue->bins[first].least;
}

void queue_release(Queue *queue)
{
    array_release(&queue->ready.tasks);
    for (int i = 0; i < QUEUE_BINS; i++)
        array_release(&queue->bins[i].tasks);
    memset(queue, 0, sizeof *queue);
}
