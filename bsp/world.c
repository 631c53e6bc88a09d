#include "bsp/world.h"

#include "bsp/attempt.h"
#include "bsp/internal.h"
#include "bsp/launch.h"
#include "bsp/tasks.h"

#include <glib.h>
#include <pthread.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>
#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

/* Open MPI leaks as it starts, and its other leaks can be told from ours only while its plug-ins
 * are loaded. */
#ifdef __SANITIZE_ADDRESS__
#define FOR_LEAK_SANITIZER(call) call
#else
#define FOR_LEAK_SANITIZER(call) (void)0
#endif

/* Each nap is a little longer than the last, so that waking late costs a small share of a wait. */
enum { SPIN_TURNS = 500, YIELD_TURNS = 5000, NAP_TURNS = 640 };
enum { NAP_NANOSECONDS = 50000, NAP_GROWTH = 3000 };

/* To process 0, a request to fail; from it, the order to leave. */
typedef struct {
    int status;
    char text[BSP_LONGEST_FAILURE], who[sizeof bsp_self.who];
} Control;

static struct {
    int process, processes, threads;
    unsigned spin_turns; /* 0 if a thread that spins keeps another from its core */
    bool uses_mpi, mpi_takes_threads;
    void (*work)(void);
    Control incoming;
    MPI_Request control;
    pthread_mutex_t lock;
} world = {
    .processes = 1, .threads = 1, .spin_turns = SPIN_TURNS, .lock = PTHREAD_MUTEX_INITIALIZER};

_Thread_local BspSelf bsp_self;
MPI_Comm bsp_work_comm = MPI_COMM_WORLD;

