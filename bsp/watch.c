/* The processes form a ring, and each sends the next a beat several times per time-out. That goes
 * on whatever the other threads do, so a long superstep is never taken for silence. Silence is
 * counted in ticks that this thread has lived through, so a job can be suspended as a whole. */
#include "bsp/watch.h"

#include "bsp/internal.h"

#include <glib.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

enum { TICKS_PER_SECOND = 10, BEATS_PER_TIME_OUT = 10 };

typedef struct {
    int asks_to_stop;
} Beat;

static struct {
    atomic_int patience, silent; /* in ticks */
    atomic_bool listening, stop_signalled, stop_heard;
    atomic_int final_status; /* -1 until MPI is being finalised */
    Beat incoming, outgoing;
    char watched_host[64];
    MPI_Request receiving, sending;
    bool told_all;
} watch = {.patience = BSP_START_PATIENCE * TICKS_PER_SECOND, .final_status = -1};

static int neighbour(int step)
{
    return (bsp_process() + bsp_processes() + step) % bsp_processes();
}

static void post_receive(void)
{
    MPI_Irecv(&watch.incoming, sizeof(Beat), MPI_BYTE, MPI_ANY_SOURCE, BSP_TAG_WATCH,
              MPI_COMM_WORLD, &watch.receiving);
}

static void hear_beats(void)
{
    for (; bsp_done(&watch.receiving); post_receive())
        if (watch.incoming.asks_to_stop)
            watch.stop_heard = true;
        else
            watch.silent = 0;
}

static void tell_all_to_stop(void)
{
    static const Beat stop = {.asks_to_stop = true};
    for (int step = 1; step < bsp_processes(); step++) {
        MPI_Request request;
        MPI_Isend(&stop, sizeof stop, MPI_BYTE, neighbour(step), BSP_TAG_WATCH, MPI_COMM_WORLD,
                  &request);
        MPI_Request_free(&request);
    }
    watch.told_all = true;
}

static void exchange_beats(unsigned tick)
{
    hear_beats();
    if (watch.stop_signalled && !watch.stop_heard && !watch.told_all)
        tell_all_to_stop();
    if (tick % MAX(watch.patience / BEATS_PER_TIME_OUT, 1) == 0 && bsp_done(&watch.sending))
        MPI_Isend(&watch.outgoing, sizeof(Beat), MPI_BYTE, neighbour(1), BSP_TAG_WATCH,
                  MPI_COMM_WORLD, &watch.sending);
}

/* Finalising needs every process, so this one just exits, and mpirun ends the rest. */
static _Noreturn void give_up(void)
{
    double seconds = (double)watch.patience / TICKS_PER_SECOND;
    if (watch.final_status > 0)
        _exit(watch.final_status);
    if (watch.listening && watch.final_status < 0)
        fprintf(stderr, BSP_LOSS "rank %d on %s" BSP_SILENCE "%g s\n", neighbour(-1),
                watch.watched_host, seconds);
    else
        fprintf(stderr, BSP_LOSS "a rank" BSP_SILENCE "%g s while MPI was %s\n", seconds,
                watch.listening ? "ending" : "starting");
    _exit(1);
}

static void *keep_watch(void *unused)
{
    (void)unused;
    for (unsigned tick = 0;; tick++) {
        if (watch.listening && bsp_lock_within(1.0 / TICKS_PER_SECOND)) {
            if (watch.final_status < 0) {
                bsp_leave_if_told();
                exchange_beats(tick);
            }
            bsp_unlock();
            g_usleep(G_USEC_PER_SEC / TICKS_PER_SECOND);
        } else if (!watch.listening) {
            g_usleep(G_USEC_PER_SEC / TICKS_PER_SECOND);
        }
        if (++watch.silent > watch.patience)
            give_up();
    }
    return NULL;
}

void bsp_watch_start(void)
{
    pthread_t thread;
    if (pthread_create(&thread, NULL, keep_watch, NULL) == 0)
        pthread_detach(thread);
}

/* At once, since a host may be lost before its first beat. */
static void learn_watched_host(void)
{
    char host[sizeof watch.watched_host] = "";
    g_strlcpy(host, g_get_host_name(), sizeof host);
    MPI_Sendrecv(host, sizeof host, MPI_BYTE, neighbour(1), BSP_TAG_WATCH, watch.watched_host,
                 sizeof host, MPI_BYTE, neighbour(-1), BSP_TAG_WATCH, MPI_COMM_WORLD,
                 MPI_STATUS_IGNORE);
}

void bsp_watch_listen(bool possible)
{
    if (possible)
        learn_watched_host();
    watch.sending = MPI_REQUEST_NULL;
    watch.silent = 0;
    watch.patience = possible ? BSP_USUAL_PATIENCE * TICKS_PER_SECOND : G_MAXINT;
    if (possible)
        post_receive();
    watch.listening = possible;
}

void bsp_watch_end(int status)
{
    watch.silent = 0;
    watch.final_status = status;
    if (watch.listening) {
        MPI_Cancel(&watch.receiving);
        MPI_Wait(&watch.receiving, MPI_STATUS_IGNORE);
    }
}

void bsp_set_patience(double seconds)
{
    if (watch.listening)
        watch.patience = (int)CLAMP(seconds * TICKS_PER_SECOND, 1, G_MAXINT);
}

static void note_stop(int signal_number)
{
    (void)signal_number;
    watch.stop_signalled = true;
}

bool bsp_is_second_interrupt(void)
{
    static const double at_once = 0.25;
    static _Atomic double first;
    if (first == 0)
        first = bsp_now();
    return bsp_now() - first > at_once;
}

static struct sigaction usual_interrupt;

static void note_interrupt(int signal_number)
{
    watch.stop_signalled = true;
    if (!bsp_is_second_interrupt())
        return;
    sigaction(signal_number, &usual_interrupt, NULL);
    raise(signal_number);
}

void bsp_catch_stops(void)
{
    if (bsp_thread() == 0 && sigaction(SIGINT, NULL, &usual_interrupt) == 0 &&
        usual_interrupt.sa_handler != SIG_IGN)
        sigaction(SIGINT, &(struct sigaction){.sa_handler = note_interrupt, .sa_flags = SA_RESTART},
                  NULL);
    const struct sigaction action = {.sa_handler = note_stop, .sa_flags = SA_RESTART};
    sigaction(SIGTERM, &action, NULL);
    sigaction(SIGUSR1, &action, NULL);
}

bool bsp_stop_is_wanted(void)
{
    return watch.stop_signalled || watch.stop_heard;
}
