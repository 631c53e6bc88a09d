#include "bsp/tasks.h"

#include "bsp/internal.h"

#include <sched.h>
#include <stdatomic.h>

/* Whoever lowers `unclaimed` may read the rest, which stays until `unfinished` is 0. */
typedef struct TaskQueue {
    _Alignas(BSP_CACHE_LINE) atomic_size_t unclaimed;
    atomic_size_t unfinished;
    size_t count;
    BspTask *task;
    void *context;
} TaskQueue;

static TaskQueue queues[BSP_MAX_THREADS];

/* How many have unclaimed tasks, so that a waiting thread need not look at each. */
static _Alignas(BSP_CACHE_LINE) atomic_int open_queues;

static bool run_one(TaskQueue *queue)
{
    size_t left = queue->unclaimed;
    while (left && !atomic_compare_exchange_weak(&queue->unclaimed, &left, left - 1))
        continue;
    if (!left)
        return false;
    if (left == 1)
        open_queues--;
    bsp_self.task_of = queue;
    queue->task(queue->context, queue->count - left);
    bsp_self.task_of = NULL;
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
    open_queues += count > 0;
    queue->unclaimed = count;
    while (run_one(queue))
        bsp_heed_attempt();
    for (unsigned turns = 0; queue->unfinished;)
        bsp_pause(&turns);
    bsp_heed_attempt(); /* a helper that has failed has left its task undone */
}

/* The tasks' context is on this thread's stack, so those that have begun must end first. */
void bsp_withdraw_tasks(void)
{
    TaskQueue *own = &queues[bsp_thread()];
    if (bsp_self.task_of)
        bsp_self.task_of->unfinished--;
    size_t withdrawn = atomic_exchange(&own->unclaimed, 0);
    own->unfinished -= withdrawn;
    open_queues -= withdrawn > 0;
    while (own->unfinished)
        sched_yield();
}

bool bsp_help(void)
{
    for (int step = 1, threads = bsp_threads(); open_queues && step < threads; step++)
        if (run_one(&queues[(bsp_thread() + step) % threads]))
            return true;
    return false;
}