bool bsp_launched(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

static void finalize_mpi(void)
{
    FOR_LEAK_SANITIZER(__lsan_do_leak_check());
    MPI_Finalize();
}

/* Without PMIx, srun starts copies that know nothing of each other. That may be meant. */
static void note_lone_tasks(void)
{
    const char *tasks = getenv("SLURM_STEP_NUM_TASKS");
    if (tasks && !g_str_equal(tasks, "1") && g_strcmp0(getenv("SLURM_PROCID"), "0") == 0 &&
        !bsp_is_supervised() && !getenv("SLURM_PTY_PORT"))
        fprintf(stderr,
                "s2bsp: note: each of srun's %s tasks runs by itself; 'srun --mpi=pmix' "
                "would make them one job\n",
                tasks);
}

/* MPICH's mpiexec and srun --mpi=pmi2 speak PMI, which Open MPI mostly does not. Each copy then
 * takes itself for the whole job. The others wait, lest the first be killed before it has spoken.
 */
static void refuse_unconnected_copies(void)
{
    const char *size = getenv("PMI_SIZE"), *rank = getenv("PMI_RANK");
    if (!rank || getenv("OMPI_COMM_WORLD_SIZE") || world.processes > 1)
        return;
    size = size ? size : getenv("SLURM_STEP_NUM_TASKS");
    if (g_str_equal(rank, "0") && (!size || g_str_equal(size, "1")))
        return;
    if (g_str_equal(rank, "0"))
        fprintf(stderr,
                "s2bsp: error: the launcher started %s copies through PMI, as MPICH's mpiexec and "
                "'srun --mpi=pmi2' do, but Open MPI cannot join them into one job; use Open MPI's "
                "mpirun, 'srun --mpi=pmix', or -n\n",
                size);
    else
        sleep(1);
    finalize_mpi();
    exit(1);
}

void bsp_start(void)
{
    int provided;
    if (!bsp_launched()) {
        note_lone_tasks();
        return;
    }
    bsp_watch_start();
    FOR_LEAK_SANITIZER(__lsan_disable());
    MPI_Init_thread(NULL, NULL, MPI_THREAD_SERIALIZED, &provided);
    FOR_LEAK_SANITIZER(__lsan_enable());
    MPI_Comm_rank(MPI_COMM_WORLD, &world.process);
    MPI_Comm_size(MPI_COMM_WORLD, &world.processes);
    refuse_unconnected_copies();
    MPI_Irecv(&world.incoming, sizeof world.incoming, MPI_BYTE, MPI_ANY_SOURCE, BSP_TAG_CONTROL,
              MPI_COMM_WORLD, &world.control);
    world.uses_mpi = true;
    world.mpi_takes_threads = provided >= MPI_THREAD_SERIALIZED;
    bsp_watch_listen(world.mpi_takes_threads && world.processes > 1);
}

void bsp_stop(void)
{
    if (!world.uses_mpi)
        return;
    bsp_lock();
    bsp_watch_end(0);
    MPI_Cancel(&world.control);
    MPI_Wait(&world.control, MPI_STATUS_IGNORE);
    finalize_mpi();
    world.uses_mpi = false;
    bsp_unlock();
}

void bsp_set_threads(int threads)
{
    if (threads > 1 && world.uses_mpi && !world.mpi_takes_threads)
        bsp_fail(1, "s2bsp: error: this MPI library does not allow threads; run with -t 1");
    world.threads = threads;
    threads += bsp_helpers();
    world.spin_turns = threads > 1 && threads > bsp_core_count() ? 0 : SPIN_TURNS;
}

bool bsp_may_spin(void)
{
    return world.spin_turns > 0;
}

/* 0 stands for the cores of the smallest host. */
int bsp_chosen_threads(void)
{
    const char *chosen =
        world.uses_mpi && bsp_is_supervised() ? getenv("S2BSP_HOST_THREADS") : NULL;
    int threads = chosen ? (int)strtol(chosen, NULL, 10) : 1;
    if (threads > 0)
        return world.mpi_takes_threads ? threads : 1;
    MPI_Request request;
    threads = world.mpi_takes_threads ? MIN(bsp_core_count(), BSP_MAX_THREADS) : 1;
    bsp_lock();
    MPI_Iallreduce(MPI_IN_PLACE, &threads, 1, MPI_INT, MPI_MIN, bsp_work_comm, &request);
    bsp_unlock();
    bsp_await(&request);
    return threads;
}

bool bsp_uses_mpi(void)
{
    return world.uses_mpi;
}

void bsp_play_part(int thread, struct Exchange *exchange, void (*work)(void))
{
    bsp_self.number = thread;
    bsp_self.exchange = exchange;
    bsp_self.wave.balanced_at = -1;
    work();
    bsp_reduce_one(0, BSP_SUM);
    bsp_close_exchange();
}

static void *run_thread(void *number)
{
    int seat = (int)(intptr_t)number;
    if (seat >= world.threads) {
        bsp_serve_as_helper(seat);
        return NULL;
    }
    bsp_self.number = seat;
    bsp_play_part(seat, bsp_exchange_new(), world.work);
    bsp_dismiss_crew();
    g_clear_pointer(&bsp_self.exchange, bsp_exchange_free);
    return NULL;
}

void bsp_run_threads(void (*work)(void))
{
    pthread_t others[BSP_MAX_THREADS];
    int started = 1;
    world.work = work;
    bsp_form_crews();
    for (; started < world.threads + bsp_helpers(); started++)
        if (pthread_create(&others[started], NULL, run_thread, (void *)(intptr_t)started) != 0)
            bsp_fail(1, BSP_TOO_MANY_THREADS);
    run_thread(NULL);
    while (--started > 0)
        pthread_join(others[started], NULL);
}

int bsp_rank(void)
{
    return world.process * world.threads + bsp_self.number;
}

int bsp_size(void)
{
    return world.processes * world.threads;
}

int bsp_process(void)
{
    return world.process;
}

int bsp_processes(void)
{
    return world.processes;
}

int bsp_thread(void)
{
    return bsp_self.number;
}

int bsp_threads(void)
{
    return world.threads;
}

const char *bsp_who(void)
{
    char host[64] = "";
    gethostname(host, sizeof host - 1);
    snprintf(bsp_self.who, sizeof bsp_self.who, "rank %d on %s", world.process, host);
    return bsp_self.who;
}

double bsp_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

void bsp_lock(void)
{
    pthread_mutex_lock(&world.lock);
}

bool bsp_lock_within(double seconds)
{
    gint64 end = g_get_real_time() + (gint64)(seconds * G_USEC_PER_SEC);
    struct timespec deadline = {end / G_USEC_PER_SEC, end % G_USEC_PER_SEC * 1000};
    return pthread_mutex_timedlock(&world.lock, &deadline) == 0;
}

void bsp_unlock(void)
{
    pthread_mutex_unlock(&world.lock);
}

bool bsp_done(MPI_Request *request)
{
    int done;
    MPI_Test(request, &done, MPI_STATUS_IGNORE);
    return done;
}

/* Finalising rather than aborting is what keeps Open MPI from printing a banner. */
static _Noreturn void leave(int status)
{
    if (world.uses_mpi) {
        bsp_watch_end(MAX(status, 1));
        finalize_mpi();
    }
    exit(status);
}

static _Noreturn void fail_as_process_zero(int status, const char *message)
{
    fprintf(stderr, "%s\n", message);
    for (int process = 1; process < world.processes && world.uses_mpi; process++)
        MPI_Send(&status, sizeof status, MPI_BYTE, process, BSP_TAG_CONTROL, MPI_COMM_WORLD);
    leave(status);
}

void bsp_name_other_host(char *message, size_t size, const char *who)
{
    size_t length = strlen(message);
    if (!g_str_equal(strrchr(who, ' '), strrchr(bsp_who(), ' ')) && !strstr(message, who))
        snprintf(message + length, size - length, " (%s)", who);
}

void bsp_leave_if_told(void)
{
    if (!bsp_done(&world.control))
        return;
    if (world.process > 0)
        leave(0);
    bsp_name_other_host(world.incoming.text, sizeof world.incoming.text, world.incoming.who);
    fail_as_process_zero(world.incoming.status, world.incoming.text);
}

static void nap(unsigned earlier)
{
    nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS + (long)earlier * NAP_GROWTH}, NULL);
}

