#include "bsp/tasks.h"

#include "bsp/internal.h"

#include <stdatomic.h>

/* Whoever lowers `unclaimed` may read the rest, which stays until `unfinished` is 0. */
typedef struct {
    _Alignas(BSP_CACHE_LINE) atomic_size_t unclaimed;
    atomic_size_t unfinished;
    size_t count;
    BspTask *task;
    void *context;
} TaskQueue;

static TaskQueue queues[BSP_MAX_THREADS];

static bool run_one(TaskQueue *queue)
{
    size_t left = queue->unclaimed;
    while (left && !atomic_compare_exchange_weak(&queue->unclaimed, &left, left - 1))
        continue;
    if (!left)
        return false;
    queue->task(queue->context, queue->count - left);
    queue->unfinished--;
    return true;
}

void bsp_share(size_t count, BspTask *task, void *context)
{
    TaskQueue *queue = &queues[bsp_thread()];
    queue->count = count;
    queue->task = task;
    queue->context = context;
    queue->unfinished = count;
    queue->unclaimed = count;
    while (run_one(queue))
        continue;
    for (unsigned turns = 0; queue->unfinished;)
        bsp_pause(&turns);
}

bool bsp_help(void)
{
    for (int step = 1, threads = bsp_threads(); step < threads; step++)
        if (run_one(&queues[(bsp_thread() + step) % threads]))
            return true;
    return false;
}
