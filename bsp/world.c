#include "bsp/world.h"

#include "bsp/internal.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SPIN_TURNS = 500, YIELD_TURNS = 20000, NAP_NANOSECONDS = 50000 };

/* To rank 0, a request to fail; from rank 0, the order to leave. */
typedef struct {
    int status;
    char text[4000];
} Control;

static struct {
    int rank, size;
    bool uses_mpi;
    Control incoming;
    MPI_Request control;
} world = {.size = 1};

bool bsp_launched(void)
{
    return getenv("OMPI_COMM_WORLD_SIZE") || getenv("PMIX_RANK") || getenv("PMI_RANK");
}

void bsp_start(void)
{
    if (!bsp_launched())
        return;
    MPI_Init(NULL, NULL);
    MPI_Comm_rank(MPI_COMM_WORLD, &world.rank);
    MPI_Comm_size(MPI_COMM_WORLD, &world.size);
    MPI_Irecv(&world.incoming, sizeof world.incoming, MPI_BYTE, MPI_ANY_SOURCE, BSP_TAG_CONTROL,
              MPI_COMM_WORLD, &world.control);
    world.uses_mpi = true;
}

void bsp_stop(void)
{
    if (!world.uses_mpi)
        return;
    bsp_reduce_one(0, BSP_SUM);
    bsp_close_exchange();
    MPI_Cancel(&world.control);
    MPI_Wait(&world.control, MPI_STATUS_IGNORE);
    MPI_Finalize();
    world.uses_mpi = false;
}

int bsp_rank(void)
{
    return world.rank;
}

int bsp_size(void)
{
    return world.size;
}

double bsp_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

/* Finalising rather than aborting is what keeps Open MPI from printing a banner. */
static _Noreturn void leave(int status)
{
    if (world.uses_mpi)
        MPI_Finalize();
    exit(status);
}

static _Noreturn void fail_as_rank_zero(int status, const char *message)
{
    fprintf(stderr, "%s\n", message);
    for (int rank = 1; rank < world.size && world.uses_mpi; rank++)
        MPI_Send(&status, sizeof status, MPI_BYTE, rank, BSP_TAG_CONTROL, MPI_COMM_WORLD);
    leave(status);
}

void bsp_fail(int status, const char *message)
{
    if (world.rank == 0 || !world.uses_mpi)
        fail_as_rank_zero(status, message);
    static Control outgoing;
    MPI_Request request;
    outgoing.status = status;
    snprintf(outgoing.text, sizeof outgoing.text, "%s", message);
    MPI_Isend(&outgoing, sizeof outgoing, MPI_BYTE, 0, BSP_TAG_CONTROL, MPI_COMM_WORLD, &request);
    for (unsigned turns = 0;;)
        bsp_pause(&turns);
}

bool bsp_done(MPI_Request *request)
{
    int done;
    MPI_Test(request, &done, MPI_STATUS_IGNORE);
    return done;
}

void bsp_heed_failure(void)
{
    if (!world.uses_mpi || !bsp_done(&world.control))
        return;
    if (world.rank == 0)
        fail_as_rank_zero(world.incoming.status, world.incoming.text);
    leave(0);
}

void bsp_pause(unsigned *turns)
{
    if (*turns < SPIN_TURNS) {
        ++*turns;
        return;
    }
    bsp_heed_failure();
    if (*turns < YIELD_TURNS) {
        ++*turns;
        sched_yield();
    } else {
        nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL);
    }
}

void bsp_reduce(int64_t *values, int count, BspOperation operation)
{
    if (world.size == 1)
        return;
    MPI_Op operations[] = {[BSP_SUM] = MPI_SUM, [BSP_MIN] = MPI_MIN, [BSP_MAX] = MPI_MAX};
    MPI_Request request;
    MPI_Iallreduce(MPI_IN_PLACE, values, count, MPI_INT64_T, operations[operation], MPI_COMM_WORLD,
                   &request);
    for (unsigned turns = 0; !bsp_done(&request);)
        bsp_pause(&turns);
}

int64_t bsp_reduce_one(int64_t value, BspOperation operation)
{
    bsp_reduce(&value, 1, operation);
    return value;
}
