/* The threads of an attempt. The calling thread only waits for them, and so is free to listen for
 * an interrupt and for other processes' failures. */
#include "bsp/attempt.h"

#include "bsp/internal.h"
#include "bsp/tasks.h"

#include <glib.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <sys/mman.h>

enum {
    TICK_MICROSECONDS = 10000,
    HURRIED_TICK_MICROSECONDS = 1000,
    TICKS_BEFORE_SIGNALS = 50,
    RESERVE_BYTES = 16 << 20, /* of address space, for cleaning up when memory has run out */
};

static struct {
    BspAttempt attempt;
    struct Exchange *exchanges[BSP_MAX_THREADS];
    sem_t ended;
    atomic_bool is_abandoned;

    pthread_mutex_t lock; /* of what follows */
    BspFailure failure;
    void *reserve;
    pthread_cond_t turn_passed;
    uint64_t turn, next_ticket;
} running = {.lock = PTHREAD_MUTEX_INITIALIZER, .turn_passed = PTHREAD_COND_INITIALIZER};

/* ---- Turns ---- */

static void take_turn(void)
{
    pthread_mutex_lock(&running.lock);
    for (uint64_t ticket = running.next_ticket++; running.turn != ticket;)
        pthread_cond_wait(&running.turn_passed, &running.lock);
    pthread_mutex_unlock(&running.lock);
    bsp_self.has_turn = true;
}

static void end_turn(void)
{
    bsp_self.has_turn = false;
    pthread_mutex_lock(&running.lock);
    running.turn++;
    pthread_cond_broadcast(&running.turn_passed);
    pthread_mutex_unlock(&running.lock);
}

void bsp_pass_turn(void)
{
    end_turn();
    take_turn();
}

/* ---- Failing ---- */

static void release_reserve(void)
{
    if (running.reserve != MAP_FAILED)
        munmap(running.reserve, RESERVE_BYTES);
    running.reserve = MAP_FAILED;
}

/* The first failure is the cause, and the later ones may only follow from it. */
static void abandon(int status, const char *message)
{
    pthread_mutex_lock(&running.lock);
    if (!running.is_abandoned) {
        running.failure.status = status;
        g_strlcpy(running.failure.message, message, sizeof running.failure.message);
    }
    release_reserve();
    running.is_abandoned = true;
    pthread_mutex_unlock(&running.lock);
}

static _Noreturn void end_thread(void)
{
    bsp_withdraw_tasks();
    pthread_exit(NULL);
}

void bsp_fail_attempt(int status, const char *message)
{
    abandon(status, message);
    end_thread();
}

void bsp_heed_attempt(void)
{
    if (bsp_self.in_attempt && running.is_abandoned)
        end_thread();
}

static uintptr_t interrupted_place(const ucontext_t *context)
{
#if defined(__x86_64__)
    return (uintptr_t)context->uc_mcontext.gregs[REG_RIP];
#elif defined(__aarch64__)
    return context->uc_mcontext.pc;
#else
    (void)context;
    return 0;
#endif
}

static void end_if_in_code(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info;
    uintptr_t place = interrupted_place(context);
    if (bsp_self.in_attempt && place >= running.attempt.code_start &&
        place < running.attempt.code_end)
        bsp_heed_attempt();
}

/* ---- Threads ---- */

static void note_end(void *unused)
{
    (void)unused;
    bsp_self.in_attempt = false;
    if (bsp_self.has_turn)
        end_turn();
    bsp_dismiss_crew();
    sem_post(&running.ended);
}

static void play_part(int seat)
{
    if (seat >= bsp_threads()) {
        bsp_serve_as_helper(seat);
        return;
    }
    if (running.attempt.takes_turns)
        take_turn();
    bsp_play_part(seat, running.exchanges[seat], running.attempt.work);
}

static void *run_thread(void *seat)
{
    pthread_cleanup_push(note_end, NULL);
    bsp_self.in_attempt = true;
    play_part((int)(intptr_t)seat);
    pthread_cleanup_pop(true);
    return NULL;
}

static bool one_ends_within(gint64 microseconds)
{
    gint64 end = g_get_real_time() + microseconds;
    return sem_timedwait(&running.ended, &(struct timespec){end / G_USEC_PER_SEC,
                                                            end % G_USEC_PER_SEC * 1000}) == 0;
}

static void listen_for_failures(void)
{
    if (running.is_abandoned)
        return;
    if (running.attempt.is_interrupted && running.attempt.is_interrupted())
        abandon(BSP_INTERRUPTED, "s2bsp: error: interrupted");
    else if (bsp_failure_is_announced())
        abandon(0, "");
}

/* A signal ends a thread only if it happens to find it in the code, so it is sent again and again.
 */
static void await_threads(const pthread_t *threads, int count)
{
    for (int left = count, late_ticks = 0; left > 0;) {
        left -= one_ends_within(late_ticks ? HURRIED_TICK_MICROSECONDS : TICK_MICROSECONDS);
        listen_for_failures();
        if (running.is_abandoned && !late_ticks++ && running.failure.status)
            bsp_announce_failure();
        for (int i = 0; late_ticks > TICKS_BEFORE_SIGNALS && i < count; i++)
            pthread_kill(threads[i], SIGURG);
    }
    for (int i = 0; i < count; i++)
        pthread_join(threads[i], NULL);
}

static void *end_at_once(void *unused)
{
    pthread_exit(unused);
}

/* The first pthread_exit() loads the unwinder, which it could not do once memory has run out. */
void bsp_prepare_attempts(void)
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, end_at_once, NULL) == 0)
        pthread_join(thread, NULL);
    sem_init(&running.ended, 0, 0);
    sigaction(
        SIGURG,
        &(struct sigaction){.sa_sigaction = end_if_in_code, .sa_flags = SA_SIGINFO | SA_RESTART},
        NULL);
    if (!bsp_uses_mpi())
        return;
    bsp_lock();
    MPI_Comm_dup(MPI_COMM_WORLD, &bsp_work_comm);
    bsp_unlock();
}

bool bsp_attempt(BspAttempt attempt, BspFailure *failure)
{
    pthread_t threads[BSP_MAX_THREADS];
    int started = 0, count = bsp_threads() + bsp_helpers();
    running.attempt = attempt;
    running.is_abandoned = false;
    running.failure.status = 0;
    running.reserve = mmap(NULL, RESERVE_BYTES, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    for (int i = 0; i < bsp_threads(); i++)
        running.exchanges[i] = bsp_exchange_new();
    bsp_form_crews();
    while (started < count &&
           pthread_create(&threads[started], NULL, run_thread, (void *)(intptr_t)started) == 0)
        started++;
    if (started < count)
        abandon(1, BSP_TOO_MANY_THREADS);
    await_threads(threads, started);
    release_reserve();
    *failure = running.failure;
    bsp_agree(failure, running.exchanges);
    for (int i = 0; i < bsp_threads(); i++)
        g_clear_pointer(&running.exchanges[i], bsp_exchange_free);
    return !failure->status;
}
