/* Reductions in two stages. The threads of a process combine their values in memory, and the last
 * to arrive takes the result to the other processes. */
#include "bsp/internal.h"

#include <glib.h>
#include <stdatomic.h>
#include <string.h>

/* A thread can be one reduction ahead of another, but never two. */
static struct {
    int64_t values[2][BSP_MAX_REDUCED];
    int arrived;
    bool travelling;
    MPI_Request request;
    BspReduction last;
    _Atomic uint64_t completed;
} shared;

static int64_t combined(int64_t a, int64_t b, BspOperation operation)
{
    if (operation == BSP_SUM)
        return (int64_t)((uint64_t)a + (uint64_t)b);
    return operation == BSP_MIN ? MIN(a, b) : MAX(a, b);
}

static void leave_process(int64_t *values, int count, BspOperation operation)
{
    MPI_Op operations[] = {[BSP_SUM] = MPI_SUM, [BSP_MIN] = MPI_MIN, [BSP_MAX] = MPI_MAX};
    shared.arrived = 0;
    shared.last = (BspReduction){shared.last.number + 1, count, operation};
    shared.travelling = bsp_processes() > 1;
    if (shared.travelling)
        MPI_Iallreduce(MPI_IN_PLACE, values, count,
                       operation == BSP_SUM ? MPI_UINT64_T : MPI_INT64_T, operations[operation],
                       bsp_work_comm, &shared.request);
    else
        shared.completed++;
}

void bsp_join_reduction(const int64_t *values, int count, BspOperation operation)
{
    g_assert(count <= BSP_MAX_REDUCED);
    int64_t *all = shared.values[++bsp_self.reductions % 2];
    bsp_lock();
    for (int i = 0; i < count; i++)
        all[i] = shared.arrived ? combined(all[i], values[i], operation) : values[i];
    if (++shared.arrived == bsp_threads())
        leave_process(all, count, operation);
    bsp_unlock();
}

bool bsp_reduction_done(int64_t *values, int count)
{
    if (bsp_processes() > 1) {
        bsp_lock();
        if (shared.travelling && bsp_done(&shared.request)) {
            shared.travelling = false;
            shared.completed++;
        }
        bsp_unlock();
    }
    if (shared.completed < bsp_self.reductions)
        return false;
    memcpy(values, shared.values[bsp_self.reductions % 2], (size_t)count * sizeof *values);
    return true;
}

BspReduction bsp_last_reduction(void)
{
    return shared.last;
}

/* No process can be two ahead of another, since a reduction ends only when all have begun it. */
void bsp_reset_reductions(BspReduction last)
{
    if (shared.travelling)
        bsp_await(&shared.request);
    shared.travelling = false;
    if (shared.last.number < last.number) {
        bsp_lock();
        leave_process(shared.values[0], (int)last.count, (BspOperation)last.operation);
        bsp_unlock();
        bsp_await(&shared.request);
    }
    shared.travelling = false;
    shared.arrived = 0;
    shared.last = (BspReduction){0};
    shared.completed = 0;
}

void bsp_reduce(int64_t *values, int count, BspOperation operation)
{
    if (bsp_size() == 1)
        return;
    bsp_join_reduction(values, count, operation);
    for (unsigned turns = 0; !bsp_reduction_done(values, count);)
        bsp_pause(&turns);
}

int64_t bsp_reduce_one(int64_t value, BspOperation operation)
{
    bsp_reduce(&value, 1, operation);
    return value;
}

bool bsp_spans_hosts(void)
{
    int64_t host = g_str_hash(g_get_host_name()), extremes[] = {host, -host};
    bsp_reduce(extremes, 2, BSP_MAX);
    return extremes[0] != -extremes[1];
}

double bsp_network_latency(void)
{
    enum { BARRIERS = 4, TRIES = 3 };
    double least = G_MAXDOUBLE;
    if (!bsp_spans_hosts())
        return 0;
    for (int try = 0; try < TRIES; try++) {
        double start = bsp_now();
        for (int i = 0; i < BARRIERS; i++)
            bsp_reduce_one(0, BSP_SUM);
        double each = (bsp_now() - start) / BARRIERS;
        least = MIN(least, each);
    }
    return (double)bsp_reduce_one((int64_t)(least * 1e9), BSP_MAX) / 1e9;
}
