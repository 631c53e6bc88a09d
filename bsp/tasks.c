#include "bsp/tasks.h"

#include "bsp/internal.h"

#include <glib.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

/* Whoever lowers `unclaimed` may read the rest, which stays until `unfinished` is 0. */
typedef struct TaskQueue {
    _Alignas(BSP_CACHE_LINE) atomic_size_t unclaimed;
    atomic_size_t unfinished;
    size_t count;
    BspTask *task;
    void *context;
    bool is_open; /* to other crews */
} TaskQueue;

/* A helper sleeps until `calls` changes. It first looks so many times, if there are cores for all.
 */
enum { LOOKS_BEFORE_SLEEP = 1 << 13 };

typedef struct {
    TaskQueue open, closed;
    pthread_mutex_t lock;
    pthread_cond_t called;
    atomic_uint calls;
    atomic_bool is_dismissed;
} Crew;

static Crew crews[BSP_MAX_THREADS];

static struct {
    int count;
    void (*prepare)(void);
} helpers;

/* How many have unclaimed tasks, so that a waiting thread need not look at each. */
static _Alignas(BSP_CACHE_LINE) atomic_int open_queues;

static bool run_one(TaskQueue *queue)
{
    size_t left = queue->unclaimed;
    while (left && !atomic_compare_exchange_weak(&queue->unclaimed, &left, left - 1))
        continue;
    if (!left)
        return false;
    if (left == 1 && queue->is_open)
        open_queues--;
    bsp_self.task_of = queue;
    queue->task(queue->context, queue->count - left);
    bsp_self.task_of = NULL;
    queue->unfinished--;
    return true;
}

static void call_helpers(Crew *crew, size_t wanted)
{
    pthread_mutex_lock(&crew->lock);
    crew->calls++;
    pthread_mutex_unlock(&crew->lock);
    if (wanted + 1 >= (size_t)bsp_crew_size())
        pthread_cond_broadcast(&crew->called);
    else
        while (wanted-- > 0)
            pthread_cond_signal(&crew->called);
}

static void share(bool is_open, size_t count, BspTask *task, void *context)
{
    Crew *crew = &crews[bsp_thread()];
    TaskQueue *queue = is_open ? &crew->open : &crew->closed;
    queue->count = count;
    queue->task = task;
    queue->context = context;
    queue->is_open = is_open;
    queue->unfinished = count;
    open_queues += is_open && count > 0;
    queue->unclaimed = count;
    if (count > 1 && bsp_crew_size() > 1)
        call_helpers(crew, count - 1);
    while (run_one(queue))
        bsp_heed_attempt();
    for (unsigned turns = 0; queue->unfinished;)
        bsp_pause(&turns);
    bsp_heed_attempt(); /* a helper that has failed has left its task undone */
}

void bsp_share(size_t count, BspTask *task, void *context)
{
    share(true, count, task, context);
}

void bsp_share_in_crew(size_t count, BspTask *task, void *context)
{
    share(false, count, task, context);
}

static void withdraw(TaskQueue *queue)
{
    size_t withdrawn = atomic_exchange(&queue->unclaimed, 0);
    queue->unfinished -= withdrawn;
    open_queues -= queue->is_open && withdrawn > 0;
    while (queue->unfinished)
        sched_yield();
}

/* The tasks' context is on the owner's stack, so those that have begun must end first. */
void bsp_withdraw_tasks(void)
{
    if (bsp_self.task_of)
        bsp_self.task_of->unfinished--;
    if (bsp_self.place > 0)
        return;
    withdraw(&crews[bsp_thread()].open);
    withdraw(&crews[bsp_thread()].closed);
}

bool bsp_help(void)
{
    for (int step = 1, threads = bsp_threads(); open_queues && step < threads; step++)
        if (run_one(&crews[(bsp_thread() + step) % threads].open))
            return true;
    return false;
}

/* ---- Helpers ---- */

void bsp_set_helpers(int count, void (*prepare)(void))
{
    helpers.count = count;
    helpers.prepare = prepare;
}

int bsp_helpers(void)
{
    return helpers.count;
}

int bsp_crew_size(void)
{
    return 1 + (helpers.count + bsp_threads() - 1 - bsp_thread()) / bsp_threads();
}

int bsp_seat(void)
{
    return bsp_self.place * bsp_threads() + bsp_thread();
}

int bsp_crew_place(void)
{
    return bsp_self.place;
}

static void await_call(Crew *crew, unsigned last)
{
    for (int looks = bsp_may_spin() ? LOOKS_BEFORE_SLEEP : 0; looks > 0; looks--)
        if (crew->calls != last)
            return;
    pthread_mutex_lock(&crew->lock);
    while (crew->calls == last)
        pthread_cond_wait(&crew->called, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}

void bsp_form_crews(void)
{
    for (Crew *crew = crews; crew < crews + bsp_threads(); crew++) {
        crew->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
        crew->called = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
        crew->is_dismissed = false;
    }
}

/* A helper goes by its owner's number. */
void bsp_serve_as_helper(int seat)
{
    bsp_self.number = seat % bsp_threads();
    bsp_self.place = seat / bsp_threads();
    Crew *crew = &crews[bsp_thread()];
    helpers.prepare();
    for (unsigned call; call = crew->calls, !crew->is_dismissed;) {
        while (run_one(&crew->closed) || run_one(&crew->open))
            continue;
        await_call(crew, call);
    }
}

void bsp_dismiss_crew(void)
{
    Crew *crew = &crews[bsp_thread()];
    if (bsp_self.place > 0)
        return;
    crew->is_dismissed = true;
    call_helpers(crew, (size_t)bsp_crew_size());
}