/* The lock is never released, which keeps the other threads out of MPI and from failing too. */
void bsp_fail(int status, const char *message)
{
    if (bsp_self.in_attempt)
        bsp_fail_attempt(status, message);
    bsp_lock();
    if (world.process == 0 || !world.uses_mpi)
        fail_as_process_zero(status, message);
    static Control outgoing;
    MPI_Request request;
    outgoing.status = status;
    snprintf(outgoing.text, sizeof outgoing.text, "%s", message);
    snprintf(outgoing.who, sizeof outgoing.who, "%s", bsp_who());
    MPI_Isend(&outgoing, sizeof outgoing, MPI_BYTE, 0, BSP_TAG_CONTROL, MPI_COMM_WORLD, &request);
    for (;; nap(0))
        bsp_leave_if_told();
}

void bsp_heed_failure(void)
{
    bsp_heed_attempt();
    if (!world.uses_mpi)
        return;
    bsp_lock();
    bsp_leave_if_told();
    bsp_unlock();
}

void bsp_pause(unsigned *turns)
{
    if (bsp_self.has_turn)
        bsp_pass_turn();
    if (bsp_help()) {
        *turns = 0;
    } else if (*turns < world.spin_turns) {
        ++*turns;
    } else if (*turns < YIELD_TURNS) {
        ++*turns;
        bsp_heed_failure();
        sched_yield();
    } else {
        bsp_heed_failure();
        nap(*turns - YIELD_TURNS);
        *turns += *turns < YIELD_TURNS + NAP_TURNS;
    }
}
