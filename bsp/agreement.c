/* What the processes say to each other round an attempt: what to do, and how it has gone. */
#include "bsp/attempt.h"
#include "bsp/transport.h"

#include <glib.h>

enum { SHORTEST_NAP = 20, LONGEST_NAP = 4000, NAPS_PER_WAIT = 16, LARGEST_PIECE = 1 << 30 };

typedef struct {
    int64_t has_failed;
    BspReduction reduction;
} Outcome;

static bool has_announced;

/* Naps are in microseconds. */
void bsp_await(MPI_Request *request)
{
    for (gint64 start = g_get_monotonic_time();;) {
        bsp_lock();
        bool done = bsp_done(request);
        bsp_unlock();
        gint64 nap = (g_get_monotonic_time() - start) / NAPS_PER_WAIT;
        if (done)
            return;
        if (nap >= SHORTEST_NAP)
            g_usleep((gulong)MIN(nap, LONGEST_NAP));
        else
            g_thread_yield();
    }
}

static void broadcast(void *bytes, size_t size, int root)
{
    for (size_t done = 0; done < size; done += LARGEST_PIECE) {
        MPI_Request request;
        bsp_lock();
        MPI_Ibcast((char *)bytes + done, (int)MIN(size - done, LARGEST_PIECE), MPI_BYTE, root,
                   MPI_COMM_WORLD, &request);
        bsp_unlock();
        bsp_await(&request);
    }
}

void bsp_broadcast(void **bytes, size_t *size)
{
    if (bsp_processes() == 1)
        return;
    broadcast(size, sizeof *size, 0);
    if (bsp_process() > 0)
        *bytes = g_malloc(*size);
    broadcast(*bytes, *size, 0);
}

void bsp_announce_failure(void)
{
    bsp_lock();
    for (int step = 1; !has_announced && step < bsp_processes(); step++) {
        MPI_Request request;
        MPI_Isend(NULL, 0, MPI_BYTE, (bsp_process() + step) % bsp_processes(), BSP_TAG_FAILURE,
                  MPI_COMM_WORLD, &request);
        MPI_Request_free(&request);
    }
    has_announced = true;
    bsp_unlock();
}

bool bsp_failure_is_announced(void)
{
    int arrived = false;
    if (bsp_processes() == 1)
        return false;
    bsp_lock();
    MPI_Iprobe(MPI_ANY_SOURCE, BSP_TAG_FAILURE, MPI_COMM_WORLD, &arrived, MPI_STATUS_IGNORE);
    bsp_unlock();
    return arrived;
}

static void take_announcement(int process)
{
    MPI_Request request;
    bsp_lock();
    MPI_Irecv(NULL, 0, MPI_BYTE, process, BSP_TAG_FAILURE, MPI_COMM_WORLD, &request);
    bsp_unlock();
    bsp_await(&request);
}

static void discard_packets(struct Exchange *const *exchanges)
{
    for (int i = 0; i < bsp_threads(); i++)
        bsp_exchange_stop_receiving(exchanges[i]);
    transport_forget_lent();
    for (int64_t travelling = bsp_processes() > 1; travelling;) {
        MPI_Request request;
        travelling = transport_discard_arrived();
        bsp_lock();
        MPI_Iallreduce(MPI_IN_PLACE, &travelling, 1, MPI_INT64_T, MPI_SUM, MPI_COMM_WORLD,
                       &request);
        bsp_unlock();
        bsp_await(&request);
    }
    for (int i = 0; i < bsp_threads(); i++)
        bsp_exchange_await_sends(exchanges[i]);
}

static void share_failure(BspFailure *failure, int process)
{
    struct {
        BspFailure failure;
        char who[sizeof bsp_self.who];
    } shared = {*failure, ""};
    g_strlcpy(shared.who, bsp_who(), sizeof shared.who);
    broadcast(&shared, sizeof shared, process);
    *failure = shared.failure;
    bsp_name_other_host(failure->message, sizeof failure->message, shared.who);
}

/* Returns the last reduction that any process has begun. */
static BspReduction compare_outcomes(BspFailure *failure)
{
    g_autofree Outcome *outcomes = g_new(Outcome, bsp_processes());
    Outcome own = {failure->status != 0, bsp_last_reduction()};
    BspReduction last = own.reduction;
    MPI_Request request;
    int first = -1;
    bsp_lock();
    MPI_Iallgather(&own, sizeof own, MPI_BYTE, outcomes, sizeof own, MPI_BYTE, MPI_COMM_WORLD,
                   &request);
    bsp_unlock();
    bsp_await(&request);
    for (int process = bsp_processes() - 1; process >= 0; process--) {
        if (outcomes[process].has_failed && process != bsp_process())
            take_announcement(process);
        first = outcomes[process].has_failed ? process : first;
        last =
            outcomes[process].reduction.number > last.number ? outcomes[process].reduction : last;
    }
    if (first >= 0)
        share_failure(failure, first);
    return last;
}

void bsp_agree(BspFailure *failure, struct Exchange *const *exchanges)
{
    if (failure->status)
        bsp_announce_failure();
    BspReduction last = bsp_processes() > 1 ? compare_outcomes(failure) : bsp_last_reduction();
    if (failure->status)
        discard_packets(exchanges);
    bsp_reset_reductions(last);
    has_announced = false;
}
